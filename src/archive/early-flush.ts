import { fdatasync } from 'node:fs';
import { promisify } from 'node:util';

/** Lets the disk take the start of a large file while the rest is written, so that the last sync has little left to do. */
export class EarlyFlush {
  private running: Promise<void> | undefined;
  private failure: Error | undefined;

  constructor(private readonly descriptor: number) {}

  start(): void {
    this.running ??= promisify(fdatasync)(this.descriptor)
      .catch((error: unknown) => void (this.failure ??= error as Error))
      .finally(() => (this.running = undefined));
  }

  /** To be awaited before the file is closed. */
  async settle(): Promise<void> {
    await this.running;
  }

  /** Linux reports a failed write only once, so the last sync would not repeat it. */
  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }
}
