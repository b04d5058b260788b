import type { Variables } from '../../language/syntax/variables.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import { nearest } from '../../model/suggest.js';
import { readValuesFile } from './values-file.js';

/** The order of precedence is: `given` (`-D`), then the properties files from last to first, then the environment. */
export async function loadVariables(
  given: Readonly<Record<string, unknown>>,
  propertiesFiles: readonly string[],
  notices: Notices,
  deferred: readonly string[] = [],
): Promise<Variables> {
  // The agent fills in a deferred `env.X` when its JVM starts. This process's value of X must not end up in the agent.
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

/** Warns of a `-D` name that no rule uses, which is probably misspelt. Unused names in properties files are normal. */
export function warnOfUnused(given: readonly string[], { asked }: Variables, notices: Notices): void {
  for (const name of given.filter((each) => !asked.has(each))) {
    const near = nearest(name, asked);
    notices.warn('unused-variable', `no rule uses {{${name}}}${near ? `; did you mean \`${near}\`?` : ''}`);
  }
}

/** Warns where a rule has probably not received the value that the user meant to give it. */
export function warnOfLostValues({ asked, values, deferred }: Variables, notices: Notices): void {
  for (const name of asked) {
    const value = values.get(name);
    if (name.startsWith('env.') && value?.includes('\ufffd')) {
      notices.warn('unverified', `{{${name}}} has the character U+FFFD, which stands for bytes that are not UTF-8`);
    }
    if (value === undefined && !deferred.has(name) && values.has(`${name}[0]`)) {
      const message = `{{${name}}} takes its default, since it is given as a list; write {{${name}[0]}}`;
      notices.warn('unused-variable', message);
    }
  }
}
