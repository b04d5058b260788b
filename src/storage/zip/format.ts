// Record layouts from PKWARE's APPNOTE.TXT, section 4.3. Each number is a field's offset, or the record's fixed size.

export const LocalHeader = {
  signature: 0x04034b50,
  versionNeeded: 4,
  flags: 6,
  method: 8,
  modified: 10,
  crc: 14,
  compressedSize: 18,
  uncompressedSize: 22,
  nameLength: 26,
  extraLength: 28,
  size: 30,
} as const;

export const CentralHeader = {
  signature: 0x02014b50,
  versionMadeBy: 4,
  versionNeeded: 6,
  flags: 8,
  method: 10,
  modified: 12,
  crc: 16,
  compressedSize: 20,
  uncompressedSize: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  localOffset: 42,
  size: 46,
} as const;

export type HeaderLayout = typeof LocalHeader | typeof CentralHeader;

export const EndRecord = {
  signature: 0x06054b50,
  disk: 4,
  entriesOnDisk: 8,
  entries: 10,
  directorySize: 12,
  directoryOffset: 16,
  commentLength: 20,
  size: 22,
} as const;

export const Zip64EndRecord = {
  signature: 0x06064b50,
  remainingSize: 4,
  versionMadeBy: 12,
  versionNeeded: 14,
  disk: 16,
  entriesOnDisk: 24,
  entries: 32,
  directorySize: 40,
  directoryOffset: 48,
  size: 56,
} as const;

export const Zip64Locator = { signature: 0x07064b50, recordOffset: 8, disks: 16, size: 20 } as const;

/** A JMOD file is these four bytes followed by a ZIP. */
export const jmodMagic = Buffer.from('JM\x01\x00');

export const dataDescriptorSignature = 0x08074b50;
export const Flag = { encrypted: 0x0001, dataDescriptor: 0x0008, utf8: 0x0800 } as const;
export const Method = { stored: 0, deflated: 8 } as const;

/** A 32-bit field holds this marker when its real value is in the ZIP64 extra field (4.5.3). */
export const inZip64 = 0xffffffff;
export const zip64ExtraId = 0x0001;
export const zip64Version = 45;

export function extraStart(header: Buffer, layout: HeaderLayout): number {
  return layout.size + header.readUInt16LE(layout.nameLength);
}

export function extraOf(header: Buffer, layout: HeaderLayout): Buffer {
  const start = extraStart(header, layout);
  return header.subarray(start, start + header.readUInt16LE(layout.extraLength));
}

/** Where the extra field with this id is, its four header bytes included. */
export function findExtraField(extra: Buffer, id: number): { start: number; end: number } | undefined {
  for (let start = 0; start + 4 <= extra.length;) {
    const end = start + 4 + extra.readUInt16LE(start + 2);
    if (extra.readUInt16LE(start) === id && end <= extra.length) return { start, end };
    start = end;
  }
  return undefined;
}

export const littleEndian = true;

/** For loops over all entries, because reading from a `DataView` is faster than reading from a `Buffer`. */
export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function readUInt64(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

export function writeUInt64(bytes: Buffer, value: number, offset: number): void {
  bytes.writeBigUInt64LE(BigInt(value), offset);
}

/** A date and time as the two MS-DOS words that headers hold, taken in UTC. */
export function dosTimeOf(date: Date): number {
  const year = date.getUTCFullYear() - 1980;
  if (year < 0) return dosTimeOf(new Date(Date.UTC(1980, 0, 1)));
  const day = (Math.min(year, 127) << 9) | ((date.getUTCMonth() + 1) << 5) | date.getUTCDate();
  return day * 0x10000 + ((date.getUTCHours() << 11) | (date.getUTCMinutes() << 5) | (date.getUTCSeconds() >> 1));
}
