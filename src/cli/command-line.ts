import { createRequire } from 'node:module';
import type { Command } from 'commander';
import { defineApply, defineListInputs } from './commands/apply.js';
import { defineCheck } from './commands/check.js';
import { defineCompletion } from './commands/completion.js';
import { defineDiff } from './commands/diff.js';
import { commonEdits, defineEdits, rareEdits } from './commands/edits.js';
import { defineGenerate } from './commands/generate.js';
import { defineInspect } from './commands/inspect.js';
import { ExitCode } from './exit-code.js';
import { addMavenHook } from './maven/hook.js';
import { argumentsFileHelp, withArgumentsFile } from './options/arguments-file.js';
import { ReannotateCommand } from './options/option-reading.js';
import { addExample } from './options/shared-options.js';
import { isOnWindows, quotingAdvice } from './quoting.js';
import { reportFailure } from './report-failure.js';
import { Session, type Surroundings } from './session.js';
import { escapeControls } from './terminal.js';

const defaultHelpWidth = 80;
/** One for each of the first three groups of commands. */
const examples = [
  "set app.jar '@Column(length = 80)' --on 'User#name' -o patched.jar",
  'apply app.jar rules.yaml --properties prod.properties -o prod.jar',
  'inspect app.jar --own --short',
];
const closingHelp = `
Exit codes: 0 done; 1 no match, or a difference or finding; 2 refused or failed.
${argumentsFileHelp}

Add --help to a command for its options.
To start, see docs/guide/first-edit.md in the repository.`;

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
    // With their arguments, the commands would leave too little room for their descriptions.
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .showHelpAfterError('Add --help for the options and an example.');
  defineCommands(program, session);
  addExample(program, ...examples).addHelpText('after', closingHelp);
  addMavenHook(program, session);
  // The examples in the help are quoted for a POSIX shell, so Windows users need more advice.
  if (isOnWindows(surroundings)) program.addHelpText('afterAll', `\n${quotingAdvice(surroundings).trimEnd()}`);
  return program;
}

/** The help lists them in this order. */
function defineCommands(program: Command, session: Session): void {
  program.commandsGroup('Patch a JAR:');
  defineEdits(program, session, commonEdits);

  program.commandsGroup('Configure at deploy time:');
  defineApply(program, session);

  program.commandsGroup('Inspect:');
  defineInspect(program, session);
  defineDiff(program, session);
  defineCheck(program, session);

  program.commandsGroup('Needed less often:');
  defineGenerate(program, session);
  defineEdits(program, session, rareEdits);
  defineListInputs(program, session);
  defineCompletion(program, session);
  program.helpCommand(true);
}

function usageError(text: string, surroundings: Surroundings): string {
  const lines = text
    .trimEnd()
    .replace(/^error:/, 'error[usage]:')
    .split('\n')
    .map(escapeControls);
  return `${lines.join('\n')}\n${text.includes('too many arguments') ? quotingAdvice(surroundings) : ''}`;
}
