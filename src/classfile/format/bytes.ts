import { fail } from '../../model/diagnostic.js';

/** The caller has checked that these bytes exist. */
export function u2At(bytes: Buffer, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

export function u4At(bytes: Buffer, at: number): number {
  return ((u2At(bytes, at) << 16) | u2At(bytes, at + 2)) >>> 0;
}

export function failCutShort(at: number): never {
  return fail('damaged-class', `a structure is cut short at byte ${at}`);
}

/** Reads big-endian numbers from a part of a class file, and never past its end. */
export class ByteReader {
  constructor(
    private readonly bytes: Buffer,
    public offset = 0,
    readonly end = bytes.length,
  ) {}

  get atEnd(): boolean {
    return this.offset === this.end;
  }

  u1(): number {
    return this.bytes[this.skip(1)] ?? 0;
  }

  u2(): number {
    return u2At(this.bytes, this.skip(2));
  }

  u4(): number {
    return u4At(this.bytes, this.skip(4));
  }

  slice(length: number): Buffer {
    const start = this.skip(length);
    return this.bytes.subarray(start, this.offset);
  }

  /** Reads a count as a `u2`, then that many items. */
  table<T>(item: () => T): T[] {
    const items = [];
    for (let left = this.u2(); left > 0; left--) items.push(item());
    return items;
  }

  /** Reads a table in which each row is `width` numbers of the type `u2`. */
  rows(width: number): number[][] {
    return this.table(() => Array.from({ length: width }, () => this.u2()));
  }

  /** Moves on by `length` bytes, and returns the offset from before the move. */
  skip(length: number): number {
    const start = this.offset;
    if (length < 0 || start + length > this.end) failCutShort(start);
    this.offset += length;
    return start;
  }
}

export class ByteWriter {
  private buffer: Buffer;
  private length = 0;

  constructor(expectedLength = 64) {
    this.buffer = Buffer.allocUnsafe(expectedLength);
  }

  u1(value: number): this {
    const at = this.reserve(1);
    this.buffer.writeUInt8(value, at);
    return this;
  }

  u2(value: number): this {
    const at = this.reserve(2);
    this.buffer.writeUInt16BE(value, at);
    return this;
  }

  u4(value: number): this {
    const at = this.reserve(4);
    this.buffer.writeUInt32BE(value, at);
    return this;
  }

  bytes(bytes: Uint8Array): this {
    const at = this.reserve(bytes.length);
    this.buffer.set(bytes, at);
    return this;
  }

  range({ bytes, start, end }: { readonly bytes: Buffer; readonly start: number; readonly end: number }): this {
    const at = this.reserve(end - start);
    bytes.copy(this.buffer, at, start, end);
    return this;
  }

  /** Writes the number of items as a `u2`, then each item. `what` names the items in the error for too many. */
  table<T>(items: readonly T[], what: string, write: (item: T) => unknown): this {
    if (items.length > 0xffff)
      fail('class-file-limit', `${items.length} ${what} are over the class file limit of 65535`);
    this.u2(items.length);
    for (const item of items) write(item);
    return this;
  }

  /** Writes a table in which each cell is a `u2`. */
  rows(rows: readonly (readonly number[])[], what = 'rows'): this {
    return this.table(rows, what, (row) => row.map((cell) => this.u2(cell)));
  }

  finish(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = Buffer.allocUnsafe(2 * this.length);
      this.buffer.copy(larger, 0, 0, at);
      this.buffer = larger;
    }
    return at;
  }
}
