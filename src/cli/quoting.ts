// Advice on quotes, for the shells of the platform.
import { platform } from 'node:os';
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
