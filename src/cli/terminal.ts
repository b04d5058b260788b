// Standard output and error: colour, escaping, buffering and the progress line.
import type { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { unicodeEscapes } from '../language/syntax/string-literal.js';
import type { Progress } from '../operations/options.js';

/** A terminal has `isTTY` and `columns`; a pipe or a file has neither. */
export type OutputStream = Writable & { readonly isTTY?: boolean; readonly columns?: number };

export interface TerminalSettings {
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** The command line reads `NO_COLOR`, `FORCE_COLOR`, `TERM` and `REANNOTATE_DEBUG` from here. */
  readonly env: Readonly<Record<string, string | undefined>>;
}

const styles = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;
export type Paint = (style: keyof typeof styles, text: string) => string;

/**
 * Control characters, and the Unicode marks that change the direction of text. A name in an archive can contain them,
 * and a terminal would obey them instead of showing them.
 */
// eslint-disable-next-line no-control-regex
const unsafe = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Writes each unsafe character as a Unicode escape, which means the same in JSON and in Java. */
export function escapeControls(text: string): string {
  return text.replace(unsafe, unicodeEscapes);
}

function painterFor(stream: OutputStream, env: TerminalSettings['env']): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = env;
  const isForced = FORCE_COLOR !== undefined && !['', '0', 'false'].includes(FORCE_COLOR);
  if (NO_COLOR || !(isForced || (stream.isTTY && TERM !== 'dumb'))) return (_, text) => text;
  return (style, text) => `\x1b[${styles[style][0]}m${text}\x1b[${styles[style][1]}m`;
}

const quietMilliseconds = 1000;
const redrawMilliseconds = 100;
const bufferedBytes = 1 << 18;
/** The most bytes that UTF-8 takes for one UTF-16 unit. */
const mostBytesPerUnit = 3;

const ignore = (): void => undefined;

export class Terminal {
  readonly paint: Paint;
  readonly paintError: Paint;
  /** Text is encoded as it comes, while it is in the processor's cache and before it outlives a collection. */
  private buffer = Buffer.alloc(0);
  private pending = 0;
  private nextDraw = performance.now() + quietMilliseconds;
  private showsProgress = false;
  private takesOutput = true;

  constructor(
    private readonly settings: TerminalSettings,
    private readonly onOutputError: (error: Error) => void,
  ) {
    const { stdout, stderr, env } = settings;
    this.paint = painterFor(stdout, env);
    this.paintError = painterFor(stderr, env);
    // Node ends the process on a stream error that has no listener. `flush` handles those of standard output, and
    // those of standard error cannot be reported anywhere. `off` keeps it to one listener when a stream is used again.
    for (const stream of [stdout, stderr]) stream.off('error', ignore).on('error', ignore);
  }

  /** Buffers the text. A full buffer is written out, and the caller must then await the promise before printing more. */
  print(text: string): Promise<void> | undefined {
    const most = this.pending + mostBytesPerUnit * text.length;
    if (most > this.buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(most, 2 * bufferedBytes));
      this.buffer.copy(larger, 0, 0, this.pending);
      this.buffer = larger;
    }
    this.pending += this.buffer.write(text, this.pending);
    return this.pending >= bufferedBytes ? this.flush() : undefined;
  }

  printError(text: string): void {
    this.clearProgress();
    this.settings.stderr.write(text);
  }

  async flush(): Promise<void> {
    this.clearProgress();
    if (this.pending) await this.probe();
  }

  /** Like `flush`, but it writes even if there is no text, to learn whether standard output works. */
  async probe(): Promise<void> {
    const bytes = this.buffer.subarray(0, this.pending);
    // A stream may keep what it is given, so those bytes are not used again.
    this.buffer = this.buffer.subarray(this.pending);
    this.pending = 0;
    this.clearProgress();
    if (!this.takesOutput) return;
    const error = await new Promise<Error | null | undefined>((resolve) => this.settings.stdout.write(bytes, resolve));
    // Node writes to files and terminals synchronously, so the event loop needs this turn to deliver a pending signal.
    await setImmediate();
    if (!error) return;
    this.takesOutput = false;
    this.onOutputError(error);
  }

  readonly showProgress = ({ phase, done, total }: Progress): void => {
    if (!this.settings.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + redrawMilliseconds;
    const amount = phase === 'reading' ? `${done} of ${total ?? done} classes` : `${Math.round(done / 1e6)} MB`;
    this.showStatus(`${phase} ${amount}`);
  };

  /** Shows a line on a terminal until something else is printed. */
  showStatus(text: string): void {
    if (!this.settings.stderr.isTTY) return;
    this.settings.stderr.write(`\r\x1b[K${text}`);
    this.showsProgress = true;
  }

  private clearProgress(): void {
    if (this.showsProgress) this.settings.stderr.write('\r\x1b[K');
    this.showsProgress = false;
  }
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
