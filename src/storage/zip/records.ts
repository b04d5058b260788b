// Reads the headers of a central directory. There can be 400,000 of them, and reading them is most of the work of a
// small edit. So all ASCII names are cut from one string instead of being decoded one by one.
import { fail } from '../../model/diagnostic.js';
import { CentralHeader, findExtraField, inZip64, littleEndian, readUInt64, viewOf, zip64ExtraId } from './format.js';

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
  /** The offset of the entry's header in `ZipDirectory.headers`. */
  readonly headerOffset: number;
  /** The file position of the entry's local header. */
  readonly start: number;
  /** Where the next entry or the central directory begins. */
  end: number;
}

const beyondAscii = /[\x80-\xff]/;

/** Ignores the declared number of entries, because writers without ZIP64 let it wrap around or stop at 65535. */
export function readRecords(headers: Buffer, base: number): ZipRecord[] {
  const view = viewOf(headers);
  const text = headers.toString('latin1');
  const records: ZipRecord[] = [];
  for (let offset = 0, next; offset < headers.length; offset = next) {
    const nameStart = offset + CentralHeader.size;
    if (nameStart > headers.length || view.getUint32(offset, littleEndian) !== CentralHeader.signature)
      failUnsound(offset);
    const nameEnd = nameStart + view.getUint16(offset + CentralHeader.nameLength, littleEndian);
    const extraEnd = nameEnd + view.getUint16(offset + CentralHeader.extraLength, littleEndian);
    next = extraEnd + view.getUint16(offset + CentralHeader.commentLength, littleEndian);
    if (next > headers.length) failUnsound(offset);

    let name = text.slice(nameStart, nameEnd);
    if (beyondAscii.test(name)) name = headers.toString('utf8', nameStart, nameEnd);
    let size = view.getUint32(offset + CentralHeader.uncompressedSize, littleEndian);
    let compressedSize = view.getUint32(offset + CentralHeader.compressedSize, littleEndian);
    let localOffset = view.getUint32(offset + CentralHeader.localOffset, littleEndian);
    if (size === inZip64 || compressedSize === inZip64 || localOffset === inZip64) {
      const widen = zip64Values(headers.subarray(nameEnd, extraEnd), name);
      [size, compressedSize, localOffset] = [widen(size), widen(compressedSize), widen(localOffset)];
    }
    records.push({
      name,
      index: records.length,
      flags: view.getUint16(offset + CentralHeader.flags, littleEndian),
      method: view.getUint16(offset + CentralHeader.method, littleEndian),
      // Read as signed, because V8 stores a signed 32-bit integer inline, but allocates an object for a larger number.
      crc: view.getInt32(offset + CentralHeader.crc, littleEndian),
      compressedSize,
      size,
      headerOffset: offset,
      start: base + localOffset,
      end: 0,
    });
  }
  return records;
}

export function headerLength(headers: Buffer, offset: number): number {
  return (
    CentralHeader.size +
    headers.readUInt16LE(offset + CentralHeader.nameLength) +
    headers.readUInt16LE(offset + CentralHeader.extraLength) +
    headers.readUInt16LE(offset + CentralHeader.commentLength)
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
