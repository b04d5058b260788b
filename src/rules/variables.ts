import { fail, type Notices } from '../model/diagnostic.js';
import { nearest } from '../model/suggest.js';
import type { Variables } from '../syntax/variables.js';
import { readValuesFile } from './values-file.js';

/** Given values come before properties files, a later file before an earlier one, and all before the environment. */
export async function loadVariables(
  given: Readonly<Record<string, unknown>>,
  propertiesFiles: readonly string[],
  notices: Notices,
): Promise<Variables> {
  const variables = new Map(Object.entries(process.env).map(([name, value = '']) => [`env.${name}`, value]));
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
