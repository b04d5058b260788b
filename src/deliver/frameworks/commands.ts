// The shell commands that warnings suggest for a file that we cannot update.
import { ZipArchive, type Located } from '../../storage/archive/archive.js';

/** Quotes a name for the shell. Names come from the input, and must not turn into code when a command is pasted. */
export function shellWord(text: string): string {
  return /^\w[\w./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The path of a file as a shell argument that cannot be mistaken for an option. */
export function shellPath({ entry }: Located): string {
  return shellWord(entry.name.replace(/^-/, './-'));
}

/** Commands that run `tool` on a file of the result, which may be a folder or an archive. */
export function commandToChange(file: Located, tool: string): string {
  const path = shellPath(file);
  if (!(file.archive instanceof ZipArchive)) return `in the edited folder, run: ${tool} ${path}`;
  return `with JAR set to the edited archive, run: jar xf "$JAR" ${path} && ${tool} ${path} && jar uf "$JAR" ${path}`;
}

export function repairInEditor(file: Located): string {
  return `to make the same change here, ${commandToChange(file, '"${EDITOR:-vi}"')}`;
}
