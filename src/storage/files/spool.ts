import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { fail } from '../../model/diagnostic.js';
import { readFully, windowOf, writing, type ByteSource } from './byte-source.js';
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
 * deleted as soon as it is open, so that even a crash leaves nothing behind. Both hold the data in blocks of one size,
 * so that a small class costs neither a buffer nor a system call of its own.
 */
export class Spool implements ByteSource {
  size = 0;
  private readonly blockBytes = thresholds.joinedBytes;
  /** The first blocks are in the file, and the others in memory. */
  private blocksInFile = 0;
  private readonly inMemory: Buffer[] = [];
  private lastLoaded: { number: number; readonly block: Buffer } | undefined;
  private descriptor: number | undefined;
  private isKeeping = false;

  /**
   * Stores a copy of the chunks, and gives a source from which to read them back. The chunks are stored contiguously,
   * so the code that produces them must not call `keep` itself.
   */
  keep(chunks: Iterable<Buffer>): ByteSource {
    if (this.isKeeping) fail('internal', 'the spool was given data while it was still storing other data');
    this.isKeeping = true;
    const start = this.size;
    try {
      for (const chunk of chunks) this.append(chunk);
    } finally {
      this.isKeeping = false;
    }
    return windowOf(this, start, this.size - start);
  }

  read(position: number, length: number, into: Buffer = Buffer.allocUnsafe(length)): Buffer {
    for (let done = 0; done < length;) {
      const start = (position + done) % this.blockBytes;
      const block = this.blockAt((position + done - start) / this.blockBytes);
      done += block.copy(into, done, start, Math.min(block.length, start + length - done));
    }
    return into.subarray(0, length);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private append(bytes: Buffer): void {
    for (let done = 0; done < bytes.length;) {
      const start = this.size % this.blockBytes;
      if (start === 0) this.addBlock();
      const copied = bytes.copy(this.inMemory.at(-1) as Buffer, start, done);
      done += copied;
      this.size += copied;
    }
  }

  /** All blocks so far are full. */
  private addBlock(): void {
    const full = this.size < thresholds.spooledInMemoryBytes ? [] : this.inMemory.splice(0);
    for (const block of full) writing(tmpdir(), () => writeFully(this.file(), block));
    this.blocksInFile += full.length;
    this.inMemory.push(full[0] ?? Buffer.allocUnsafe(this.blockBytes));
  }

  private file(): number {
    if (this.descriptor !== undefined) return this.descriptor;
    const path = below(tmpdir(), temporaryName());
    this.descriptor = openSync(path, 'wx+', 0o600);
    rmSync(path);
    return this.descriptor;
  }

  private blockAt(number: number): Buffer {
    if (number >= this.blocksInFile) return this.inMemory[number - this.blocksInFile] as Buffer;
    const loaded = (this.lastLoaded ??= { number: -1, block: Buffer.allocUnsafe(this.blockBytes) });
    if (loaded.number !== number) {
      writing(tmpdir(), () => readFully(this.descriptor ?? -1, loaded.block, number * this.blockBytes));
      loaded.number = number;
    }
    return loaded.block;
  }
}
