// Compares the central directory and the end records of a written archive with its entries, and with the input's.
import type { ByteSource } from '../archive/byte-source.js';
import type { ZipContainer } from '../archive/container.js';
import type { Trailer, ZipDirectory } from '../archive/zip-directory.js';
import {
  CentralHeader,
  EndRecord,
  extraStart,
  Flag,
  inZip64,
  LocalHeader,
  readUInt64,
  Zip64EndRecord,
  Zip64Locator,
  type HeaderLayout,
} from '../archive/zip-format.js';
import { headerLength, readRecords, type ZipRecord } from '../archive/zip-records.js';
import type { ExpectedContainer } from './expected.js';
import { failCheck } from './mismatch.js';
import type { StoredEntries } from './stored-entries.js';
import { keepsHeader } from './stored-headers.js';

const littleEndian = true;

export function checkDirectory(
  original: ZipContainer,
  expected: ExpectedContainer,
  { starts, replaced, added }: StoredEntries,
  result: ByteSource,
  trailer: Trailer,
): void {
  const { records, headers: old, base } = original.directory;
  // A copy of our own, because the loop below writes to it.
  const headers = result.read(trailer.start, trailer.size, Buffer.allocUnsafe(trailer.size));
  const view = new DataView(headers.buffer, headers.byteOffset, headers.length);
  let at = 0;
  /** Takes the next header, which must describe `entry`. */
  const takeHeader = (entry: ZipRecord, label: string): Buffer => {
    if (at + CentralHeader.size > headers.length) failCheck('it is missing from the central directory', label);
    const header = headers.subarray(at, (at += headerLength(headers, at)));
    const [found] = readRecords(header, base);
    const field = (['start', 'crc', 'size', 'compressedSize'] as const).find((key) => found?.[key] !== entry[key]);
    if (field) failCheck(`its two headers disagree on \`${field}\``, label);
    return header;
  };

  // Most headers differ from the input's only in their offset. With the old offset put back, many are compared at once.
  let run = { inInput: 0, inResult: 0 };
  const checkRunUpTo = (end: number): void => {
    if (!old.subarray(run.inInput, end).equals(headers.subarray(run.inResult, at)))
      failCheck('the central directory has changed for an untouched entry', original.label);
  };
  for (const record of records) {
    const start = starts[record.index] ?? 0;
    const oldEnd = records[record.index + 1]?.headerOffset ?? old.length;
    const offsetAt = at + CentralHeader.localOffset;
    const onlyMoves =
      !expected.replaced.has(record) &&
      offsetAt + 4 <= headers.length &&
      start - base < inZip64 &&
      view.getUint32(offsetAt, littleEndian) === start - base;
    if (onlyMoves) {
      view.setUint32(offsetAt, record.start - base, littleEndian);
      at += oldEnd - record.headerOffset;
      continue;
    }
    checkRunUpTo(record.headerOffset);
    if (expected.replaced.get(record) !== null) {
      const label = original.labelOf(record);
      const entry = replaced.get(record) ?? { ...record, start };
      const header = takeHeader(entry, label);
      const agreesOnDescriptor = !((header.readUInt16LE(CentralHeader.flags) ^ entry.flags) & Flag.dataDescriptor);
      if (!agreesOnDescriptor || !keepsHeader(old.subarray(record.headerOffset, oldEnd), header, CentralHeader))
        failCheck('its central header has changed', label);
    }
    run = { inInput: oldEnd, inResult: at };
  }
  checkRunUpTo(old.length);

  for (const entry of added) {
    const header = takeHeader(entry, entry.label);
    if (!sharedPartOf(header, CentralHeader).equals(sharedPartOf(entry.header, LocalHeader)))
      failCheck('its two headers disagree on the flags, method, time or name', entry.label);
  }
  if (at !== headers.length) failCheck('the central directory has entries that were not planned', original.label);

  const removed = [...expected.replaced.values()].filter((next) => next === null).length;
  if (!hasSoundEnd(original, result, trailer, records.length - removed + added.length))
    failCheck('the end record does not describe the central directory, or its comment has changed', original.label);
}

/** From the flags to the time, and the name. */
function sharedPartOf(header: Buffer, layout: HeaderLayout): Buffer {
  const name = header.subarray(layout.size, extraStart(header, layout));
  return Buffer.concat([header.subarray(layout.flags, layout.crc), name]);
}

function hasSoundEnd(
  { source, directory }: ZipContainer,
  result: ByteSource,
  trailer: Trailer,
  count: number,
): boolean {
  const { start, size, base, zip64, endRecordStart } = trailer;
  const old = source.read(directory.endRecordStart, source.size - directory.endRecordStart);
  const record = result.read(endRecordStart, result.size - endRecordStart);
  const keeps = (from: number, to?: number): boolean => old.subarray(from, to).equals(record.subarray(from, to));
  // With ZIP64 records, a field may hold its highest value in place of the true one.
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
