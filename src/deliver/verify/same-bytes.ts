// Compares long ranges of bytes in two files.
import { readingAhead, type ByteSource } from '../../storage/files/byte-source.js';
import { thresholds } from '../../storage/files/thresholds.js';

export type Pause = () => Promise<void>;

export class ByteComparison {
  readonly input: ByteSource;
  readonly result: ByteSource;
  private sincePause = 0;

  constructor(
    input: ByteSource,
    result: ByteSource,
    readonly pause: Pause,
  ) {
    [this.input, this.result] = [readingAhead(input), readingAhead(result)];
  }

  async areSame(inputStart: number, resultStart: number, length: number): Promise<boolean> {
    if (resultStart + length > this.result.size) return false;
    for (let done = 0; done < length; done += thresholds.chunkBytes) {
      const size = Math.min(thresholds.chunkBytes, length - done);
      if (!this.input.read(inputStart + done, size).equals(this.result.read(resultStart + done, size))) return false;
      if ((this.sincePause += size) < thresholds.bytesBetweenPauses) continue;
      this.sincePause = 0;
      await this.pause();
    }
    return true;
  }
}
