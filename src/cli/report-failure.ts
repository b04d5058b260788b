import { CommanderError } from 'commander';
import { ReannotateError } from '../model/diagnostic.js';
import { ExitCode } from './exit-code.js';
import { isQuotingAtFault, quotingAdvice } from './quoting.js';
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
  // With no interruption, it was the session that stopped the operation, because standard output took no more text.
  if (failure.code === 'aborted' && !session.surroundings.signal?.aborted) return;

  await session.report(failure.diagnostics);
  if (failure.code === 'internal') session.terminal.printError(stackOrHint(failure, session));
  else if (isQuotingAtFault(failure.diagnostics, args, session.surroundings))
    session.terminal.printError(quotingAdvice(session.surroundings));
  const isAboutMatches = failure.code === 'no-match' || failure.code === 'unexpected-count';
  session.exitCode = isAboutMatches ? ExitCode.expectedMatchMissing : ExitCode.refusedOrFailed;
}

function asInternalError(cause: unknown): ReannotateError {
  const message = `unexpected ${String(cause)}`;
  return new ReannotateError('internal', [{ severity: 'error', code: 'internal', message }], { cause });
}

function stackOrHint(failure: ReannotateError, { surroundings }: Session): string {
  if (surroundings.env['REANNOTATE_DEBUG'] !== '1') {
    return 'This is a fault in reannotate. Run the command again with REANNOTATE_DEBUG=1 to see its stack trace.\n';
  }
  // The stack of a wrapper shows only where the fault was caught.
  let original: Error = failure;
  while (original instanceof ReannotateError && original.cause instanceof Error) original = original.cause;
  return `${(original.stack ?? String(original)).split('\n').map(escapeControls).join('\n')}\n`;
}
