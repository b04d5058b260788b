// Writes an archive again with some entries changed. All else is copied as raw bytes, launch script and gaps included.
import { bufferSource, chunkFor, chunksOf, windowOf, type ByteSource } from './byte-source.js';
import { thresholds } from './thresholds.js';
import { dataStart, entryEnd } from './zip-data.js';
import type { ZipDirectory } from './zip-directory.js';
import { headerLength, type ZipRecord } from './zip-records.js';
import {
  CentralHeader,
  EndRecord,
  inZip64,
  writeUInt64,
  Zip64EndRecord,
  Zip64Locator,
  zip64Version,
} from './zip-format.js';
import { newHeaders, patchCentralHeader, patchLocalHeader, type Measures } from './zip-headers.js';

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

/** Gives the new archive in chunks. Buffers are reused, so use or copy each chunk before asking for the next. */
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

  /** Each entry's position in the new archive, by its index. */
  const newStarts = new Float64Array(directory.records.length);
  let copied = 0;
  for (const record of directory.recordsByPosition) {
    newStarts[record.index] = position + record.start - copied;
    const packed = patch.replaced.get(record);
    if (packed === undefined) continue;
    yield* emit(windowOf(source, copied, record.start - copied));
    const start = dataStart(source, record);
    if (packed)
      yield* emit(patchLocalHeader(source.read(record.start, start - record.start), measuresOf(packed)), packed.data);
    copied = entryEnd(source, record);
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
  let count = addedHeaders.length;
  // Most headers need only a new offset. Those are patched in a copy, and written many at a time.
  const { headers } = directory;
  let run: ZipRecord[] = [];
  const offsetOf = (record: ZipRecord): number => (newStarts[record.index] ?? 0) - directory.base;
  for (const record of directory.records) {
    const packed = patch.replaced.get(record);
    const { headerOffset } = record;
    if (packed !== null) count++;
    const onlyMoves =
      packed === undefined &&
      offsetOf(record) < thresholds.zip64Bytes &&
      headers.readUInt32LE(headerOffset + CentralHeader.localOffset) !== inZip64;
    if (onlyMoves && run.push(record) < thresholds.headersInRun) continue;
    yield* emit(movedHeaders(headers, run, offsetOf));
    run = [];
    if (onlyMoves || packed === null) continue;
    const old = headers.subarray(headerOffset, headerOffset + headerLength(headers, headerOffset));
    yield* emit(patchCentralHeader(old, record, offsetOf(record), packed && measuresOf(packed)));
  }
  yield* emit(movedHeaders(headers, run, offsetOf), ...addedHeaders);
  yield* emit(bufferSource(endRecords(source, directory, count, directoryStart, position)));
}

/** A copy of the central headers of neighbouring records, with new offsets. */
function movedHeaders(headers: Buffer, run: readonly ZipRecord[], offsetOf: (record: ZipRecord) => number): Buffer {
  const [start = 0, last] = [run[0]?.headerOffset, run.at(-1)?.headerOffset];
  const copy = Buffer.from(headers.subarray(start, last === undefined ? start : last + headerLength(headers, last)));
  for (const record of run)
    copy.writeUInt32LE(offsetOf(record), record.headerOffset - start + CentralHeader.localOffset);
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
  // The JDK takes the locator's offset as absolute even where all others are relative, so a new one is absolute.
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
