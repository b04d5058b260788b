// Starts Maven, captures its output, and turns a failure into a diagnostic.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { fail } from '../../model/diagnostic.js';
import { isWindows } from '../../storage/files/paths.js';
import { guardTemporaryFiles } from '../../storage/files/temporary-files.js';
import type { Surroundings } from '../session.js';
import { findMaven } from './project.js';

interface MavenRun {
  readonly args: readonly string[];
  readonly cwd: string;
  /** The folder with the project's `.mvn`, if there is one. */
  readonly root: string | undefined;
  /** Completes "Maven could not ...". */
  readonly purpose: string;
}

const mostKeptCharacters = 1 << 16;
const mostShownLines = 5;

export async function runMaven({ args, cwd, root, purpose }: MavenRun, { env, signal }: Surroundings): Promise<void> {
  const maven = findMaven(root, cwd, env);
  const all = ['--batch-mode', '--quiet', ...args];
  const isBatchFile = isWindows && !maven.endsWith('.exe');
  const [program, programArgs] = isBatchFile
    ? [env['ComSpec'] ?? 'cmd.exe', throughCmd([maven, ...all])]
    : [maven, all];
  const child = spawn(program, programArgs, {
    cwd,
    // Maven would look for `.mvn` above the POM, but a temporary POM is outside the user's project.
    env: { ...(root && { MAVEN_BASEDIR: root }), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    signal,
    windowsHide: true,
    windowsVerbatimArguments: isBatchFile,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-mostKeptCharacters)));

  // If a signal stops only this process, Maven must be stopped too.
  const release = guardTemporaryFiles(() => child.kill());
  const [status, stoppedBy] = (await once(child, 'close')
    .catch((error: unknown) => failToRun(error as NodeJS.ErrnoException, maven, signal))
    .finally(release)) as [number | null, string | null];
  if (status === 0) return;
  const reason = reasonIn(output) || `it ended with ${status ?? stoppedBy ?? ''}`;
  fail('maven-failed', `Maven could not ${purpose}: ${reason}`);
}

function failToRun(cause: NodeJS.ErrnoException, source: string, signal: AbortSignal | undefined): never {
  if (signal?.aborted) fail('aborted', 'stopped before anything was written', {}, { cause });
  const reason = cause.code === 'EACCES' ? 'it is not executable; run chmod +x on it' : cause.message;
  return fail('no-maven', `cannot start Maven: ${reason}`, { source }, { cause });
}

/** A batch file needs cmd.exe. Special characters are refused, as `mvn.cmd` expands even quoted arguments. */
function throughCmd(words: readonly string[]): string[] {
  const source = words.find((word) => /["%!^&|<>\r\n]/.test(word));
  if (source) fail('no-maven', 'cannot start Maven: cmd.exe would misread this path; rename or move it', { source });
  return ['/d', '/s', '/c', `"${words.map((word) => (/^[\w.:-]+$/.test(word) ? word : `"${word}"`)).join(' ')}"`];
}

/** Maven's errors without its general advice. If the launcher script fails, no line is marked `[ERROR]`. */
function reasonIn(output: string): string {
  const lines = stripVTControlCharacters(output).split(/\r?\n/);
  const advice = lines.findIndex((line) => line.includes('To see the full stack trace'));
  const marked = lines.slice(0, advice < 0 ? undefined : advice).filter((line) => /\[(?:ERROR|FATAL)\]/.test(line));
  const reasons = (marked.length ? marked : lines.slice(-mostShownLines))
    .map((line) =>
      line
        .replace(/^.*\[(?:ERROR|FATAL)\]|-> \[Help \d+\]/g, '')
        .replace(/Failed to execute goal on project \S+|Could not resolve dependencies for project \S+/g, '')
        .replace(/^\s*(?:Some problems were encountered|The build could not read|The project .* has \d+ error).*/, '')
        .replace(/ @\s*$/, '')
        .trim(),
    )
    .filter(Boolean);
  // Maven reports an error in a POM twice.
  const distinct = reasons.filter((reason, index) => !reasons.slice(index + 1).some((later) => later.includes(reason)));
  return distinct.slice(0, mostShownLines).join(marked.length ? '; ' : ' ');
}
