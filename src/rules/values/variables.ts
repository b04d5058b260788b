import type { Variables } from '../../language/syntax/variables.js';
import { addTo, listOf } from '../../model/collections.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import type { VariableOptions } from '../../model/options.js';
import { canonicalName } from '../../model/property-names.js';
import { profileList, withActiveDocuments } from './profiles.js';
import { listsIn, valueSetOf, type ValueSet } from './value-set.js';
import { readValuesFile, type ValuesFile } from './values-file.js';

export interface LoadedVariables extends Variables {
  /** The files of values, with their active documents. */
  readonly files: readonly ValuesFile[];
  /** Whether a name has replaced its other spellings, as it does with `profile`. */
  readonly isRelaxed: boolean;
}

/** The order of precedence is: `variables` (`-D`), then the files of values from last to first, then the environment. */
export async function loadVariables(
  { variables: given = {}, properties, profile }: VariableOptions,
  notices: Notices,
  deferred: readonly string[] = [],
): Promise<LoadedVariables> {
  const profiles = listOf(profile).flatMap(profileList);
  if (listOf(profile).length > 0 && (profiles.length === 0 || listOf(properties).length === 0))
    fail('usage', '--profile needs a name, and a file of values from --properties to choose documents in');
  const read = [];
  for (const path of listOf(properties)) read.push(await readValuesFile(path, notices, profiles.length > 0));
  const files = withActiveDocuments(read, profiles, notices);

  // The agent fills in a deferred `env.X` when its JVM starts. This process's value of X must not end up in the agent.
  const isDeferred = (name: string): boolean => deferred.some((each) => each.toUpperCase() === name.toUpperCase());
  const environment = Object.entries(process.env).map(([name, value = '']) => [`env.${name}`, value] as const);
  const merged = new MergedValues(profiles.length > 0);
  merged.add(valueSetOf(environment.filter(([name]) => !isDeferred(name))));
  for (const { documents } of files) for (const document of documents) merged.add(document);
  merged.add(valueSetOf(Object.entries(given).map(([name, value]) => [name, textOfGiven(name, value)])));
  return {
    values: merged.values,
    lists: merged.lists,
    files,
    isRelaxed: profiles.length > 0,
    asked: new Set(),
    unanswered: new Set(),
    deferred: new Set(deferred),
    filled: { characters: 0 },
    environmentIgnoresCase: process.platform === 'win32',
  };
}

function textOfGiven(name: string, value: unknown): string {
  if (!['string', 'number', 'bigint', 'boolean'].includes(typeof value))
    fail('usage', `the variable \`${name}\` must be text, a number or a boolean`);
  return String(value);
}

/** Lays sets of values over each other. For an array, a later list or value replaces an earlier list as a whole. */
class MergedValues {
  readonly values = new Map<string, () => string>();
  readonly lists = new Map<string, readonly (string | undefined)[]>();
  /** The names so far, by their canonical form. */
  private readonly spellings = new Map<string, string[]>();

  /** With `isRelaxed`, nothing stays of what Spring would replace: an earlier spelling, or the end of a longer list. */
  constructor(private readonly isRelaxed: boolean) {}

  add(set: ValueSet): void {
    const lists = listsIn(set);
    const isInSet = (name: string): boolean => set.values.has(name) || lists.has(name);
    const withSpellings = (name: string): string[] => [
      name,
      ...(this.spellings.get(canonicalName(name)) ?? []).filter((other) => !isInSet(other)),
    ];
    const names = this.isRelaxed
      ? [...set.values.keys(), ...lists.keys()].filter((name) => !name.startsWith('env.'))
      : [];
    for (const name of names.flatMap(withSpellings))
      for (const replaced of [name, ...(this.lists.get(name) ?? [])]) this.values.delete(replaced ?? name);
    for (const [name, value] of set.values) {
      for (const each of withSpellings(name)) {
        this.values.set(each, value);
        this.lists.delete(each);
      }
    }
    for (const [name, items] of lists) for (const each of withSpellings(name)) this.lists.set(each, items);
    for (const name of names) addTo(this.spellings, canonicalName(name), name);
  }
}
