// Compares the central directory and end records of a written ZIP with its local headers, and with the input ZIP.
import type { ZipArchive } from '../../storage/archive/archive.js';
import { readingAhead, windowOf, type ByteSource } from '../../storage/files/byte-source.js';
import { thresholds } from '../../storage/files/thresholds.js';
import type { Trailer, ZipDirectory } from '../../storage/zip/directory.js';
import {
  CentralHeader,
  EndRecord,
  extraStart,
  Flag,
  inZip64,
  littleEndian,
  LocalHeader,
  readUInt64,
  viewOf,
  Zip64EndRecord,
  Zip64Locator,
  type HeaderLayout,
} from '../../storage/zip/format.js';
import { headerLength, readRecord, type RecordTable, type ZipRecord } from '../../storage/zip/records.js';
import type { ExpectedArchive } from './expected.js';
import { failCheck } from './mismatch.js';
import type { Pause } from './same-bytes.js';
import type { StoredEntries } from './stored-entries.js';
import { keepsHeader } from './stored-headers.js';

const measuredFields = ['start', 'crc', 'size', 'compressedSize'] as const;

export async function checkDirectory(
  original: ZipArchive,
  expected: ExpectedArchive,
  { starts, replaced, added }: StoredEntries,
  result: ByteSource,
  trailer: Trailer,
  pause: Pause,
): Promise<void> {
  const { directory } = original;
  const { records } = directory;
  const headers = readingAhead(windowOf(result, trailer.start, trailer.size));
  let at = 0;
  /** Takes the next header, which must describe `entry`. */
  const takeHeader = (entry: ZipRecord, label: string): Buffer => {
    if (at + CentralHeader.size > headers.size) failCheck('it is missing from the central directory', label);
    const header = headers.read(at, headerLength(viewOf(headers.read(at, CentralHeader.size)), 0));
    at += header.length;
    if (header.readUInt32LE(0) !== CentralHeader.signature) failCheck('its central header is damaged', label);
    const found = readRecord(header, viewOf(header), 0, directory.base);
    const field = measuredFields.find((key) => found[key] !== entry[key]);
    if (field) failCheck(`its two headers disagree on \`${field}\``, label);
    return header;
  };
  const checkHeaderOf = (record: ZipRecord): void => {
    const { index } = record;
    const label = original.labelOf(record);
    const entry = replaced.get(record) ?? { ...record, start: starts[index] ?? 0 };
    const header = takeHeader(entry, label);
    const agreesOnDescriptor = !((header.readUInt16LE(CentralHeader.flags) ^ entry.flags) & Flag.dataDescriptor);
    if (!agreesOnDescriptor || !keepsHeader(records.headersOf(index, index + 1), header, CentralHeader))
      failCheck('its central header has changed', label);
  };
  let scratch = Buffer.alloc(0);
  // Most headers differ from the input's only in a 32-bit offset, and those are compared many at a time.
  const checkUntouched = (first: number, end: number): void => {
    const old = records.headersOf(first, end);
    const stored = at + old.length <= headers.size && headers.read(at, old.length);
    if (scratch.length < old.length) scratch = Buffer.allocUnsafe(2 * old.length);
    const wanted = scratch.subarray(0, old.copy(scratch));
    if (stored && putOffsets(wanted, records, first, end, starts, directory.base) && wanted.equals(stored))
      at += old.length;
    else for (let index = first; index < end; index++) checkHeaderOf(records.recordAt(index));
  };

  const changed = [...expected.replaced.keys()].map(({ index = 0 }) => index).sort((a, b) => a - b);
  let next = 0;
  for (const [checked, index] of [...changed, records.count].entries()) {
    if ((checked + 1) % thresholds.entriesBetweenPauses === 0) await pause();
    for (; next < index; next += thresholds.headersInRun)
      checkUntouched(next, Math.min(index, next + thresholds.headersInRun));
    next = index + 1;
    const record = index < records.count && original.entryAt(index);
    // A removed entry has no header.
    if (record && replaced.has(record)) checkHeaderOf(record);
  }

  for (const entry of added) {
    const header = takeHeader(entry, entry.label);
    if (!sharedPartOf(header, CentralHeader).equals(sharedPartOf(entry.header, LocalHeader)))
      failCheck('its two headers disagree on the flags, method, time or name', entry.label);
  }
  if (at !== headers.size) failCheck('the central directory has entries that were not planned', original.label);

  const removed = [...expected.replaced.values()].filter((next) => next === null).length;
  if (!hasSoundEnd(original, result, trailer, records.count - removed + added.length))
    failCheck('the end record does not describe the central directory, or its comment has changed', original.label);
}

/** `headers` are those of the records from `first` to `end`. Writes `starts` into them, unless one is over 32 bits. */
function putOffsets(
  headers: Buffer,
  { headerOffsets }: RecordTable,
  first: number,
  end: number,
  starts: Float64Array,
  base: number,
): boolean {
  const view = viewOf(headers);
  const field = CentralHeader.localOffset - (headerOffsets[first] ?? 0);
  for (let index = first; index < end; index++) {
    const offset = (starts[index] ?? 0) - base;
    if (offset >= inZip64) return false;
    view.setUint32((headerOffsets[index] ?? 0) + field, offset, littleEndian);
  }
  return true;
}

/** The fields that an entry's local and central headers must agree on: flags, method, time and name. */
function sharedPartOf(header: Buffer, layout: HeaderLayout): Buffer {
  const name = header.subarray(layout.size, extraStart(header, layout));
  return Buffer.concat([header.subarray(layout.flags, layout.crc), name]);
}

function hasSoundEnd({ source, directory }: ZipArchive, result: ByteSource, trailer: Trailer, count: number): boolean {
  const { start, size, base, zip64, endRecordStart } = trailer;
  const old = source.read(directory.endRecordStart, source.size - directory.endRecordStart);
  const record = result.read(endRecordStart, result.size - endRecordStart);
  const keeps = (from: number, to?: number): boolean => old.subarray(from, to).equals(record.subarray(from, to));
  // With ZIP64 records, a field may hold its highest possible value instead of the true value.
  const states = (field: number, width: number, value: number): boolean =>
    [value, zip64 && 256 ** width - 1].includes(record.readUIntLE(field, width));
  return (
    base === directory.base &&
    keeps(0, EndRecord.entriesOnDisk) &&
    keeps(EndRecord.commentLength) &&
    states(EndRecord.entriesOnDisk, 2, count) &&
    states(EndRecord.entries, 2, count) &&
    states(EndRecord.directorySize, 4, size) &&
    states(EndRecord.directoryOffset, 4, start - base) &&
    (!zip64 || hasSoundZip64End(directory, result, trailer, count))
  );
}

function hasSoundZip64End(old: ZipDirectory, result: ByteSource, trailer: Trailer, count: number): boolean {
  const { start, base } = trailer.zip64 ?? { start: 0, base: NaN };
  const length = old.zip64 ? old.endRecordStart - old.zip64.start : Zip64EndRecord.size + Zip64Locator.size;
  const countOnDisk = readUInt64(result.read(start, Zip64EndRecord.size), Zip64EndRecord.entriesOnDisk);
  return (
    trailer.count === count &&
    countOnDisk === count &&
    start + length === trailer.endRecordStart &&
    base === (old.zip64?.base ?? 0)
  );
}
