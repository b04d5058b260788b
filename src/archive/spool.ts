import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { bufferSource, readFully, windowOf, writing, type ByteSource } from './byte-source.js';
import { below } from './paths.js';

const memoryBytes = 32 << 20;

export function temporaryName(): string {
  return `.reannotate-${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`;
}

export function writeFully(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 1 << 30));
}

/** Holds what is waiting to be written: in memory at first, then in a file that has no name and so cannot be left behind. */
export class Spool {
  private inMemory = 0;
  private descriptor: number | undefined;
  private fileSize = 0;

  /** Stores a copy of the chunks, and gives a source from which to read them back. */
  keep(chunks: Iterable<Buffer>): ByteSource {
    const held: Buffer[] = [];
    const start = this.fileSize;
    for (const chunk of chunks) {
      if (this.inMemory + chunk.length <= memoryBytes && this.fileSize === start) {
        held.push(Buffer.from(chunk));
        this.inMemory += chunk.length;
        continue;
      }
      for (const early of held) this.inMemory -= early.length;
      for (const part of [...held.splice(0), chunk]) this.append(part);
    }
    if (this.fileSize === start) return bufferSource(held.length === 1 && held[0] ? held[0] : Buffer.concat(held));
    const file: ByteSource = { size: Infinity, read: (position, length, into) => this.read(position, length, into) };
    return windowOf(file, start, this.fileSize - start);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private append(bytes: Buffer): void {
    writing(tmpdir(), () => {
      if (this.descriptor === undefined) {
        const path = below(tmpdir(), temporaryName());
        this.descriptor = openSync(path, 'wx+', 0o600);
        rmSync(path);
      }
      writeFully(this.descriptor, bytes);
    });
    this.fileSize += bytes.length;
  }

  private read(position: number, length: number, into: Buffer = Buffer.allocUnsafe(length)): Buffer {
    const bytes = into.subarray(0, length);
    writing(tmpdir(), () => readFully(this.descriptor ?? -1, bytes, position));
    return bytes;
  }
}
