// `--arguments FILE`, for programs that start the command. A file holds more than Windows allows on a command line,
// needs no quoting, and is not shown in the list of processes.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { jsonFaultIn } from '../../language/syntax/json.js';
import { locate } from '../../language/syntax/source-text.js';
import { fail } from '../../model/diagnostic.js';

const flag = '--arguments';
const wanted = 'the file must be a JSON array of strings in UTF-8, such as ["check", "app.jar"]';

export const argumentsFileHelp = `${flag} <file>, given first, reads arguments from a JSON array of strings.`;

/** Replaces a leading `--arguments FILE` by the arguments that the file lists. */
export function withArgumentsFile(args: readonly string[]): readonly string[] {
  const [first, file, ...rest] = args;
  if (first?.startsWith(`${flag}=`)) return [...readArguments(first.slice(flag.length + 1)), ...args.slice(1)];
  return first === flag ? [...readArguments(file), ...rest] : args;
}

function readArguments(source: string | undefined): string[] {
  if (!source) fail('usage', `${flag} needs the name of a file`);
  let bytes: Buffer;
  try {
    bytes = readFileSync(source);
  } catch (cause) {
    fail('unreadable-input', `cannot read the arguments: ${(cause as Error).message}`, { source }, { cause });
  }
  const text = bytes.toString().replace(/^\ufeff/, '');
  const notJson = jsonFaultIn({ text, file: source });
  if (notJson) {
    // The line itself is not shown, since it might hold a secret.
    const { line, column } = locate(notJson.span);
    fail('usage', `${notJson.message}; ${wanted}`, { source: `${source}:${line}:${column}` });
  }
  const listed: unknown = JSON.parse(text);
  if (isUtf8(bytes) && Array.isArray(listed) && listed.every((each) => typeof each === 'string')) return listed;
  return fail('usage', wanted, { source });
}
