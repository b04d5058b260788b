// Rules from a file or from objects, validated and brought into one form.
import { delimiter, dirname, resolve } from 'node:path';
import { listOf } from '../../model/collections.js';
import { fault, type Fault, type Notices } from '../../model/diagnostic.js';
import type { Rule, RuleObject, RuleSet } from '../../model/rule.js';
import type { SourceText } from '../../syntax/source-text.js';
import type { KeyPath, RuleOrigin } from '../../transform/rule-reader.js';
import { isMap, misfits, ruleMisfits, ruleSetKeys, type Misfit } from './definition.js';
import { readTextFile } from './text-file.js';
import type { YamlDocument } from './yaml-document.js';

export interface ListedRule {
  /** From 1, counting those with faults too. */
  readonly number: number;
  readonly rule: RuleObject;
  readonly origin: RuleOrigin | undefined;
}

/** The rules whose shape is right, and what is wrong with the rest. */
export interface ValidatedRules {
  readonly rules: readonly ListedRule[];
  readonly classpath: readonly string[];
  readonly imports: readonly SourceText[];
  readonly faults: readonly Fault[];
  readonly isFromFile: boolean;
}

/** Lets a rule that was loaded from a file point into it, also when a program has put it in a list of its own. */
const origins = new WeakMap<object, RuleOrigin>();

export async function readRulesFile(path: string, notices: Notices): Promise<ValidatedRules> {
  const { YamlDocument } = await import('./yaml-document.js');
  const document = new YamlDocument(readTextFile(path, notices));
  const nothing = { rules: [], classpath: [], imports: [], isFromFile: true };
  if (!document.data) return { ...nothing, faults: document.faults };
  const validated = validate(document.data.value, { document, folder: dirname(path) });
  const lines = new Set(document.faults.map(({ location }) => location?.line));
  return {
    ...validated,
    faults: [...document.faults, ...validated.faults.filter(({ location }) => !lines.has(location?.line))],
  };
}

export function validateRules(rules: Rule | readonly Rule[] | RuleSet): ValidatedRules {
  return validate(isMap(rules) && 'rules' in rules ? rules : { rules: Array.isArray(rules) ? rules : [rules] });
}

function validate(data: unknown, file?: { document: YamlDocument; folder: string }): ValidatedRules {
  const faults: Fault[] = [];
  const report = (found: readonly Misfit[]): boolean => {
    for (const { path, at, message } of found) {
      const which = !file && typeof path[1] === 'number' ? `rule ${path[1] + 1}: ` : '';
      faults.push(fault('bad-rules', which + message, { location: file?.document.locationOf(path, at) }));
    }
    return found.length === 0;
  };
  const nothing = { rules: [], classpath: [], imports: [], faults, isFromFile: file !== undefined };
  if (!isMap(data)) {
    report([{ path: [], at: 'value', message: 'a rules file is a map with `version: 1` and a list of `rules`' }]);
    return nothing;
  }
  const { version, rules } = data;
  if (version !== 1 && version !== undefined) {
    const advice =
      version === '1' ? 'write it without quotes' : 'this release reads version 1, and a later one may read more';
    report([{ path: ['version'], at: 'value', message: `unknown version ${JSON.stringify(version)}; ${advice}` }]);
    // What a later format means cannot be judged by this one.
    if (typeof version === 'number') return nothing;
  }
  if (file && version === undefined)
    report([{ path: [], at: 'value', message: 'the key `version` is missing; begin the file with `version: 1`' }]);
  const topMisfits = misfits(data, ruleSetKeys, []);
  report(topMisfits);
  if (rules !== undefined && !Array.isArray(rules)) {
    report([{ path: ['rules'], at: 'value', message: '`rules` must be a list, with `- ` before each rule' }]);
  }

  const listed = (Array.isArray(rules) ? (rules as unknown[]) : []).flatMap((given, index): ListedRule[] => {
    const rule = typeof given === 'function' ? { transform: given } : given;
    if (!report(ruleMisfits(rule, ['rules', index]))) return [];
    if (file) origins.set(rule as object, originOf(file.document, file.folder, ['rules', index]));
    return [{ number: index + 1, rule: rule as RuleObject, origin: origins.get(rule as object) }];
  });
  const textsOf = (key: 'classpath' | 'imports'): readonly string[] =>
    topMisfits.some(({ path }) => path[0] === key) ? [] : listOf((data as Partial<RuleSet>)[key]);
  return {
    rules: listed,
    classpath: textsOf('classpath').flatMap((list) =>
      file ? list.split(delimiter).map((path) => resolve(file.folder, path)) : list,
    ),
    imports: textsOf('imports').map((text, index) => file?.document.textAt(['imports', index], text) ?? { text }),
    faults,
    isFromFile: file !== undefined || listed.some(({ origin }) => origin),
  };
}

function originOf(document: YamlDocument, folder: string, base: KeyPath): RuleOrigin {
  return {
    folder,
    textAt: (path, text) => document.textAt([...base, ...path], text),
    locationOf: (path) => document.locationOf([...base, ...path], 'key'),
  };
}
