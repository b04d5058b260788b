// Reads the headers of single ZIP entries, to compare them with each other and with the input's.
import type { ByteSource } from '../../storage/files/byte-source.js';
import {
  extraOf,
  extraStart,
  findExtraField,
  Flag,
  LocalHeader,
  zip64ExtraId,
  zip64Version,
  type HeaderLayout,
} from '../../storage/zip/format.js';
import { zip64Values, type ZipRecord } from '../../storage/zip/records.js';

/** An entry as its local header describes it, which is how `ZipInputStream` finds it. */
export interface LocalEntry extends ZipRecord {
  readonly header: Buffer;
}

/** Gives a copy of the local header at `start`, or undefined if there is none. */
export function localHeaderAt(source: ByteSource, start: number): Buffer | undefined {
  const fixed = source.read(start, LocalHeader.size);
  if (fixed.readUInt32LE(0) !== LocalHeader.signature) return undefined;
  return Buffer.from(source.read(start, extraStart(fixed, LocalHeader) + fixed.readUInt16LE(LocalHeader.extraLength)));
}

export function localEntryOf(header: Buffer, start: number): LocalEntry {
  const name = header.toString('utf8', LocalHeader.size, extraStart(header, LocalHeader));
  const widen = zip64Values(extraOf(header, LocalHeader), name);
  const size = widen(header.readUInt32LE(LocalHeader.uncompressedSize));
  const compressedSize = widen(header.readUInt32LE(LocalHeader.compressedSize));
  return {
    header,
    name,
    flags: header.readUInt16LE(LocalHeader.flags),
    method: header.readUInt16LE(LocalHeader.method),
    crc: header.readInt32LE(LocalHeader.crc),
    size,
    compressedSize,
    start,
    end: start + header.length + compressedSize,
    index: 0,
  };
}

/**
 * Whether two headers agree in all that an edit must keep: method, time, name, permissions, comment and extra fields.
 * The CRC, the sizes and the offset may differ, and so may the flag and the fields that say where those are stored.
 */
export function keepsHeader(old: Buffer, next: Buffer, layout: HeaderLayout): boolean {
  const [oldVersion, version] = [old.readUInt16LE(layout.versionNeeded), next.readUInt16LE(layout.versionNeeded)];
  const keepsVersion = version === oldVersion || version === Math.max(oldVersion, zip64Version);
  return keepsVersion && keptPartOf(old, layout).equals(keptPartOf(next, layout));
}

function keptPartOf(header: Buffer, layout: HeaderLayout): Buffer {
  const { start, end } = findExtraField(extraOf(header, layout), zip64ExtraId) ?? { start: 0, end: 0 };
  const at = extraStart(header, layout);
  const kept = end ? Buffer.concat([header.subarray(0, at + start), header.subarray(at + end)]) : Buffer.from(header);
  kept.writeUInt16LE(kept.readUInt16LE(layout.flags) & ~Flag.dataDescriptor, layout.flags);
  kept.writeUInt16LE(0, layout.versionNeeded);
  kept.writeUInt16LE(0, layout.extraLength);
  // The CRC and the two sizes.
  kept.fill(0, layout.crc, layout.nameLength);
  if ('localOffset' in layout) kept.writeUInt32LE(0, layout.localOffset);
  return kept;
}
