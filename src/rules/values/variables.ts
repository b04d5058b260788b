import type { Variables } from '../../language/syntax/variables.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import { nearest } from '../../model/suggest.js';
import { readValuesFile } from './values-file.js';

/** Given values come before properties files, a later file before an earlier one, and all before the environment. */
export async function loadVariables(
  given: Readonly<Record<string, unknown>>,
  propertiesFiles: readonly string[],
  notices: Notices,
  deferred: readonly string[] = [],
): Promise<Variables> {
  // A deferred name means the environment of the JVM to come. This one's value must not end up in the agent.
  const isDeferred = (name: string): boolean => deferred.some((each) => each.toUpperCase() === name.toUpperCase());
  const environment = Object.entries(process.env).map(([name, value = '']) => [`env.${name}`, value] as const);
  const variables = new Map<string, string>(environment.filter(([name]) => !isDeferred(name)));
  for (const file of propertiesFiles) {
    for (const [name, value] of await readValuesFile(file, notices)) variables.set(name, value);
  }
  for (const [name, value] of Object.entries(given)) {
    if (!['string', 'number', 'bigint', 'boolean'].includes(typeof value))
      fail('usage', `the variable \`${name}\` must be text, a number or a boolean`);
    variables.set(name, String(value));
  }
  return {
    values: variables,
    asked: new Set(),
    deferred: new Set(deferred),
    filled: { characters: 0 },
    environmentIgnoresCase: process.platform === 'win32',
  };
}

/** A misspelt name would otherwise leave a default in force without a word. A properties file may well hold more. */
export function warnOfUnused(given: readonly string[], { asked }: Variables, notices: Notices): void {
  for (const name of given.filter((each) => !asked.has(each))) {
    const near = nearest(name, asked);
    notices.warn('unused-variable', `no rule uses {{${name}}}${near ? `; did you mean \`${near}\`?` : ''}`);
  }
}

/** Warns where a rule has most likely got another value than the one that the user gave. */
export function warnOfLostValues({ asked, values, deferred }: Variables, notices: Notices): void {
  for (const name of asked) {
    const value = values.get(name);
    if (name.startsWith('env.') && value?.includes('\ufffd')) {
      notices.warn('unverified', `{{${name}}} has the character U+FFFD, which stands for bytes that are not UTF-8`);
    }
    if (value === undefined && !deferred.has(name) && values.has(`${name}[0]`)) {
      notices.warn(
        'unused-variable',
        `{{${name}}} takes its default, since it is given as a list; write {{${name}[0]}}`,
      );
    }
  }
}
