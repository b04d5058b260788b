// Writes a ZIP again with some entries changed. All else is copied as raw bytes, launch script and gaps included.
import { chunkFor, chunksOf, readingAhead, windowOf, type ByteSource } from '../files/byte-source.js';
import { thresholds } from '../files/thresholds.js';
import type { ZipDirectory } from './directory.js';
import { dataStart, entryEnd } from './entry-data.js';
import {
  CentralHeader,
  EndRecord,
  inZip64,
  writeUInt64,
  Zip64EndRecord,
  Zip64Locator,
  zip64Version,
} from './format.js';
import { newHeaders, patchCentralHeader, patchLocalHeader, type Measures } from './headers.js';
import type { RecordTable, ZipRecord } from './records.js';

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

function measuresOf({ data, crc, size }: PackedData): Measures {
  return { crc, size, compressedSize: data.size };
}

/** Gives the new ZIP in chunks. Buffers are reused, so use or copy each chunk before asking for the next. */
export function* patchZip(file: ByteSource, directory: ZipDirectory, patch: ZipPatch): Generator<Buffer> {
  const { records } = directory;
  const source = readingAhead(file);
  let position = 0;
  const chunk = chunkFor({ size: Infinity });
  function* emit(...parts: (ByteSource | Buffer)[]): Generator<Buffer> {
    for (const part of parts) {
      position += Buffer.isBuffer(part) ? part.length : part.size;
      if (Buffer.isBuffer(part)) yield part;
      else yield* chunksOf(part, chunk);
    }
  }

  /** The new offset of each entry, by its index. */
  const offsets = new Float64Array(records.count);
  let [copied, placed] = [0, 0];
  /** The untouched bytes up to `end`. The entries that begin there, `end` included, move with them. */
  const copyUpTo = (end: number): ByteSource => {
    for (let index; (index = records.byPosition[placed]) !== undefined; placed++) {
      const start = records.starts[index] ?? 0;
      if (start > end) break;
      offsets[index] = start + position - copied - directory.base;
    }
    return windowOf(source, copied, end - copied);
  };
  let removed = 0;
  for (const record of [...patch.replaced.keys()].sort((a, b) => a.start - b.start)) {
    yield* emit(copyUpTo(record.start));
    const packed = patch.replaced.get(record);
    if (packed) {
      const header = source.read(record.start, dataStart(source, record) - record.start);
      yield* emit(patchLocalHeader(header, measuresOf(packed)), packed.data);
    } else removed++;
    copied = entryEnd(source, record);
  }
  yield* emit(copyUpTo(directory.start));

  const addedHeaders = [];
  for (const entry of patch.added) {
    const { local, central } = newHeaders(entry.name, entry.method, entry.dosTime);
    const measures = measuresOf(entry);
    addedHeaders.push(patchCentralHeader(central, measures, position - directory.base, measures));
    yield* emit(patchLocalHeader(local, measures), entry.data);
  }

  const directoryStart = position;
  for (const headers of centralHeaders(records, patch.replaced, offsets)) yield* emit(headers);
  for (const header of addedHeaders) yield* emit(header);
  const count = records.count - removed + addedHeaders.length;
  yield* emit(endRecords(source, directory, count, directoryStart, position));
}

/** The central headers of the entries that stay. Most need only a new 32-bit offset, and are copied in long runs. */
function* centralHeaders(
  records: RecordTable,
  replaced: ZipPatch['replaced'],
  offsets: Float64Array,
): Generator<Buffer> {
  const changed = new Array<ZipRecord | undefined>(records.count);
  for (const record of replaced.keys()) changed[record.index] = record;
  const needsOnlyOffset = (index: number): boolean =>
    !changed[index] &&
    records.field(index, CentralHeader.localOffset) !== inZip64 &&
    (offsets[index] ?? 0) < thresholds.zip64Bytes;

  for (let first = 0, end = 0; first < records.count; first = end) {
    const limit = Math.min(records.count, first + thresholds.headersInRun);
    while (end < limit && needsOnlyOffset(end)) end++;
    if (end > first) {
      yield withOffsets(records, first, end, offsets);
      continue;
    }
    end++;
    const record = changed[first] ?? records.recordAt(first);
    const packed = replaced.get(record);
    if (packed === null) continue;
    yield patchCentralHeader(records.headersOf(first, end), record, offsets[first] ?? 0, packed && measuresOf(packed));
  }
}

/** A copy of the central headers of neighbouring records, with new offsets. */
function withOffsets(records: RecordTable, first: number, end: number, offsets: Float64Array): Buffer {
  const { headerOffsets } = records;
  const copy = Buffer.from(records.headersOf(first, end));
  const field = CentralHeader.localOffset - (headerOffsets[first] ?? 0);
  for (let index = first; index < end; index++)
    copy.writeUInt32LE(offsets[index] ?? 0, (headerOffsets[index] ?? 0) + field);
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
