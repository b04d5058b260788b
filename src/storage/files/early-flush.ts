import { fdatasync, fsync } from 'node:fs';
import { promisify } from 'node:util';

/** Flushes a file to disk on another thread, so that writing and checking it can go on meanwhile. */
export class EarlyFlush {
  private running: Promise<void> | undefined;
  private last: Promise<void> | undefined;
  private failure: Error | undefined;

  constructor(private readonly descriptor: number) {}

  /** Lets the disk take the start of a large file, so that the last flush has little left to do. */
  start(): void {
    this.running ??= this.flushWith(fdatasync).finally(() => (this.running = undefined));
  }

  /** To be called once the content and the permissions are complete. */
  startLast(): void {
    this.last = this.flushWith(fsync);
  }

  /** To be awaited before the file is closed. */
  async settle(): Promise<void> {
    await Promise.all([this.running, this.last]);
  }

  /** Linux reports a failed write only once, so the last flush would not repeat an earlier one's failure. */
  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }

  private flushWith(sync: typeof fsync | typeof fdatasync): Promise<void> {
    return promisify(sync)(this.descriptor).catch((error: unknown) => void (this.failure ??= error as Error));
  }
}
