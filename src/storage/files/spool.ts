import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { fail } from '../../model/diagnostic.js';
import { bufferSource, readFully, windowOf, writing, type ByteSource } from './byte-source.js';
import { below } from './paths.js';
import { thresholds } from './thresholds.js';

export function temporaryName(): string {
  return `.reannotate-${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`;
}

export function writeFully(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, thresholds.systemCallBytes));
}

/**
 * Holds data that waits to be written: at first in memory, and beyond a threshold in a temporary file. The file is
 * deleted as soon as it is open, so that even a crash leaves nothing behind.
 */
export class Spool {
  private inMemory = 0;
  private descriptor: number | undefined;
  private fileSize = 0;
  private isKeeping = false;

  /**
   * Stores a copy of the chunks, and gives a source from which to read them back. The chunks are stored contiguously,
   * so the code that produces them must not call `keep` itself.
   */
  keep(chunks: Iterable<Buffer>): ByteSource {
    if (this.isKeeping) fail('internal', 'the spool was given data while it was still storing other data');
    this.isKeeping = true;
    try {
      return this.store(chunks);
    } finally {
      this.isKeeping = false;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private store(chunks: Iterable<Buffer>): ByteSource {
    const held: Buffer[] = [];
    const start = this.fileSize;
    for (const chunk of chunks) {
      if (this.inMemory + chunk.length <= thresholds.spooledInMemoryBytes && this.fileSize === start) {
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
