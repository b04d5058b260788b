// Writes a ZIP again with some entries changed. All else is copied as raw bytes, launch script and gaps included.
import { chunkFor, chunksOf, windowOf, type ByteSource } from '../files/byte-source.js';
import { thresholds } from '../files/thresholds.js';
import type { ZipDirectory } from './directory.js';
import { dataStart, entryEnd } from './entry-data.js';
import {
  CentralHeader,
  EndRecord,
  inZip64,
  littleEndian,
  viewOf,
  writeUInt64,
  Zip64EndRecord,
  Zip64Locator,
  zip64Version,
} from './format.js';
import { newHeaders, patchCentralHeader, patchLocalHeader, type Measures } from './headers.js';
import type { ZipRecord } from './records.js';

/** An entry's content, already compressed by the entry's method. */
export interface PackedData {
  readonly data: ByteSource;
  readonly crc: number;
  readonly size: number;
}

export interface ZipPatch {
  /** `null` drops the entry. */
  readonly replaced: ReadonlyMap<ZipRecord, PackedData | null>;
  readonly added: readonly (PackedData & {
    readonly name: string;
    readonly method: number;
    readonly dosTime: number;
  })[];
}

/** The bytes from the old file position `from` up to the next shift have moved by `by` bytes. */
interface Shift {
  readonly from: number;
  readonly by: number;
}

function measuresOf({ data, crc, size }: PackedData): Measures {
  return { crc, size, compressedSize: data.size };
}

/** Gives the new ZIP in chunks. Buffers are reused, so use or copy each chunk before asking for the next. */
export function* patchZip(source: ByteSource, directory: ZipDirectory, patch: ZipPatch): Generator<Buffer> {
  let position = 0;
  const chunk = chunkFor(source);
  function* emit(...parts: (ByteSource | Buffer)[]): Generator<Buffer> {
    for (const part of parts) {
      position += Buffer.isBuffer(part) ? part.length : part.size;
      if (Buffer.isBuffer(part)) yield part;
      else yield* chunksOf(part, chunk);
    }
  }

  const changed = [...patch.replaced].sort(([a], [b]) => a.start - b.start);
  const shifts: Shift[] = [];
  let copied = 0;
  for (const [record, packed] of changed) {
    yield* emit(windowOf(source, copied, record.start - copied));
    if (packed) {
      const header = source.read(record.start, dataStart(source, record) - record.start);
      yield* emit(patchLocalHeader(header, measuresOf(packed)), packed.data);
    }
    copied = entryEnd(source, record);
    shifts.push({ from: copied, by: position - copied });
  }
  yield* emit(windowOf(source, copied, directory.start - copied));

  const addedHeaders = [];
  for (const entry of patch.added) {
    const { local, central } = newHeaders(entry.name, entry.method, entry.dosTime);
    const measures = measuresOf(entry);
    addedHeaders.push(patchCentralHeader(central, measures, position - directory.base, measures));
    yield* emit(patchLocalHeader(local, measures), entry.data);
  }

  const directoryStart = position;
  for (const headers of centralHeaders(directory, patch.replaced, shiftedOffsets(directory, shifts)))
    yield* emit(headers);
  for (const header of addedHeaders) yield* emit(header);
  const count = directory.records.length - changed.filter(([, packed]) => !packed).length + addedHeaders.length;
  yield* emit(endRecords(source, directory, count, directoryStart, position));
}

/** The new offset of each entry, by its index. */
function shiftedOffsets({ recordsByPosition, base }: ZipDirectory, shifts: readonly Shift[]): Float64Array {
  const offsets = new Float64Array(recordsByPosition.length);
  let [next, by] = [0, 0];
  for (const { index, start } of recordsByPosition) {
    for (let shift; (shift = shifts[next]) && shift.from <= start; next++) by = shift.by;
    offsets[index] = start + by - base;
  }
  return offsets;
}

/** The central headers of the entries that stay. Most need only a new 32-bit offset, and are copied in long runs. */
function* centralHeaders(
  directory: ZipDirectory,
  replaced: ZipPatch['replaced'],
  offsets: Float64Array,
): Generator<Buffer> {
  const { records, headers } = directory;
  const view = viewOf(headers);
  const changed = new Set([...replaced.keys()].map(({ index }) => index));
  const needsMoreThanOffset = ({ index, headerOffset }: ZipRecord): boolean =>
    changed.has(index) ||
    view.getUint32(headerOffset + CentralHeader.localOffset) === inZip64 ||
    (offsets[index] ?? 0) >= thresholds.zip64Bytes;
  const oldHeaders = (first: number, end: number): Buffer =>
    headers.subarray(records[first]?.headerOffset, records[end]?.headerOffset);
  function* moved(start: number, end: number): Generator<Buffer> {
    for (let first = start; first < end; first += thresholds.headersInRun) {
      const runEnd = Math.min(end, first + thresholds.headersInRun);
      yield withOffsets(oldHeaders(first, runEnd), records.slice(first, runEnd), offsets);
    }
  }

  let next = 0;
  for (const record of records.filter(needsMoreThanOffset)) {
    const { index } = record;
    yield* moved(next, index);
    next = index + 1;
    const packed = replaced.get(record);
    if (packed === null) continue;
    yield patchCentralHeader(oldHeaders(index, next), record, offsets[index] ?? 0, packed && measuresOf(packed));
  }
  yield* moved(next, records.length);
}

/** A copy of the central headers of neighbouring records, with new offsets. */
function withOffsets(headers: Buffer, run: readonly ZipRecord[], offsets: Float64Array): Buffer {
  const copy = Buffer.from(headers);
  const view = viewOf(copy);
  const field = CentralHeader.localOffset - (run[0]?.headerOffset ?? 0);
  for (const { headerOffset, index } of run) view.setUint32(headerOffset + field, offsets[index] ?? 0, littleEndian);
  return copy;
}

function endRecords(source: ByteSource, old: ZipDirectory, count: number, start: number, end: number): Buffer {
  const [size, offset] = [end - start, start - old.base];
  const record = Buffer.from(source.read(old.endRecordStart, source.size - old.endRecordStart));
  for (const field of [EndRecord.entriesOnDisk, EndRecord.entries]) {
    if (!old.zip64 || record.readUInt16LE(field) !== 0xffff) record.writeUInt16LE(Math.min(count, 0xffff), field);
  }
  for (const [field, value] of [
    [EndRecord.directorySize, size],
    [EndRecord.directoryOffset, offset],
  ] as const) {
    if (record.readUInt32LE(field) !== inZip64) record.writeUInt32LE(Math.min(value, inZip64), field);
  }
  if (!old.zip64 && count < thresholds.zip64Entries && Math.max(size, offset) < thresholds.zip64Bytes) return record;

  const zip64 = old.zip64
    ? Buffer.from(source.read(old.zip64.start, old.endRecordStart - old.zip64.start))
    : newZip64Records();
  writeUInt64(zip64, count, Zip64EndRecord.entriesOnDisk);
  writeUInt64(zip64, count, Zip64EndRecord.entries);
  writeUInt64(zip64, size, Zip64EndRecord.directorySize);
  writeUInt64(zip64, offset, Zip64EndRecord.directoryOffset);
  // A new locator gets an absolute offset, because the JDK expects that even if all other offsets are relative.
  writeUInt64(zip64, end - (old.zip64?.base ?? 0), zip64.length - Zip64Locator.size + Zip64Locator.recordOffset);
  return Buffer.concat([zip64, record]);
}

function newZip64Records(): Buffer {
  const records = Buffer.alloc(Zip64EndRecord.size + Zip64Locator.size);
  records.writeUInt32LE(Zip64EndRecord.signature, 0);
  writeUInt64(records, Zip64EndRecord.size - Zip64EndRecord.versionMadeBy, Zip64EndRecord.remainingSize);
  records.writeUInt16LE(zip64Version, Zip64EndRecord.versionMadeBy);
  records.writeUInt16LE(zip64Version, Zip64EndRecord.versionNeeded);
  records.writeUInt32LE(Zip64Locator.signature, Zip64EndRecord.size);
  records.writeUInt32LE(1, Zip64EndRecord.size + Zip64Locator.disks);
  return records;
}
