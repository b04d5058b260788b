// Tells a JAR behind a launch script or launcher from a JAR that only lies inside another format, such as a tar. Both
// are a ZIP with other bytes in front. But an edit changes the ZIP's length, and that ruins a format that records it.
import type { ByteSource } from './byte-source.js';
import type { ZipDirectory } from './zip-directory.js';
import { EndRecord } from './zip-format.js';

const tarBlock = 512;
/** Enough for the signature of an ISO image, which comes latest. */
const headBytes = 64 << 10;
/** Of a longer one, the end is searched. */
const longestScript = 16 << 20;

/** Formats that hold files, each with how it begins when read as ISO 8859-1. */
const signatures: readonly (readonly [name: string, ...starts: string[]])[] = [
  ['a Debian package', '!<arch>\ndebian-binary'],
  ['an ar archive', '!<arch>\n'],
  ['a cpio archive', '070701', '070702', '070707', '\xc7\x71', '\x71\xc7'],
  ['an RPM package', '\xed\xab\xee\xdb'],
  ['a gzip file', '\x1f\x8b\x08'],
  ['a bzip2 file', 'BZh'],
  ['an xz file', '\xfd7zXZ\x00'],
  ['a Zstandard file', '\x28\xb5\x2f\xfd'],
  ['an LZ4 file', '\x04\x22\x4d\x18'],
  ['a 7z archive', '7z\xbc\xaf\x27\x1c'],
  ['a RAR archive', 'Rar!\x1a\x07'],
  ['a xar archive', 'xar!'],
  ['a cabinet file', 'MSCF'],
  ['a SquashFS image', 'hsqs'],
];
/** Windows, ELF and Mach-O. */
const programStarts = ['MZ', '\x7fELF', '\xcf\xfa\xed\xfe', '\xce\xfa\xed\xfe'];

/** What to tell a user about a file of this format. */
export function adviceToUnpack(format: string): string {
  return `this is ${format}, and a JAR inside it cannot be read or edited there; unpack it and pass the folder`;
}

/** The name of the file's format, such as "a tar archive", if it is a known one that holds files. */
export function knownFormatOf(source: ByteSource): string | undefined {
  const head = source.read(0, Math.min(source.size, headBytes));
  if (isTarHeader(head.subarray(0, tarBlock))) return 'a tar archive';
  // ECMA-119, 8.1: the first volume descriptor is in sector 16.
  if (head.toString('latin1', 0x8001, 0x8006) === 'CD001') return 'an ISO image';
  return signatures.find(([, ...starts]) => beginsWith(head, starts))?.[0];
}

/** What the file is, if the ZIP that was found near its end is only a member of it. */
export function formatAround(source: ByteSource, { base, endRecordStart }: ZipDirectory): string | undefined {
  // The ZIP starts the file, or its offsets count what is in front of it. Either way, the whole file is the ZIP.
  if (base === 0) return undefined;
  const known = knownFormatOf(source);
  if (known) return known;

  const commentLength = source.read(endRecordStart + EndRecord.commentLength, 2).readUInt16LE(0);
  const end = endRecordStart + EndRecord.size + commentLength;
  const after = source.read(end, source.size - end);
  // A launcher is a whole program with the JAR appended. If more follows, the JAR is one of the program's sections.
  if (beginsWith(source.read(0, 4), programStarts)) return after.length > 0 ? 'a program' : undefined;

  const before = source.read(Math.max(0, base - longestScript), Math.min(base, longestScript));
  const isScript = !before.includes(0);
  const isPadding = isScript && /^[\0\s]*$/.test(after.toString('latin1'));
  // In binary data, only the room for a member's header is searched, since a longer search would find the length by chance.
  const statesIt = statesLength(isScript ? before : before.subarray(-tarBlock), end - base);
  return statesIt || (after.length > 0 && !isPadding) ? 'a file of an unknown format' : undefined;
}

function beginsWith(bytes: Buffer, starts: readonly string[]): boolean {
  return starts.some((start) => bytes.toString('latin1', 0, start.length) === start);
}

/** The oldest tars have no signature. Every header has a checksum in octal, for which that field counts as spaces. */
function isTarHeader(block: Buffer): boolean {
  if (block.length !== tarBlock) return false;
  const [start, end] = [148, 156];
  const sum = block.reduce((total, byte, at) => total + (at >= start && at < end ? 0x20 : byte), 0);
  return parseInt(block.toString('latin1', start, end), 8) === sum;
}

/** Whether `bytes` hold this length, in decimal digits or as a 32-bit number of either byte order. */
function statesLength(bytes: Buffer, length: number): boolean {
  const binary = Buffer.alloc(4);
  binary.writeUInt32BE(length % 2 ** 32);
  const inDigits = new RegExp(`(?<![\\w.])${length}(?![\\w.])`).test(bytes.toString('latin1'));
  return inDigits || bytes.includes(binary) || bytes.includes(binary.reverse());
}
