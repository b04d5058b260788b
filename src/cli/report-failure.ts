import { CommanderError } from 'commander';
import { removedByShell } from '../language/syntax/shell-quotes.js';
import { fault, ReannotateError } from '../model/diagnostic.js';
import { ExitCode } from './exit-code.js';
import { isOnWindows, quotingAdvice } from './quoting.js';
import type { Session } from './session.js';
import { escapeControls } from './terminal.js';

/** Prints what a command threw, and sets the exit code for it. */
export async function reportFailure(error: unknown, args: readonly string[], session: Session): Promise<void> {
  if (error instanceof CommanderError) {
    // Commander has already printed its message. It also throws after `--help` and `--version`, with the code 0.
    session.exitCode = error.exitCode === 0 ? ExitCode.done : ExitCode.refusedOrFailed;
    return;
  }
  const failure = error instanceof ReannotateError ? error : asInternalError(error);
  // If the caller did not interrupt, the session stopped the operation because standard output was closed or failed.
  if (failure.code === 'aborted' && !session.surroundings.signal?.aborted) return;

  await session.report(failure.diagnostics);
  if (failure.code === 'internal') session.terminal.printError(stackOrHint(failure, session));
  else if (isQuotingAtFault(failure, args, session)) session.terminal.printError(quotingAdvice(session.surroundings));
  const isAboutMatches = failure.code === 'no-match' || failure.code === 'unexpected-count';
  session.exitCode = isAboutMatches ? ExitCode.expectedMatchMissing : ExitCode.refusedOrFailed;
}

function asInternalError(cause: unknown): ReannotateError {
  return new ReannotateError('internal', [fault('internal', `unexpected ${String(cause)}`)], { cause });
}

/** Whether the shell is the likely cause of a failure. cmd.exe passes single quotes on as part of the argument. */
function isQuotingAtFault(failure: ReannotateError, args: readonly string[], { surroundings }: Session): boolean {
  if (failure.diagnostics.some(({ message }) => message.includes(removedByShell))) return true;
  return isOnWindows(surroundings) && args.some((argument) => argument.startsWith("'"));
}

function stackOrHint(failure: ReannotateError, { surroundings }: Session): string {
  if (surroundings.env['REANNOTATE_DEBUG'] !== '1') {
    return 'This is a fault in reannotate. Run the command again with REANNOTATE_DEBUG=1 to see its stack trace.\n';
  }
  // An error that wraps another has the stack of the `catch`, so the innermost cause is shown.
  let original: Error = failure;
  while (original instanceof ReannotateError && original.cause instanceof Error) original = original.cause;
  return `${(original.stack ?? String(original)).split('\n').map(escapeControls).join('\n')}\n`;
}
