import type { Diagnostic } from '../model/diagnostic.js';
import { ExitCode } from './exit-code.js';
import { JsonPrinter } from './printers/json-printer.js';
import { printDiagnostic } from './printers/print-diagnostic.js';
import type { Printer } from './printers/printer.js';
import { quietPrinter } from './printers/quiet-printer.js';
import { TextPrinter } from './printers/text-printer.js';
import { Terminal, type TerminalSettings } from './terminal.js';

/** Everything that the command line takes from its caller, apart from the arguments. */
export interface Surroundings extends TerminalSettings {
  /** Interrupts the command, as Ctrl-C does. */
  readonly signal?: AbortSignal | undefined;
  /** Decides which shells the advice on quotes is for. The default is this machine's. */
  readonly platform?: NodeJS.Platform;
}

/** A command's flags: the options of a library call, and `--json`. */
export type Flags<Options> = Options & { readonly json?: boolean; readonly quiet?: boolean | undefined };

/** One run of the command line. */
export class Session {
  readonly terminal: Terminal;
  exitCode: ExitCode = ExitCode.done;
  /** Standard output could not be written, for example because the disk is full. */
  hasLostOutput = false;
  /** Set by a command that writes files, which must finish even if the reader closes standard output. */
  outlivesReader = false;
  /** The output files have been written, so a later error on standard output is only a warning. */
  hasWritten = false;
  private readonly stopper = new AbortController();

  constructor(readonly surroundings: Surroundings) {
    this.terminal = new Terminal(surroundings, (error) => this.onOutputError(error));
    const { signal } = surroundings;
    if (signal?.aborted) this.stopper.abort();
    else signal?.addEventListener('abort', () => this.stopper.abort(), { once: true });
  }

  /** Turns a command's flags into a printer and the library's options, to which it adds `signal` and `onProgress`. */
  prepare<Options>({ json, ...options }: Flags<Options>): { printer: Printer; options: Omit<Flags<Options>, 'json'> } {
    const { terminal, stopper } = this;
    const printer = json ? new JsonPrinter(terminal) : new TextPrinter(terminal);
    return {
      printer: options.quiet ? quietPrinter(printer) : printer,
      options: { ...options, signal: stopper.signal, onProgress: terminal.showProgress },
    };
  }

  /** Prints to standard error, after the results so far. Diagnostics are text even with `--json`. */
  async report(diagnostics: readonly Diagnostic[]): Promise<void> {
    const { terminal } = this;
    await terminal.flush();
    for (const diagnostic of diagnostics) terminal.printError(printDiagnostic(diagnostic, terminal.paintError));
  }

  private onOutputError(error: NodeJS.ErrnoException): void {
    // EPIPE means that the reader has seen enough, as in `reannotate inspect app.jar | head`. That is not a failure.
    // Windows may report EOF instead.
    if (error.code === 'EPIPE' || error.code === 'EOF') {
      if (!this.outlivesReader) this.stopper.abort();
      return;
    }
    const message = `cannot write to standard output: ${error.message}`;
    if (this.hasWritten) {
      this.terminal.printError(`warning[write-failed]: the result is written, but its summary is lost: ${message}\n`);
    } else if (!this.stopper.signal.aborted) {
      this.terminal.printError(`error[write-failed]: ${message}\n`);
      this.hasLostOutput = true;
      this.stopper.abort();
    }
  }
}
