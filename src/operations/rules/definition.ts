// The one definition of rules and options. Validation and the JSON Schema are both derived from it.
import { failIfAny, fault } from '../../model/diagnostic.js';
import { targetKinds } from '../../model/site.js';
import { nearest, suggest } from '../../model/suggest.js';
import type { KeyPath } from '../../transform/rule-reader.js';

export type Shape =
  'text' | 'texts' | 'paths' | 'flag' | 'count' | 'kinds' | 'renames' | 'generation' | 'function' | 'other';

export interface Key {
  readonly shape: Shape;
  readonly description: string;
  readonly required?: boolean;
}

export type Keys = Readonly<Record<string, Key>>;

const key = (shape: Shape, description = ''): Key => ({ shape, description });
const required = (shape: Shape, description: string): Key => ({ shape, description, required: true });

export const selectionKeys: Keys = {
  on: key('texts', 'Exactly these declarations.'),
  in: key('texts', 'These classes and everything in them.'),
  exclude: key('texts', 'Not these declarations, nor anything in them.'),
  kind: key('kinds', 'Only declarations of these kinds.'),
  annotatedWith: key('texts', 'Only declarations that bear these annotations.'),
  extends: key('texts', 'Only in subtypes of these types.'),
  where: key('texts', 'Only where the annotation now has these values.'),
};
const outcomeKeys: Keys = {
  optional: key('flag', 'Matching nothing is no failure.'),
  expect: key('count', 'Fail unless exactly this many match.'),
  unchecked: key('flag', 'Take values as written where a declaration cannot be found.'),
};
const shared = { ...selectionKeys, ...outcomeKeys };
const overwrite = key('flag', 'Replace a different annotation of the same type.');
const element = key('text', 'The element to use.');

export const generationKeys: Keys = {
  source: key('texts', 'Java source of annotation types.'),
  file: key('texts', 'A Java source file, relative to the rules file.'),
  forEnum: key('texts', 'Enums to make an annotation type for.'),
  annotatedWith: key('texts', 'Only enums that bear this annotation.'),
  name: key('text', "The new type's simple name, in which {enum} stands for the enum's."),
  meta: key('texts', 'Annotations to put on the new type.'),
  default: key('text', 'The name of the constant that is the default.'),
  defaultMarker: key('text', 'The annotation that the default constant bears.'),
};

/** By the key that gives a rule its kind. */
export const ruleKinds = {
  set: {
    set: required('text', 'Sets these elements where the annotation is present.'),
    append: key('flag', 'Add missing items to arrays.'),
    default: key('flag', 'Change the defaults in the annotation type itself.'),
    ...shared,
  },
  unset: {
    unset: required('text', 'Drops elements of this annotation, so that their defaults apply.'),
    elements: required('texts', 'The elements to drop.'),
    ...shared,
  },
  add: { add: required('text', 'Adds this annotation; needs `on` or `annotatedWith`.'), overwrite, ...shared },
  remove: { remove: required('text', 'Removes the annotations that match.'), ...shared },
  replace: {
    replace: required('text', 'Swaps this annotation for another type.'),
    with: required('text', 'The new annotation.'),
    rename: key('renames', 'Old element names to new ones.'),
    overwrite,
    ...shared,
  },
  substitute: {
    substitute: required('text', "Replaces a regular expression in this annotation's strings."),
    find: required('text', 'A JavaScript regular expression.'),
    with: required('text', 'The replacement, in which $1 is the first group.'),
    element,
    ...shared,
  },
  expand: {
    expand: required('text', 'Replaces this annotation by those in its strings.'),
    element,
    overwrite,
    ...shared,
  },
  initFields: {
    initFields: required('text', 'Starts each field that bears this annotation with its value.'),
    element,
    ...shared,
  },
  generate: {
    generate: required(
      'generation',
      'Generates annotation types: Java source, or a map with `source`, `file` or `forEnum`.',
    ),
    overwrite: key('flag', 'Replace a different class of the same name.'),
    ...generationKeys,
    ...outcomeKeys,
  },
  transform: { transform: required('function', ''), annotation: key('text'), ...shared },
} satisfies Record<string, Keys>;

export type RuleKind = keyof typeof ruleKinds;

export const ruleSetKeys: Keys = {
  $schema: key('text', 'For editors.'),
  version: key('other', 'The version of this format.'),
  classpath: key('paths', 'JARs and folders with declarations, relative to the rules file.'),
  imports: key('paths', 'Imports for the annotation text, as in Java.'),
  rules: required('other', 'Run in order; each sees the result of those before it.'),
};

const keysOfShape = (shape: Shape, names: string): Keys =>
  Object.fromEntries(names.split(' ').map((name) => [name, key(shape)]));
export const commonKeys: Keys = {
  ...keysOfShape('flag', 'nested strict'),
  signal: key('other'),
  onProgress: key('function'),
};
export const checkKeys: Keys = { ...commonKeys, classpath: key('paths') };
export const inspectKeys: Keys = {
  ...checkKeys,
  ...selectionKeys,
  ...keysOfShape('flag', 'meta defaults inherited shorten allowNoMatch'),
  annotation: key('texts'),
  ...keysOfShape('function', 'onAnnotation onClass'),
};
export const rewriteKeys: Keys = {
  ...checkKeys,
  ...selectionKeys,
  ...keysOfShape('text', 'output overlay'),
  ...keysOfShape('flag', 'inPlace dryRun unchecked allowNoMatch stripSignatures'),
  properties: key('paths'),
  variables: key('other'),
};

/** A fault in the shape of some data. `at` says whether the key or its value is wrong. */
export interface Misfit {
  readonly path: KeyPath;
  readonly at: 'key' | 'value';
  readonly message: string;
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function kindsOfRule(rule: object): RuleKind[] {
  return (Object.keys(ruleKinds) as RuleKind[]).filter((kind) => (rule as Record<string, unknown>)[kind] !== undefined);
}

export function ruleMisfits(rule: unknown, path: KeyPath): Misfit[] {
  const names = Object.keys(ruleKinds).filter((kind) => kind !== 'transform');
  if (!isMap(rule)) return [{ path, at: 'value', message: `a rule is a map with one of the keys ${names.join(', ')}` }];
  const [kind, second] = kindsOfRule(rule);
  if (second)
    return [
      {
        path: [...path, second],
        at: 'key',
        message: `a rule does one thing, but this has both \`${kind ?? ''}\` and \`${second}\`; begin a new rule with \`- \``,
      },
    ];
  if (kind) return misfits(rule, ruleKinds[kind], path);
  const isKnown = (name: string): boolean => Object.values(ruleKinds).some((keys) => Object.hasOwn(keys, name));
  const unknown = Object.keys(rule).find((name) => !isKnown(name));
  if (unknown === undefined)
    return [{ path, at: 'value', message: `this rule does nothing: it needs one of the keys ${names.join(', ')}` }];
  return [
    {
      path: [...path, unknown],
      at: 'key',
      message: `unknown key \`${unknown}\`${suggest(unknown, names, 'kinds of rule')}`,
    },
  ];
}

export function misfits(map: Record<string, unknown>, keys: Keys, path: KeyPath, noun = 'key'): Misfit[] {
  const unknown = Object.keys(map).filter((name) => !Object.hasOwn(keys, name) && map[name] !== undefined);
  const found = unknown.map((name): Misfit => ({
    path: [...path, name],
    at: 'key',
    message: `unknown ${noun} \`${name}\`${suggest(name, Object.keys(keys), `${noun}s here`)}`,
  }));
  for (const [name, { shape, required: isRequired }] of Object.entries(keys)) {
    if (map[name] !== undefined) found.push(...valueMisfits(name, map[name], shape, [...path, name]));
    else if (isRequired && nearest(name, unknown) === undefined)
      found.push({ path, at: 'value', message: `the key \`${name}\` is missing` });
  }
  return found;
}

function valueMisfits(name: string, value: unknown, shape: Shape, path: KeyPath): Misfit[] {
  const unless = (isRight: boolean, message: string): Misfit[] => (isRight ? [] : [{ path, at: 'value', message }]);
  const each = (check: (item: unknown, itemPath: KeyPath) => Misfit[]): Misfit[] =>
    Array.isArray(value) ? value.flatMap((item, index) => check(item, [...path, index])) : check(value, path);
  const text = (item: unknown, itemPath: KeyPath): Misfit[] => {
    const advice = item === null ? 'has no value' : 'must be text; put it in quotes';
    return typeof item === 'string' ? [] : [{ path: itemPath, at: 'value', message: `\`${name}\` ${advice}` }];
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
      return [
        ...notEmpty,
        ...each((item, itemPath) =>
          targetKinds.some((kind) => kind === item)
            ? []
            : [
                {
                  path: itemPath,
                  at: 'value',
                  message: `unknown kind \`${String(item)}\`${suggest(String(item), targetKinds, 'kinds')}`,
                },
              ],
        ),
      ];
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

/** A misspelt option, such as `dryrun`, must not be passed over. */
export function assertOptions(options: object, keys: Keys): void {
  failIfAny(misfits({ ...options }, keys, [], 'option').map(({ message }) => fault('usage', message)));
}
