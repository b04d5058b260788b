import { closeSync, fstatSync, openSync, readSync, statSync, type BigIntStats } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { fail, ReannotateError, type ErrorCode } from '../../model/diagnostic.js';
import { thresholds } from './thresholds.js';

/** Bytes that are read by position, so that an archive never has to be in memory. */
export interface ByteSource {
  readonly size: number;
  /** Gives exactly `length` bytes. They are put into the buffer `into`, if the caller passes one. */
  readonly read: (position: number, length: number, into?: Buffer) => Buffer;
}

export function bufferSource(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    size: buffer.length,
    read: (position, length, into) => {
      checkRange(position, length, buffer.length);
      const part = buffer.subarray(position, position + length);
      return into ? into.subarray(0, part.copy(into)) : part;
    },
  };
}

export function windowOf(source: ByteSource, start: number, size: number): ByteSource {
  return new Window(source, start, size);
}

/** A class and not a closure, because a patch holds one for each changed entry. */
class Window implements ByteSource {
  constructor(
    private readonly source: ByteSource,
    private readonly start: number,
    readonly size: number,
  ) {}

  read(position: number, length: number, into?: Buffer): Buffer {
    checkRange(position, length, this.size);
    return this.source.read(this.start + position, length, into);
  }
}

/** Reads a source in chunks. All chunks share one buffer, so use or copy each before asking for the next. */
export function* chunksOf(source: ByteSource, chunk = chunkFor(source)): Generator<Buffer> {
  for (let position = 0; position < source.size; position += chunk.length) {
    yield source.read(position, Math.min(chunk.length, source.size - position), chunk);
  }
}

export function chunkFor({ size }: Pick<ByteSource, 'size'>): Buffer {
  return Buffer.allocUnsafe(Math.min(size, thresholds.chunkBytes));
}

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

function checkRange(position: number, length: number, size: number): void {
  if (position < 0 || length < 0 || position + length > size) {
    fail(
      'damaged-archive',
      `a header points at bytes ${position} to ${position + length}, outside the ${size} there are`,
    );
  }
}

export class FileSource implements ByteSource {
  readonly size: number;
  readonly read: ByteSource['read'];
  readonly stats: BigIntStats;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    this.descriptor = reading(path, () => openSync(path, 'r'));
    this.stats = fstatSync(this.descriptor, { bigint: true });
    this.size = Number(this.stats.size);
    this.read = descriptorSource(this.descriptor, this.size, path).read;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** The first `size` bytes of a file that is open already. `path` names the file in messages. */
export function descriptorSource(descriptor: number, size: number, path: string): ByteSource {
  return {
    size,
    read: (position, length, into) => {
      checkRange(position, length, size);
      const buffer = into?.subarray(0, length) ?? Buffer.allocUnsafe(length);
      if (!reading(path, () => readFully(descriptor, buffer, position))) failChanged(path);
      return buffer;
    },
  };
}

export function readFully(descriptor: number, into: Buffer, position: number): boolean {
  for (let done = 0; done < into.length;) {
    const length = Math.min(into.length - done, thresholds.systemCallBytes);
    const count = readSync(descriptor, into, done, length, position + done);
    if (count === 0) return false;
    done += count;
  }
  return true;
}

export function assertUnchanged(path: string, before: BigIntStats): void {
  const now = reading(path, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
  const keys = ['dev', 'ino', 'size', 'mtimeNs', 'ctimeNs'] as const;
  if (!now || keys.some((key) => now[key] !== before[key])) failChanged(path);
}

function failChanged(path: string): never {
  return fail('input-changed', 'the file changed while it was being read; run again once nothing else writes it', {
    source: path,
  });
}

export function reading<T>(path: string, work: () => T): T {
  return withSystemErrors('unreadable-input', 'cannot read', path, work);
}

export function writing<T>(path: string, work: () => T): T {
  return withSystemErrors('write-failed', 'cannot write', path, work);
}

export function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

function withSystemErrors<T>(code: ErrorCode, what: string, source: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof ReannotateError || !(error instanceof Error) || !('code' in error)) throw error;
    const [name, meaning] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
    const reason = meaning ? `${meaning} (${name ?? ''})` : error.message;
    return fail(code, `${what}: ${reason}`, { source }, { cause: error });
  }
}
