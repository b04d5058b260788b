import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { setFlagsFromString } from 'node:v8';
import { ReannotateError } from '../index.js';
import { defineApply } from './apply-command.js';
import { defineCheck } from './check-command.js';
import { defineDiff } from './diff-command.js';
import { defineEditCommands } from './edit-commands.js';
import { defineGenerate } from './generate-command.js';
import { defineInspect } from './inspect-command.js';
import { translateJavaOptions } from './options.js';
import { ExitCode, Session } from './session.js';
import { escapeControls } from './terminal.js';

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs the command line of this process, and sets its exit code. */
export async function main(): Promise<void> {
  // In a run of a few seconds, inlining costs the compiler's thread more time than the faster code wins back.
  setFlagsFromString('--no-turbo-inlining');
  const session = new Session();
  const caught: NodeJS.Signals[] = [];
  // The operation stops at its next checkpoint and removes its temporary files. A second signal ends the process at once.
  const onSignal = (signal: NodeJS.Signals): void => {
    caught.push(signal);
    session.stopper.abort();
  };
  for (const signal of stopSignals) process.once(signal, onSignal);
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, is no failure.
    if (error.code !== 'EPIPE' && !session.stopper.signal.aborted) {
      session.terminal.printError(`error[write-failed]: cannot write to standard output: ${error.message}\n`);
      process.exitCode = session.exitCode = ExitCode.failed;
    }
    session.stopper.abort();
  });

  try {
    await createProgram(session).parseAsync(translateJavaOptions(process.argv.slice(2)), { from: 'user' });
  } catch (error) {
    await handle(error, session, caught.length > 0);
  }
  await session.terminal.flush();
  process.exitCode = session.exitCode;
  for (const signal of stopSignals) process.off(signal, onSignal);
  if (caught[0]) process.kill(process.pid, caught[0]);
}

function createProgram(session: Session): Command {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new Command('reannotate')
    .description('Inspect and rewrite the annotations of compiled Java classes and JARs.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(usageError(text)) })
    .showHelpAfterError('Add --help for the options and an example.')
    .addHelpText(
      'after',
      '\nExit codes: 0 done; 1 no match, or diff or check found something; 2 anything refused or failed.',
    );
  for (const define of [defineInspect, defineEditCommands, defineGenerate, defineApply, defineDiff, defineCheck])
    define(program, session);
  return program;
}

function usageError(text: string): string {
  const lines = text
    .trimEnd()
    .replace(/^error:/, 'error[usage]:')
    .split('\n')
    .map(escapeControls);
  if (text.includes('too many arguments'))
    lines.push("Quote annotations, selectors and 'lib/*' with single quotes, so that the shell leaves them whole.");
  return `${lines.join('\n')}\n`;
}

async function handle(error: unknown, session: Session, wasSignalled: boolean): Promise<void> {
  if (error instanceof CommanderError) session.exitCode = error.exitCode === 0 ? ExitCode.done : ExitCode.failed;
  else if (!(error instanceof ReannotateError)) {
    await session.report([{ severity: 'error', code: 'internal', message: `unexpected ${String(error)}` }]);
    session.exitCode = ExitCode.failed;
  } else if (error.code !== 'aborted' || wasSignalled) {
    await session.report(error.diagnostics);
    session.exitCode = ['no-match', 'unexpected-count'].includes(error.code)
      ? ExitCode.nothingOrSomethingFound
      : ExitCode.failed;
  }
}
