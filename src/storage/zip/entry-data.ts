// Reads the content of ZIP entries, and verifies its size and CRC.
import { promisify } from 'node:util';
import { constants, crc32, gunzip, inflateRawSync } from 'node:zlib';
import { fail } from '../../model/diagnostic.js';
import { chunksOf, windowOf, type ByteSource } from '../files/byte-source.js';
import { dataDescriptorSignature, Flag, LocalHeader, Method, readUInt64 } from './format.js';
import type { ZipRecord } from './records.js';

const methodNames: Readonly<Record<number, string>> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'XZ',
};

/** The length of the local header at `offset`. Undefined if there is none, or the data would overlap the next entry. */
function localHeaderLength(bytes: Buffer, offset: number, record: ZipRecord): number | undefined {
  if (bytes.readUInt32LE(offset) !== LocalHeader.signature) return undefined;
  const length =
    LocalHeader.size +
    bytes.readUInt16LE(offset + LocalHeader.nameLength) +
    bytes.readUInt16LE(offset + LocalHeader.extraLength);
  return record.start + length + record.compressedSize <= record.end ? length : undefined;
}

export function dataStart(source: ByteSource, record: ZipRecord): number {
  const length = localHeaderLength(source.read(record.start, LocalHeader.size), 0, record);
  if (length === undefined) fail('damaged-archive', 'its local header is missing, or its data overlaps the next entry');
  return record.start + length;
}

const longestDescriptor = 24;

/** Where the entry ends, with its data descriptor if it has one. A gap may follow before the next entry. */
export function entryEnd(source: ByteSource, record: ZipRecord): number {
  const dataEnd = dataStart(source, record) + record.compressedSize;
  // `ZipInputStream` goes by the flag in the local header, which need not agree with the central one.
  const flags = record.flags | source.read(record.start + LocalHeader.flags, 2).readUInt16LE(0);
  if (!(flags & Flag.dataDescriptor)) return dataEnd;
  return dataEnd + descriptorLength(source.read(dataEnd, Math.min(record.end - dataEnd, longestDescriptor)), record);
}

/**
 * The length of the data descriptor at the start of `after`, or 0. A descriptor may have a signature or not, and sizes
 * of 4 or 8 bytes. No flag tells these forms apart (APPNOTE 4.3.9), so we try each against the central header.
 */
function descriptorLength(after: Buffer, { crc, compressedSize, size }: ZipRecord): number {
  for (const skip of [4, 0]) {
    for (const width of [8, 4]) {
      const length = skip + 4 + 2 * width;
      if (length > after.length || (skip && after.readUInt32LE(0) !== dataDescriptorSignature)) continue;
      const read = (at: number): number => (width === 8 ? readUInt64(after, at) : after.readUInt32LE(at));
      if (after.readInt32LE(skip) === crc && read(skip + 4) === compressedSize && read(skip + 4 + width) === size)
        return length;
    }
  }
  // A descriptor that disagrees with the central header can still be recognised by its signature and length.
  const fillsGap = after.length === 16 || after.length === longestDescriptor;
  return fillsGap && after.readUInt32LE(0) === dataDescriptorSignature ? after.length : 0;
}

/** The entry's data, still compressed. Fails if it is encrypted, or if Java cannot read its compression method. */
export function storedData(source: ByteSource, record: ZipRecord): ByteSource {
  const { flags, method, size, compressedSize } = record;
  if (flags & Flag.encrypted) fail('unsupported-archive', 'the entry is encrypted, and no JVM could load it');
  if (method !== Method.stored && method !== Method.deflated) {
    const name = methodNames[method] ? ` (${methodNames[method]})` : '';
    fail(
      'unsupported-archive',
      `the entry has compression method ${method}${name}; Java knows only stored and deflated`,
    );
  }
  if (method === Method.stored && size !== compressedSize) {
    fail('damaged-archive', `the entry is stored in ${compressedSize} bytes but declares ${size}`);
  }
  return windowOf(source, dataStart(source, record), compressedSize);
}

export function readEntry(source: ByteSource, record: ZipRecord): Buffer {
  const stored = storedData(source, record);
  const data = stored.read(0, stored.size);
  const content = record.method === Method.stored ? data : inflate(data, record.size);
  verifyCrc(crc32(content), record);
  return content;
}

export function crcOf(source: ByteSource): number {
  return crcOfAll(chunksOf(source));
}

export function crcOfAll(chunks: Iterable<Buffer>): number {
  let crc = 0;
  for (const chunk of chunks) crc = crc32(chunk, crc);
  return crc;
}

export function verifyCrc(found: number, record: ZipRecord): void {
  const hex = (crc: number): string => (crc >>> 0).toString(16).padStart(8, '0');
  if ((found | 0) !== record.crc) fail('damaged-archive', `its CRC is ${hex(found)} but should be ${hex(record.crc)}`);
}

/** Options that make zlib use a single output buffer, and fail if the data is larger than `size`. */
function boundedBy(size: number): { chunkSize: number; maxOutputLength: number } {
  return { chunkSize: Math.max(size + 1, constants.Z_MIN_CHUNK), maxOutputLength: Math.max(size, 1) };
}

/** Deflate's best possible ratio. A declared size beyond this ratio is false, so we allocate no buffer for it. */
const bestRatio = 1032;

function inflate(data: Buffer, size: number): Buffer {
  let content: Buffer;
  try {
    content = inflateRawSync(data, boundedBy(Math.min(size, bestRatio * data.length)));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') failOversize(size);
    return fail('damaged-archive', `the entry cannot be inflated: ${(error as Error).message}`);
  }
  if (content.length > size) failOversize(size);
  if (content.length < size)
    fail('damaged-archive', `the entry inflates to ${content.length} bytes but declares ${size}`);
  return content;
}

function failOversize(size: number): never {
  return fail('limit-exceeded', `the entry inflates beyond its declared size of ${size} bytes`);
}

const gunzipInPool = promisify(gunzip);
const gzipHeader = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0]);
const gzipTrailerSize = 8;

/**
 * Inflates neighbouring entries in one call, off the main thread, because setting up zlib for each small class would
 * cost more than inflating it. Each entry becomes a member of one gzip stream. A gzip trailer holds the same CRC and
 * size as a ZIP header, so zlib verifies those too.
 *
 * Gives undefined if anything is irregular; `readEntry` then finds and reports the cause. `scratch` must be large
 * enough for all the entries.
 */
export async function inflateTogether(
  source: ByteSource,
  records: readonly ZipRecord[],
  scratch: Buffer,
): Promise<Buffer[] | undefined> {
  const [first, last] = [records[0], records.at(-1)];
  if (!first || !last || records.some(({ method, flags }) => method !== Method.deflated || flags & Flag.encrypted)) {
    return undefined;
  }
  // The gzip stream is built in place, over the ZIP data. It fits because a gzip header and trailer are smaller than a
  // local header.
  const stream = source.read(first.start, last.end - first.start, scratch);
  let [length, total] = [0, 0];
  for (const record of records) {
    const offset = record.start - first.start;
    const headerLength = localHeaderLength(stream, offset, record);
    if (headerLength === undefined) return undefined;
    stream.set(gzipHeader, length);
    length += gzipHeader.length;
    stream.copyWithin(length, offset + headerLength, offset + headerLength + record.compressedSize);
    length += record.compressedSize;
    stream.writeUInt32LE(record.size, stream.writeInt32LE(record.crc, length));
    length += gzipTrailerSize;
    total += record.size;
  }
  const contents = await gunzipInPool(stream.subarray(0, length), boundedBy(total)).catch(() => undefined);
  if (contents?.length !== total) return undefined;
  let end = 0;
  return records.map(({ size }) => contents.subarray(end, (end += size)));
}
