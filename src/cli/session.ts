import type { Diagnostic, Progress } from '../index.js';
import { printDiagnostic } from './print-diagnostic.js';
import { Terminal } from './terminal.js';

export const ExitCode = { done: 0, nothingOrSomethingFound: 1, failed: 2 } as const;

/** One run of the command line. */
export class Session {
  readonly terminal = new Terminal();
  readonly stopper = new AbortController();
  exitCode: number = ExitCode.done;

  /** The options that let an operation be watched and stopped. */
  get control(): { signal: AbortSignal; onProgress: (progress: Progress) => void } {
    return { signal: this.stopper.signal, onProgress: this.terminal.showProgress };
  }

  async report(diagnostics: readonly Diagnostic[]): Promise<void> {
    const { terminal } = this;
    await terminal.flush();
    for (const diagnostic of diagnostics) terminal.printError(printDiagnostic(diagnostic, terminal.paintError));
  }
}
