// For the files that a build makes from certain annotations, and that we can only warn about.
import { ZipArchive, type Located } from '../../storage/archive/archive.js';
import { touchedTypes, type ChangedClass } from './changed-classes.js';

export function classesTouching(classes: readonly ChangedClass[], isSource: (type: string) => boolean): ChangedClass[] {
  return classes.filter(({ declarations }) => [...touchedTypes(declarations)].some(isSource));
}

/** Names come from the input, and must stay words in a command that is pasted. */
export function shellWord(text: string): string {
  return /^\w[\w./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Commands that run `tool` on a file of the result, which may be a folder or an archive. */
export function commandToChange({ archive, entry }: Located, tool: string): string {
  const path = shellWord(entry.name.replace(/^-/, './-'));
  if (!(archive instanceof ZipArchive)) return `in the edited folder, run: ${tool} ${path}`;
  return `with JAR set to the edited archive, run: jar xf "$JAR" ${path} && ${tool} ${path} && jar uf "$JAR" ${path}`;
}

export const editor = '"${EDITOR:-vi}"';
