// Says where a rule has probably not received the value that the user meant to give it.
import { cached } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import { otherSpellingOf } from '../../model/property-names.js';
import { nearest } from '../../model/suggest.js';
import { listsIn } from './value-set.js';
import type { ValuesFile } from './values-file.js';
import type { LoadedVariables } from './variables.js';

/** `given` are the names from `-D` and `--defer`. One that no rule uses is probably misspelt, while in a file that is normal. */
export function warnOfLostValues(given: readonly string[], variables: LoadedVariables, notices: Notices): void {
  const { asked, unanswered, values, files } = variables;
  for (const name of given.filter((each) => !asked.has(each))) {
    const near = nearest(name, asked);
    notices.warn('unused-variable', `no rule uses {{${name}}}${near ? `; did you mean \`${near}\`?` : ''}`);
  }
  for (const name of unanswered) warnOfDefault(name, variables, notices);
  for (const name of asked) {
    const value = values.get(name);
    if (name.startsWith('env.') && value?.().includes('\ufffd')) {
      notices.warn('unverified', `{{${name}}} has the character U+FFFD, which stands for bytes that are not UTF-8`);
    }
    const file = files.findLast(({ documents }) => documents.some((each) => value && each.values.get(name) === value));
    if (file && value) notePlaceholder(name, value(), file, notices);
  }
}

function warnOfDefault(name: string, { lists, deferred, files }: LoadedVariables, notices: Notices): void {
  if (lists.has(name)) {
    const advice = deferred.has(name) ? 'a deferred variable is one value' : `write {{${name}[0]}}`;
    notices.warn('unused-variable', `{{${name}}} takes its default, since it is given as a list; ${advice}`);
    return;
  }
  for (const file of files) {
    const other = otherSpellingOf(name, namesIn(file));
    if (other === undefined) continue;
    const message = `{{${name}}} takes its default, though this file has \`${other}\`; Spring takes the two for one name, but a rule must spell it as the file does`;
    notices.warn('unused-variable', message, { source: file.path });
  }
}

/** Spring would put the other key's value there. We do not, since `${...}` may be meant for the running program. */
function notePlaceholder(name: string, value: string, file: ValuesFile, notices: Notices): void {
  for (const [, key = ''] of value.matchAll(/\$\{([^${}:]+)[:}]/g)) {
    const names = namesIn(file);
    if (!names.includes(key) && otherSpellingOf(key, names) === undefined) continue;
    const message = `{{${name}}} has \${${key}}, which is stored as it is written, though this file defines \`${key}\``;
    notices.note('unresolved-placeholder', message, { source: file.path });
  }
}

const knownNames = new WeakMap<ValuesFile, string[]>();

function namesIn(file: ValuesFile): string[] {
  return cached(knownNames, file, () =>
    file.documents.flatMap((set) => [...set.values.keys(), ...listsIn(set).keys()]),
  );
}
