// Patches and builds the headers of single entries.
import { fail } from '../../model/diagnostic.js';
import { thresholds } from '../files/thresholds.js';
import {
  CentralHeader,
  extraOf,
  extraStart,
  findExtraField,
  Flag,
  inZip64,
  LocalHeader,
  writeUInt64,
  zip64ExtraId,
  zip64Version,
  type HeaderLayout,
} from './format.js';

export interface Measures {
  readonly crc: number;
  readonly compressedSize: number;
  readonly size: number;
}

/** Writes the new CRC and sizes into the header itself, so that the entry needs no data descriptor. */
export function patchLocalHeader(old: Buffer, measures: Measures): Buffer {
  const header = withMeasures(old, LocalHeader, measures);
  const { size, compressedSize } = measures;
  // A local ZIP64 field holds both sizes or is absent (4.5.3).
  const isWide =
    findExtraField(extraOf(old, LocalHeader), zip64ExtraId) !== undefined ||
    Math.max(size, compressedSize) >= thresholds.zip64Bytes;
  header.writeUInt32LE(isWide ? inZip64 : size, LocalHeader.uncompressedSize);
  header.writeUInt32LE(isWide ? inZip64 : compressedSize, LocalHeader.compressedSize);
  return isWide ? withZip64Field(header, LocalHeader, [size, compressedSize], Infinity) : header;
}

/** `measures` is given for an entry whose content changed. A value that was in the ZIP64 field stays there. */
export function patchCentralHeader(old: Buffer, record: Measures, localOffset: number, measures?: Measures): Buffer {
  const header = measures ? withMeasures(old, CentralHeader, measures) : Buffer.from(old);
  const { size, compressedSize } = measures ?? record;
  const wide: number[] = [];
  let replaced = 0;
  for (const [field, value] of [
    [CentralHeader.uncompressedSize, size],
    [CentralHeader.compressedSize, compressedSize],
    [CentralHeader.localOffset, localOffset],
  ] as const) {
    const wasWide = old.readUInt32LE(field) === inZip64;
    if (wasWide) replaced++;
    const isWide = wasWide || value >= thresholds.zip64Bytes;
    if (isWide) wide.push(value);
    header.writeUInt32LE(isWide ? inZip64 : value, field);
  }
  return wide.length ? withZip64Field(header, CentralHeader, wide, replaced) : header;
}

function withMeasures(old: Buffer, layout: HeaderLayout, { crc }: Measures): Buffer {
  const header = Buffer.from(old);
  header.writeUInt16LE(header.readUInt16LE(layout.flags) & ~Flag.dataDescriptor, layout.flags);
  header.writeUInt32LE(crc >>> 0, layout.crc);
  return header;
}

/** Replaces the first `replaced` values of the ZIP64 extra field with `values`. Creates the field if there is none. */
function withZip64Field(header: Buffer, layout: HeaderLayout, values: readonly number[], replaced: number): Buffer {
  const extra = extraOf(header, layout);
  const old = findExtraField(extra, zip64ExtraId);
  const { start, end } = old ?? { start: 0, end: 0 };
  const kept = old && replaced ? extra.subarray(Math.min(end, start + 4 + 8 * replaced), end) : Buffer.alloc(0);
  const field = Buffer.alloc(4 + 8 * values.length);
  field.writeUInt16LE(zip64ExtraId, 0);
  field.writeUInt16LE(8 * values.length + kept.length, 2);
  values.forEach((value, index) => writeUInt64(field, value, 4 + 8 * index));

  const extraLength = extra.length - (end - start) + field.length + kept.length;
  if (extraLength > 0xffff)
    fail('unsupported-archive', "an entry's extra fields leave no room for the ZIP64 field it needs");
  const at = extraStart(header, layout);
  const patched = Buffer.concat([header.subarray(0, at + start), field, kept, header.subarray(at + end)]);
  patched.writeUInt16LE(extraLength, layout.extraLength);
  if (!old)
    patched.writeUInt16LE(Math.max(zip64Version, header.readUInt16LE(layout.versionNeeded)), layout.versionNeeded);
  return patched;
}

/** The headers of a new entry. `patchLocalHeader` and `patchCentralHeader` fill in the CRC, sizes and offset. */
export function newHeaders(name: string, method: number, dosTime: number): { local: Buffer; central: Buffer } {
  const nameBytes = Buffer.from(name);
  if (nameBytes.length > 0xffff) fail('unsupported-archive', 'the name of a new entry is over 65535 bytes');
  const version = 20;
  const [local, central] = [LocalHeader, CentralHeader].map((layout) => {
    const header = Buffer.concat([Buffer.alloc(layout.size), nameBytes]);
    header.writeUInt32LE(layout.signature, 0);
    header.writeUInt16LE(version, layout.versionNeeded);
    header.writeUInt16LE(Flag.utf8, layout.flags);
    header.writeUInt16LE(method, layout.method);
    header.writeUInt32LE(dosTime, layout.modified);
    header.writeUInt16LE(nameBytes.length, layout.nameLength);
    return header;
  }) as [Buffer, Buffer];
  central.writeUInt16LE(version, CentralHeader.versionMadeBy);
  return { local, central };
}
