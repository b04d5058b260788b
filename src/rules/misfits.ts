// Checks the shape of rules and options against the descriptions of their keys.
import { generationKeys } from '../edit/transform/generate/generate.js';
import { ruleKindNames, ruleKinds } from '../edit/transform/rule-kinds.js';
import type { KeyPath } from '../language/resolve/rule-reader.js';
import { warningCodes } from '../model/diagnostic.js';
import { key, requiredKey, type Keys, type Shape } from '../model/keys.js';
import { modifierTests } from '../model/modifiers.js';
import type { RuleKind } from '../model/rule.js';
import { targetKinds } from '../model/site.js';
import { nearest, suggest } from '../model/suggest.js';

export const ruleSetKeys: Keys = {
  $schema: key('text', 'For editors.'),
  version: key('other', 'The version of this format.'),
  classpath: key('paths', 'JARs and folders with declarations, relative to the rules file.'),
  imports: key('paths', 'Imports for the annotation text, as in Java.'),
  allow: key('codes', 'The codes of warnings that --strict lets pass.'),
  erase: key('flag', 'Blank the constants that the edit leaves unused, as --erase does.'),
  rules: requiredKey('other', 'Run in order; each sees the result of those before it.'),
};

/** An unknown or missing key, or a value of the wrong type. `at` says whether to point at the key or at its value. */
export interface Misfit {
  readonly path: KeyPath;
  readonly at: 'key' | 'value';
  readonly message: string;
}

const badKey = (path: KeyPath, message: string): Misfit => ({ path, at: 'key', message });
export const badValue = (path: KeyPath, message: string): Misfit => ({ path, at: 'value', message });

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function kindsOfRule(rule: object): RuleKind[] {
  return ruleKindNames.filter((kind) => (rule as Record<string, unknown>)[kind] !== undefined);
}

export function ruleMisfits(rule: unknown, path: KeyPath): Misfit[] {
  const names = ruleKindNames.filter((kind) => kind !== 'transform');
  if (!isMap(rule)) return [badValue(path, `a rule is a map with one of the keys ${names.join(', ')}`)];
  const [kind, second] = kindsOfRule(rule);
  if (second) {
    const both = `\`${kind ?? ''}\` and \`${second}\``;
    return [
      badKey([...path, second], `a rule does one thing, but this has both ${both}; begin a new rule with \`- \``),
    ];
  }
  if (kind) return misfits(rule, ruleKinds[kind].keys, path);
  const isKnown = (name: string): boolean => Object.values(ruleKinds).some(({ keys }) => Object.hasOwn(keys, name));
  const unknown = Object.keys(rule).find((name) => !isKnown(name));
  if (unknown === undefined)
    return [badValue(path, `this rule does nothing: it needs one of the keys ${names.join(', ')}`)];
  return [badKey([...path, unknown], `unknown key \`${unknown}\`${suggest(unknown, names, 'kinds of rule')}`)];
}

export function misfits(map: Record<string, unknown>, keys: Keys, path: KeyPath, noun = 'key'): Misfit[] {
  const unknown = Object.keys(map).filter((name) => !Object.hasOwn(keys, name) && map[name] !== undefined);
  const found = unknown.map((name) =>
    badKey([...path, name], `unknown ${noun} \`${name}\`${suggest(name, Object.keys(keys), `${noun}s here`)}`),
  );
  for (const [name, { shape, required: isRequired }] of Object.entries(keys)) {
    if (map[name] !== undefined) found.push(...valueMisfits(name, map[name], shape, [...path, name]));
    else if (isRequired && nearest(name, unknown) === undefined)
      found.push(badValue(path, `the key \`${name}\` is missing`));
  }
  return found;
}

function valueMisfits(name: string, value: unknown, shape: Shape, path: KeyPath): Misfit[] {
  const unless = (isRight: boolean, message: string): Misfit[] => (isRight ? [] : [badValue(path, message)]);
  const each = (check: (item: unknown, itemPath: KeyPath) => Misfit[]): Misfit[] =>
    Array.isArray(value) ? value.flatMap((item, index) => check(item, [...path, index])) : check(value, path);
  const text = (item: unknown, itemPath: KeyPath): Misfit[] => {
    const advice = item === null ? 'has no value' : 'must be text; put it in quotes';
    return typeof item === 'string' ? [] : [badValue(itemPath, `\`${name}\` ${advice}`)];
  };
  const oneOf =
    (known: readonly string[], noun: string) =>
    (item: unknown, itemPath: KeyPath): Misfit[] => {
      if (known.some((word) => word === item)) return [];
      return [badValue(itemPath, `unknown ${noun} \`${String(item)}\`${suggest(String(item), known, `${noun}s`)}`)];
    };
  // An empty list of selectors would quietly mean the whole input.
  const notEmpty = unless(!Array.isArray(value) || value.length > 0, `\`${name}\` cannot be an empty list`);
  switch (shape) {
    case 'text':
      return Array.isArray(value) ? unless(false, `\`${name}\` takes one text, not a list`) : text(value, path);
    case 'paths':
      return each(text);
    case 'texts':
      return [...notEmpty, ...each(text)];
    case 'flag':
      return unless(typeof value === 'boolean', `\`${name}\` must be true or false`);
    case 'count':
      return unless(Number.isInteger(value) && (value as number) >= 0, `\`${name}\` must be a whole number, 0 or more`);
    case 'kinds':
      return [...notEmpty, ...each(oneOf(targetKinds, 'kind'))];
    case 'modifiers':
      return [...notEmpty, ...each(oneOf(modifierTests, 'modifier'))];
    case 'codes':
      return each(oneOf(warningCodes, 'warning'));
    case 'renames':
      return isMap(value) ? Object.entries(value).flatMap(([from, to]) => text(to, [...path, from])) : each(text);
    case 'generation':
      return isMap(value) ? misfits(value, generationKeys, path) : text(value, path);
    case 'function':
      return unless(typeof value === 'function', `\`${name}\` must be a function, which only the library can be given`);
    case 'other':
      return [];
  }
}
