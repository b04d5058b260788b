// Compares long ranges of bytes in two files.
import { chunkFor, type ByteSource } from '../../storage/files/byte-source.js';
import { thresholds } from '../../storage/files/thresholds.js';

export type Pause = () => Promise<void>;

/**
 * Buffers a source, so that many small reads from front to back need few system calls. The bytes that `read` gives are
 * valid only until the next call.
 */
export function readingAhead(source: ByteSource): ByteSource {
  const chunk = chunkFor(source);
  let [start, end] = [0, 0];
  return {
    size: source.size,
    read: (position, length) => {
      if (length > chunk.length || position + length > source.size) return source.read(position, length);
      if (position < start || position + length > end) {
        start = position;
        end = start + source.read(start, Math.min(chunk.length, source.size - start), chunk).length;
      }
      return chunk.subarray(position - start, position - start + length);
    },
  };
}

export class ByteComparison {
  readonly input: ByteSource;
  readonly result: ByteSource;
  private sincePause = 0;

  constructor(
    input: ByteSource,
    result: ByteSource,
    private readonly pause: Pause,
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
