import { fdatasync, fsync } from 'node:fs';
import { promisify } from 'node:util';

/** Flushes a file to disk on another thread, while the main thread goes on writing and checking the file. */
export class EarlyFlush {
  private running: Promise<void> | undefined;
  private last: Promise<void> | undefined;
  private failure: Error | undefined;

  constructor(private readonly descriptor: number) {}

  /** Flushes what has been written of a large file so far, so that the last flush has little left to do. */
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

  /** Throws the first failure of any flush. Linux reports a failed write only once, so the last flush may succeed. */
  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }

  private flushWith(sync: typeof fsync | typeof fdatasync): Promise<void> {
    return promisify(sync)(this.descriptor).catch((error: unknown) => void (this.failure ??= error as Error));
  }
}
