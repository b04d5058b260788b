// Rules from a file or from objects, validated and brought into one form.
import { delimiter, dirname } from 'node:path';
import type { KeyPath, ListedRule, RuleOrigin } from '../language/resolve/rule-reader.js';
import { jsonFaultIn } from '../language/syntax/json.js';
import { locate, type SourceText } from '../language/syntax/source-text.js';
import { listOf } from '../model/collections.js';
import { fault, type Fault, type Notices } from '../model/diagnostic.js';
import type { RuleOfKind, RuleSet } from '../model/rule.js';
import { pathFrom } from '../storage/files/paths.js';
import { addFault } from './fault-list.js';
import { badValue, isMap, kindsOfRule, misfits, ruleMisfits, ruleSetKeys, type Misfit } from './misfits.js';
import { readTextFile } from './text-file.js';
import type { YamlDocument } from './yaml/document.js';

/** The rules that are well formed, and in `faults` the errors in the others. */
export interface ValidatedRules {
  readonly rules: readonly ListedRule[];
  readonly classpath: readonly string[];
  readonly imports: readonly SourceText[];
  readonly allow: readonly string[];
  readonly erase?: boolean;
  readonly faults: readonly Fault[];
  readonly isFromFile: boolean;
}

/**
 * A rule from a file carries its origin in this hidden property. A program can take the rule from `loadRules` and put
 * it in a list of its own: errors still point into the file, and relative paths still start from the file's folder.
 */
const originKey = Symbol('origin');

const noRules = { rules: [], classpath: [], imports: [], allow: [] };

export async function readRulesFile(path: string, notices: Notices): Promise<ValidatedRules> {
  const [{ YamlDocument }, { withoutTabs }] = await Promise.all([
    import('./yaml/document.js'),
    import('./yaml/tree.js'),
  ]);
  const source = readTextFile(path, notices);
  const isJson = path.toLowerCase().endsWith('.json');
  const notJson = isJson ? jsonFaultIn(source) : undefined;
  const document = new YamlDocument(isJson && !notJson ? withoutTabs(source) : source);
  const rules = rulesIn(document, path);
  // JSON is read as YAML, which forgives slips such as a trailing comma, and a file with only such slips is accepted.
  // If the file has errors too, the slip may be their cause. So it is reported first, instead of YAML's syntax errors.
  if (!notJson || rules.faults.length === 0) return rules;
  const slip = fault('bad-rules', notJson.message, { location: locate(notJson.span) });
  return { ...rules, rules: [], faults: [slip, ...(document.faults.length > 0 ? [] : rules.faults)] };
}

function rulesIn(document: YamlDocument, path: string): ValidatedRules {
  if (!document.data) return { ...noRules, faults: document.faults, isFromFile: true };
  const validated = validate(document.data.value, { document, folder: dirname(path) });
  const lines = new Set(document.faults.map(({ location }) => location?.line));
  return {
    ...validated,
    faults: [...document.faults, ...validated.faults.filter(({ location }) => !lines.has(location?.line))],
  };
}

export function validateRules(rules: unknown): ValidatedRules {
  return validate(isMap(rules) && 'rules' in rules ? rules : { rules: Array.isArray(rules) ? rules : [rules] });
}

function validate(data: unknown, file?: { document: YamlDocument; folder: string }): ValidatedRules {
  const faults: Fault[] = [];
  const report = (found: readonly Misfit[]): boolean => {
    for (const { path, at, message } of found) {
      const which = !file && typeof path[1] === 'number' ? `rule ${path[1] + 1}: ` : '';
      addFault(faults, fault('bad-rules', which + message, { location: file?.document.locationOf(path, at) }));
    }
    return found.length === 0;
  };
  const nothing = { ...noRules, faults, isFromFile: file !== undefined };
  if (!isMap(data)) {
    report([badValue([], 'a rules file is a map with `version: 1` and a list of `rules`')]);
    return nothing;
  }
  const { version, rules } = data;
  if (version !== 1 && version !== undefined) {
    const advice =
      version === '1' ? 'write it without quotes' : 'this release reads version 1, and a later one may read more';
    report([badValue(['version'], `unknown version ${JSON.stringify(version)}; ${advice}`)]);
    // The rest of the file is in another version of the format, so checking it would give false errors.
    if (typeof version === 'number') return nothing;
  }
  if (file && version === undefined)
    report([badValue([], 'the key `version` is missing; begin the file with `version: 1`')]);
  const topMisfits = misfits(data, ruleSetKeys, []);
  report(topMisfits);
  if (rules !== undefined && !Array.isArray(rules)) {
    report([badValue(['rules'], '`rules` must be a list, with `- ` before each rule')]);
  }

  const listed = (Array.isArray(rules) ? (rules as unknown[]) : []).flatMap((given, index): ListedRule[] => {
    const rule = typeof given === 'function' ? { transform: given } : given;
    if (!report(ruleMisfits(rule, ['rules', index]))) return [];
    if (file) {
      const value = originOf(file.document, file.folder, ['rules', index]);
      Object.defineProperty(rule, originKey, { value, configurable: true });
    }
    // `ruleMisfits` has checked that the rule has exactly one kind, and only the keys of that kind.
    const checked = { kind: kindsOfRule(rule as object)[0], rule } as RuleOfKind;
    return [{ ...checked, number: index + 1, origin: (rule as { [originKey]?: RuleOrigin })[originKey] }];
  });
  const textsOf = (key: 'classpath' | 'imports' | 'allow'): readonly string[] =>
    topMisfits.some(({ path }) => path[0] === key) ? [] : listOf((data as Partial<RuleSet>)[key]);
  return {
    rules: listed,
    classpath: textsOf('classpath').flatMap((list) =>
      file ? list.split(delimiter).map((path) => pathFrom(file.folder, path)) : list,
    ),
    allow: textsOf('allow'),
    erase: data['erase'] === true,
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
