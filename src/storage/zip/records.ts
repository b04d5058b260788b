// The headers of a central directory. There can be 400,000 of them, so they stay as bytes, with a few typed arrays to
// find them. A name or a record is decoded when it is asked for.
import { fail } from '../../model/diagnostic.js';
import {
  CentralHeader,
  extraOf,
  findExtraField,
  inZip64,
  littleEndian,
  LocalHeader,
  readUInt64,
  viewOf,
  zip64ExtraId,
} from './format.js';

export interface ZipRecord {
  /**
   * Decoded as UTF-8 for matching and messages. When the entry is written, its name is copied as raw bytes from the
   * header.
   */
  readonly name: string;
  /** The entry's index in the central directory. */
  readonly index: number;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly compressedSize: number;
  readonly size: number;
  /** The file position of the entry's local header. */
  readonly start: number;
  /** Where the next entry or the central directory begins. */
  readonly end: number;
}

export class RecordTable {
  readonly count: number;
  /** Where each header begins in `headers`. One more item marks the end of the last. */
  readonly headerOffsets: Uint32Array;
  /** The `start` of each record. */
  readonly starts: Float64Array;
  /** The indexes of the records, in the order of the file. */
  readonly byPosition: Uint32Array;
  private readonly ends: Float64Array;
  private readonly view: DataView;

  /** Ignores the declared number of entries, because writers without ZIP64 let it wrap around or stop at 65535. */
  constructor(
    readonly headers: Buffer,
    private readonly base: number,
    directoryStart: number,
  ) {
    const view = (this.view = viewOf(headers));
    const offsets = (this.headerOffsets = headerOffsetsIn(view));
    const count = (this.count = offsets.length - 1);
    const starts = (this.starts = new Float64Array(count));
    const byPosition = (this.byPosition = new Uint32Array(count));
    let isOrdered = true;
    for (let index = 0, last = 0; index < count; index++) {
      const start = base + this.wideField(index, CentralHeader.localOffset);
      isOrdered &&= start >= last;
      last = starts[index] = start;
      byPosition[index] = index;
    }
    if (!isOrdered) byPosition.sort((a, b) => (starts[a] ?? 0) - (starts[b] ?? 0) || a - b);
    const ends = (this.ends = new Float64Array(count));
    for (let at = count - 1, end = directoryStart; at >= 0; at--) {
      const index = byPosition[at] ?? 0;
      ends[index] = end;
      end = starts[index] ?? 0;
    }
  }

  /** Where the first entry begins in the file, if there is one. */
  get firstStart(): number | undefined {
    return this.starts[this.byPosition[0] ?? 0];
  }

  nameAt(index: number): string {
    return nameIn(this.headers, this.view, this.headerOffsets[index] ?? 0);
  }

  /** `suffix` is ASCII. */
  nameEndsWith(index: number, suffix: string): boolean {
    const offset = this.headerOffsets[index] ?? 0;
    const length = this.view.getUint16(offset + CentralHeader.nameLength, littleEndian);
    const start = offset + CentralHeader.size + length - suffix.length;
    for (let at = 0; at < suffix.length; at++) if (this.headers[start + at] !== suffix.charCodeAt(at)) return false;
    return length >= suffix.length;
  }

  /** A new object for each call. */
  recordAt(index: number): ZipRecord {
    return readRecord(this.headers, this.view, this.headerOffsets[index] ?? 0, this.base, index, this.ends[index] ?? 0);
  }

  /** The headers of the records from `first` up to, but not including, `end`. */
  headersOf(first: number, end: number): Buffer {
    return this.headers.subarray(this.headerOffsets[first], this.headerOffsets[end]);
  }

  /** A 32-bit field of a header, as it is stored. */
  field(index: number, field: number): number {
    return this.view.getUint32((this.headerOffsets[index] ?? 0) + field, littleEndian);
  }

  /** Where `byPosition` has the first record whose data reaches into what follows it in the file, or -1. */
  firstOverlap(): number {
    return this.byPosition.findIndex(
      (index) =>
        (this.starts[index] ?? 0) + LocalHeader.size + this.wideField(index, CentralHeader.compressedSize) >
        (this.ends[index] ?? 0),
    );
  }

  /** Decodes the whole record if any of its fields is in ZIP64 form, so that a damaged one is noticed at once. */
  private wideField(
    index: number,
    field: typeof CentralHeader.localOffset | typeof CentralHeader.compressedSize,
  ): number {
    const value = this.field(index, field);
    if (value !== inZip64 && this.field(index, CentralHeader.uncompressedSize) !== inZip64) return value;
    const record = readRecord(this.headers, this.view, this.headerOffsets[index] ?? 0);
    return field === CentralHeader.localOffset ? record.start : record.compressedSize;
  }
}

function headerOffsetsIn(view: DataView): Uint32Array {
  const { byteLength } = view;
  const offsets = new Uint32Array(Math.floor(byteLength / CentralHeader.size) + 1);
  let count = 0;
  for (let offset = 0, next; offset < byteLength; offset = next) {
    if (offset + CentralHeader.size > byteLength || view.getUint32(offset, littleEndian) !== CentralHeader.signature)
      failUnsound(offset);
    next = offset + headerLength(view, offset);
    if (next > byteLength) failUnsound(offset);
    offsets[++count] = next;
  }
  return offsets.slice(0, count + 1);
}

function nameIn(headers: Buffer, view: DataView, offset: number): string {
  const start = offset + CentralHeader.size;
  return headers.toString('utf8', start, start + view.getUint16(offset + CentralHeader.nameLength, littleEndian));
}

/** Decodes the central header at `offset`. `view` is a view of `headers`. */
export function readRecord(headers: Buffer, view: DataView, offset: number, base = 0, index = 0, end = 0): ZipRecord {
  const name = nameIn(headers, view, offset);
  let size = view.getUint32(offset + CentralHeader.uncompressedSize, littleEndian);
  let compressedSize = view.getUint32(offset + CentralHeader.compressedSize, littleEndian);
  let localOffset = view.getUint32(offset + CentralHeader.localOffset, littleEndian);
  if (size === inZip64 || compressedSize === inZip64 || localOffset === inZip64) {
    const widen = zip64Values(extraOf(headers.subarray(offset), CentralHeader), name);
    [size, compressedSize, localOffset] = [widen(size), widen(compressedSize), widen(localOffset)];
  }
  return {
    name,
    index,
    flags: view.getUint16(offset + CentralHeader.flags, littleEndian),
    method: view.getUint16(offset + CentralHeader.method, littleEndian),
    // Read as signed, because V8 stores a signed 32-bit integer inline, but allocates an object for a larger number.
    crc: view.getInt32(offset + CentralHeader.crc, littleEndian),
    compressedSize,
    size,
    start: base + localOffset,
    end,
  };
}

export function headerLength(view: DataView, offset: number): number {
  return (
    CentralHeader.size +
    view.getUint16(offset + CentralHeader.nameLength, littleEndian) +
    view.getUint16(offset + CentralHeader.extraLength, littleEndian) +
    view.getUint16(offset + CentralHeader.commentLength, littleEndian)
  );
}

/** The result replaces each `inZip64` marker with the next value of the ZIP64 extra field (APPNOTE 4.5.3). */
export function zip64Values(extra: Buffer, name: string): (value: number) => number {
  const field = findExtraField(extra, zip64ExtraId);
  let at = (field?.start ?? 0) + 4;
  return (value) => {
    if (value !== inZip64) return value;
    if (!field || at + 8 > field.end) fail('damaged-archive', `the ZIP64 field of ${name} is missing or too short`);
    at += 8;
    return readUInt64(extra, at - 8);
  };
}

function failUnsound(offset: number): never {
  return fail('damaged-archive', `the central directory has no sound header at its byte ${offset}`);
}
