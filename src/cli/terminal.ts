// Standard output and error: colour, escaping, buffering and the progress line.
import { once } from 'node:events';
import type { Progress } from '../index.js';

const styles = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;
export type Paint = (style: keyof typeof styles, text: string) => string;

/** Controls and the characters that reorder text: names in an archive can hold them, and a terminal would obey them. */
// eslint-disable-next-line no-control-regex
const unsafe = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** The escapes are valid in JSON and in Java alike. */
export function escapeControls(text: string): string {
  return text.replace(unsafe, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function toJson(value: string | object): string {
  const isPlain = typeof value === 'string' && !/[^ !#-[\]-~]/.test(value);
  return isPlain ? `"${value}"` : escapeControls(JSON.stringify(value));
}

function painterFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && !['', '0', 'false'].includes(FORCE_COLOR);
  if (NO_COLOR || !(isForced || (stream.isTTY && TERM !== 'dumb'))) return (_, text) => text;
  return (style, text) => `\x1b[${styles[style][0]}m${text}\x1b[${styles[style][1]}m`;
}

const quietMilliseconds = 1000;
const redrawMilliseconds = 100;
const bufferedCharacters = 1 << 16;

export class Terminal {
  readonly paint = painterFor(process.stdout);
  readonly paintError = painterFor(process.stderr);
  private pending = '';
  private nextDraw = performance.now() + quietMilliseconds;
  private showsProgress = false;

  /** Gives a promise when the reader has to catch up first. */
  print(text: string): Promise<void> | undefined {
    this.pending += text;
    return this.pending.length >= bufferedCharacters ? this.flush() : undefined;
  }

  printJson(record: object): Promise<void> | undefined {
    return this.print(`${toJson(record)}\n`);
  }

  printError(text: string): void {
    this.clearProgress();
    process.stderr.write(text);
  }

  async flush(): Promise<void> {
    const text = this.pending;
    this.pending = '';
    this.clearProgress();
    // A failed write is handled where the stream's errors are.
    if (text && process.stdout.writable && !process.stdout.write(text))
      await once(process.stdout, 'drain').catch(() => undefined);
  }

  readonly showProgress = ({ phase, done, total }: Progress): void => {
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + redrawMilliseconds;
    const amount = phase === 'reading' ? `${done} of ${total ?? done} classes` : `${Math.round(done / 1e6)} MB`;
    process.stderr.write(`\r\x1b[K${phase} ${amount}`);
    this.showsProgress = true;
  };

  private clearProgress(): void {
    if (this.showsProgress) process.stderr.write('\r\x1b[K');
    this.showsProgress = false;
  }
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
