// Says where a rule has probably not received the value that the user meant to give it.
import type { Notices } from '../../model/diagnostic.js';
import { canonicalName, otherSpellingOf } from '../../model/property-names.js';
import { nearest } from '../../model/suggest.js';
import { listsIn } from './value-set.js';
import type { LoadedVariables } from './variables.js';

/** The names of the values and lists in one document of the file `source`. */
interface Document {
  readonly source: string;
  readonly names: readonly string[];
}

/** A name from `-D` or `--defer` that no rule uses is probably misspelt. In a file, unused names are normal. */
export function warnOfLostValues(defined: readonly string[], variables: LoadedVariables, notices: Notices): void {
  const { asked, unanswered, values, lists, deferred, files, isRelaxed } = variables;
  const formOf = (name: string): string => (isRelaxed ? canonicalName(name) : name);
  const [used, fromOptions] = [new Set([...asked].map(formOf)), new Set(defined.map(formOf))];
  for (const name of new Set([...defined, ...deferred])) {
    if (used.has(formOf(name))) continue;
    const near = nearest(name, asked);
    notices.warn('unused-variable', `no rule uses {{${name}}}${near ? `; did you mean \`${near}\`?` : ''}`);
  }
  const documents = files.flatMap(({ path, documents: sets }) =>
    sets.map((set): Document => ({ source: path, names: [...set.values.keys(), ...listsIn(set).keys()] })),
  );
  const lastDocumentWith = new Map(documents.flatMap(({ names }, index) => names.map((name) => [formOf(name), index])));
  for (const name of asked) {
    const value = values.get(name)?.() ?? '';
    if (name.startsWith('env.') && value.includes('\ufffd'))
      notices.warn('unverified', `{{${name}}} has the character U+FFFD, which stands for bytes that are not UTF-8`);
    if (unanswered.has(name) && lists.has(name)) {
      const advice = deferred.has(name) ? 'a deferred variable is one value' : `write {{${name}[0]}}`;
      notices.warn('unused-variable', `{{${name}}} takes its default, since it is given as a list; ${advice}`);
    } else if (!fromOptions.has(formOf(name))) {
      const index = lastDocumentWith.get(formOf(name)) ?? -1;
      warnOfOtherSpelling(name, unanswered.has(name), documents.slice(index + 1), notices);
      notePlaceholders(
        name,
        value,
        documents.filter(({ source }) => source === documents[index]?.source),
        notices,
      );
    }
  }
}

/** `later` are the documents that would have won if they had spelt the name as the rule does. */
function warnOfOtherSpelling(name: string, tookDefault: boolean, later: readonly Document[], notices: Notices): void {
  for (const { source, names } of later) {
    const other = otherSpellingOf(name, names);
    if (other === undefined) continue;
    const taken = tookDefault ? 'its default' : 'an earlier value';
    const message = `{{${name}}} takes ${taken}, though this file has \`${other}\`; Spring takes the two for one name, but a rule must spell it as the file does`;
    notices.warn('unused-variable', message, { source });
  }
}

/** Spring would put the other key's value there. We do not, since `${...}` may be meant for the running program. */
function notePlaceholders(name: string, value: string, ofSameFile: readonly Document[], notices: Notices): void {
  for (const [, key = ''] of value.matchAll(/\$\{([^${}:]+)[:}]/g)) {
    const found = ofSameFile.find(({ names }) => names.includes(key) || otherSpellingOf(key, names));
    const message = `{{${name}}} has \${${key}}, which is stored as it is written, though Spring would fill it in`;
    if (found) notices.note('unresolved-placeholder', message, { source: found.source });
  }
}
