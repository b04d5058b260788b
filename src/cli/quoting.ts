// Advice on quotes, for the shells of the platform.
import { platform } from 'node:os';
import { removedByShell } from '../language/syntax/shell-quotes.js';
import type { Diagnostic } from '../model/diagnostic.js';
import type { Surroundings } from './session.js';

const posixAdvice = `Put annotations, selectors and 'lib/*' in single quotes, so that the shell leaves them whole: '@A("text")'\n`;

const windowsAdvice = String.raw`Quote annotations and selectors, so that the shell leaves them whole:
  cmd.exe                   "@A(\"text\")"
  PowerShell 7.3 and later  '@A("text")'
  earlier PowerShell        '@A(\"text\")'
A rules file needs none of this.
`;

export function isOnWindows(surroundings: Surroundings): boolean {
  return (surroundings.platform ?? platform()) === 'win32';
}

export function quotingAdvice(surroundings: Surroundings): string {
  return isOnWindows(surroundings) ? windowsAdvice : posixAdvice;
}

/** Whether the shell is the likely cause of a failure. cmd.exe passes single quotes on as part of the argument. */
export function isQuotingAtFault(
  diagnostics: readonly Diagnostic[],
  args: readonly string[],
  surroundings: Surroundings,
): boolean {
  if (diagnostics.some(({ message }) => message.includes(removedByShell))) return true;
  return isOnWindows(surroundings) && args.some((argument) => argument.startsWith("'"));
}
