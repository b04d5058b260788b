// Reads the central directory of a ZIP file.
import { fail } from '../../model/diagnostic.js';
import { describeBytes, limits } from '../../model/limits.js';
import type { ByteSource } from '../files/byte-source.js';
import {
  CentralHeader,
  dataDescriptorSignature,
  EndRecord,
  LocalHeader,
  readUInt64,
  Zip64EndRecord,
  Zip64Locator,
} from './format.js';
import { RecordTable } from './records.js';

export interface ZipDirectory {
  readonly records: RecordTable;
  readonly start: number;
  /**
   * The file position that the ZIP's offsets count from. If a launch script was put in front without adjusting the
   * offsets, this is the script's length. Otherwise it is 0.
   */
  readonly base: number;
  readonly endRecordStart: number;
  /** The ZIP64 end record. Its `base` is the file position that the offset in the ZIP64 locator counts from. */
  readonly zip64: { readonly start: number; readonly base: number } | undefined;
}

export type Trailer = Omit<ZipDirectory, 'records'> & {
  size: number;
  count: number;
  disk: number;
};

/** Gives undefined if the source is not a ZIP at all. */
export function readZipDirectory(source: ByteSource): ZipDirectory | undefined {
  const trailer = findTrailer(source);
  if (!trailer) return undefined;
  if (trailer.size > limits.bufferedBytes) {
    fail('limit-exceeded', `the central directory is over the limit of ${describeBytes(limits.bufferedBytes)}`);
  }
  const records = new RecordTable(source.read(trailer.start, trailer.size), trailer.base, trailer.start);
  // The JDK ignores the disk number and counts the entries itself, so we accept wrong numbers if no entry is missing.
  const lacksEntries = (): boolean =>
    records.starts.some((start) => signatureAt(source, start) !== LocalHeader.signature);
  if (trailer.disk !== 0 && lacksEntries()) failSplit();
  if (trailer.count !== 0xffff && (records.count - trailer.count) % 0x10000 !== 0 && lacksEntries()) {
    fail(
      'damaged-archive',
      `the end record counts ${trailer.count} entries, but the central directory has ${records.count}`,
    );
  }
  assertNoOverlap(records);
  return { ...trailer, records };
}

/** Finds the end record, and from it the central directory. */
export function findTrailer(source: ByteSource): Trailer | undefined {
  const tailStart = Math.max(0, source.size - EndRecord.size - 0xffff);
  const tail = source.read(tailStart, source.size - tailStart);
  let padded: Trailer | undefined;
  let sawEndRecord = false;
  // Each match must be checked: the end record's signature can also occur in the archive's comment, or in an
  // uncompressed nested archive.
  for (let at = tail.length - EndRecord.size; at >= 0; at--) {
    if (tail[at] !== 0x50 || tail.readUInt32LE(at) !== EndRecord.signature) continue;
    sawEndRecord = true;
    const end = at + EndRecord.size + tail.readUInt16LE(at + EndRecord.commentLength);
    const trailer =
      end <= tail.length ? readTrailer(source, tail.subarray(at), tailStart + at, end === tail.length) : undefined;
    if (!trailer || isInsideAnEntry(source, trailer)) continue;
    if (end === tail.length) return trailer;
    if (trailer.size > 0) padded ??= trailer;
  }
  if (padded) return padded;
  if (signatureAt(source, 0) === dataDescriptorSignature) failSplit();
  if (signatureAt(source, 0) === LocalHeader.signature || (sawEndRecord && tail.includes('PK\x01\x02'))) {
    fail('damaged-archive', 'the archive has no sound central directory: it is truncated or damaged');
  }
  return undefined;
}

/**
 * Whether this end record belongs to a nested archive. We find such a record when the outer archive is truncated and
 * has lost its own end record.
 */
function isInsideAnEntry(source: ByteSource, { base, endRecordStart }: Trailer): boolean {
  if (base < LocalHeader.size) return false;
  const searchStart = Math.max(0, base - 4096);
  const before = source.read(searchStart, base - searchStart);
  const at = before.lastIndexOf('PK\x03\x04');
  if (at < 0 || at + LocalHeader.size > before.length) return false;
  const lengths = before.readUInt16LE(at + LocalHeader.nameLength) + before.readUInt16LE(at + LocalHeader.extraLength);
  return at + LocalHeader.size + lengths === before.length && base < endRecordStart;
}

function readTrailer(
  source: ByteSource,
  record: Buffer,
  endRecordStart: number,
  endsFile: boolean,
): Trailer | undefined {
  const zip64 = findZip64Record(source, endRecordStart);
  const wide = zip64 && source.read(zip64.start, Zip64EndRecord.size);
  const size = wide ? readUInt64(wide, Zip64EndRecord.directorySize) : record.readUInt32LE(EndRecord.directorySize);
  const offset = wide
    ? readUInt64(wide, Zip64EndRecord.directoryOffset)
    : record.readUInt32LE(EndRecord.directoryOffset);
  const count = wide ? readUInt64(wide, Zip64EndRecord.entries) : record.readUInt16LE(EndRecord.entries);
  const start = (zip64?.start ?? endRecordStart) - size;
  const isSound = size === 0 ? count === 0 : signatureAt(source, start) === CentralHeader.signature;
  const disk = wide ? wide.readUInt32LE(Zip64EndRecord.disk) : record.readUInt16LE(EndRecord.disk);
  if (isSound && start >= offset) return { start, size, count, disk, base: start - offset, endRecordStart, zip64 };
  if (disk !== 0 && (isSound || endsFile)) failSplit();
  return undefined;
}

function findZip64Record(source: ByteSource, endRecordStart: number): Trailer['zip64'] {
  const locatorStart = endRecordStart - Zip64Locator.size;
  if (signatureAt(source, locatorStart) !== Zip64Locator.signature) return undefined;
  const declared = readUInt64(source.read(locatorStart, Zip64Locator.size), Zip64Locator.recordOffset);
  const start = [locatorStart - Zip64EndRecord.size, declared].find(
    (at) => at + Zip64EndRecord.size <= locatorStart && signatureAt(source, at) === Zip64EndRecord.signature,
  );
  return start === undefined || start < declared ? undefined : { start, base: start - declared };
}

function signatureAt(source: ByteSource, position: number): number | undefined {
  return position >= 0 && position + 4 <= source.size ? source.read(position, 4).readUInt32LE(0) : undefined;
}

function failSplit(): never {
  return fail('unsupported-archive', 'this is one part of a split archive; join the parts first');
}

/** Overlapping entries are refused, because they let a small ZIP bomb expand to terabytes. */
function assertNoOverlap(records: RecordTable): void {
  const at = records.firstOverlap();
  if (at < 0) return;
  const [name, next] = Array.from(records.byPosition.subarray(at, at + 2), (index) => records.nameAt(index));
  const other = next === undefined ? 'the central directory' : `the entry ${next}`;
  fail('damaged-archive', `the entry ${name ?? ''} overlaps ${other}`);
}
