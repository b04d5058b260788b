import { createRequire } from 'node:module';
import type { Command } from 'commander';
import { defineApply, defineListInputs } from './commands/apply.js';
import { defineCheck } from './commands/check.js';
import { defineCompletion } from './commands/completion.js';
import { defineDiff } from './commands/diff.js';
import { defineEditCommands } from './commands/edits.js';
import { defineGenerate } from './commands/generate.js';
import { defineInspect } from './commands/inspect.js';
import { ExitCode } from './exit-code.js';
import { addMavenHook } from './maven/hook.js';
import { argumentsFileHelp, withArgumentsFile } from './options/arguments-file.js';
import { ReannotateCommand } from './options/option-reading.js';
import { isOnWindows, quotingAdvice } from './quoting.js';
import { reportFailure } from './report-failure.js';
import { Session, type Surroundings } from './session.js';
import { escapeControls } from './terminal.js';

const defaultHelpWidth = 80;
const exitCodeHelp = 'Exit codes: 0 done; 1 no match, or diff or check found something; 2 anything refused or failed.';

/** Runs one command, such as `['inspect', 'app.jar']`, and returns its exit code once all its output is written. */
export async function runCommandLine(args: readonly string[], surroundings: Surroundings): Promise<ExitCode> {
  const session = new Session(surroundings);
  try {
    await createProgram(session).parseAsync(withArgumentsFile(args), { from: 'user' });
  } catch (error) {
    await reportFailure(error, args, session);
  }
  await session.terminal.flush();
  return session.hasLostOutput ? ExitCode.refusedOrFailed : session.exitCode;
}

function createProgram(session: Session): Command {
  const { terminal, surroundings } = session;
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new ReannotateCommand('reannotate')
    .description('Inspect and rewrite the annotations of compiled Java classes and JARs.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    // All of these are set, because Commander would otherwise use `process.stdout` and `process.stderr`.
    .configureOutput({
      writeOut: (text) => void terminal.print(text),
      writeErr: (text) => terminal.printError(text),
      getOutHelpWidth: () => surroundings.stdout.columns ?? defaultHelpWidth,
      getErrHelpWidth: () => surroundings.stderr.columns ?? defaultHelpWidth,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
      outputError: (text, write) => write(usageError(text, surroundings)),
    })
    .showHelpAfterError('Add --help for the options and an example.')
    .addHelpText('after', `\n${argumentsFileHelp}\n\n${exitCodeHelp}`);
  for (const define of [defineInspect, defineEditCommands, defineGenerate, defineApply, defineDiff, defineCheck])
    define(program, session);
  defineListInputs(program, session);
  defineCompletion(program, session);
  addMavenHook(program, session);
  // The examples in the help are quoted for a POSIX shell, so Windows users need more advice.
  if (isOnWindows(surroundings)) program.addHelpText('afterAll', `\n${quotingAdvice(surroundings).trimEnd()}`);
  return program;
}

function usageError(text: string, surroundings: Surroundings): string {
  const lines = text
    .trimEnd()
    .replace(/^error:/, 'error[usage]:')
    .split('\n')
    .map(escapeControls);
  return `${lines.join('\n')}\n${text.includes('too many arguments') ? quotingAdvice(surroundings) : ''}`;
}
