// Tells a JAR with a launch script or launcher in front from a JAR that is packed inside another format, such as a tar.
// Both look like a ZIP with other bytes before it. But an edit changes the ZIP's length, which would corrupt an outer
// format that records that length.
import type { ByteSource } from '../files/byte-source.js';
import type { ZipDirectory } from './directory.js';
import { EndRecord, jmodMagic } from './format.js';

const tarBlock = 512;
/** Enough bytes to include the signature of an ISO image, which lies furthest from the start. */
const headBytes = 64 << 10;
/** If a launch script is longer than this, only its last part is searched. */
const longestScript = 16 << 20;

/** Formats that hold files, each with its possible first bytes, read as ISO 8859-1. */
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
/** The first bytes of Windows, ELF and Mach-O executables. */
const programStarts = ['MZ', '\x7fELF', '\xcf\xfa\xed\xfe', '\xce\xfa\xed\xfe'];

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

/** Describes the outer file, if the ZIP near its end is only a member of that file. Otherwise undefined. */
export function formatAround(source: ByteSource, directory: ZipDirectory): string | undefined {
  const { base, endRecordStart, records } = directory;
  // A ZIP whose offsets include the bytes in front was written for this very file, so it is not a member.
  const mayBeMember = base > 0;
  const start = mayBeMember ? base : (records.firstStart ?? 0);
  if (start === 0 || (start === jmodMagic.length && source.read(0, start).equals(jmodMagic))) return undefined;
  const known = mayBeMember ? knownFormatOf(source) : undefined;
  if (known) return known;

  const commentLength = source.read(endRecordStart + EndRecord.commentLength, 2).readUInt16LE(0);
  const end = endRecordStart + EndRecord.size + commentLength;
  const after = mayBeMember ? source.read(end, source.size - end).toString('latin1') : '';
  // A launcher is a whole program with the JAR appended. If more follows, the JAR is one of the program's sections.
  if (beginsWith(source.read(0, 4), programStarts)) return after ? 'a program that goes on after its JAR' : undefined;

  const before = source.read(Math.max(0, start - longestScript), Math.min(start, longestScript));
  if (before.includes(0)) {
    // Only the last block is searched, where a member's header would be. A longer search would match by chance.
    const isMember = after !== '' || (mayBeMember && recordsLength(before.subarray(-tarBlock), end - start));
    return isMember ? 'a file of an unknown format' : undefined;
  }
  if (/[^\0\s]/.test(after)) return 'a script that goes on after its JAR';
  const commands = before.toString('latin1').replace(/^[ \t]*#.*/gm, '');
  const stated = [end - start, source.size].find((length) => statesNumber(commands, length));
  return stated ? `a script that counts on a length of ${stated} bytes` : undefined;
}

function beginsWith(bytes: Buffer, starts: readonly string[]): boolean {
  return starts.some((start) => bytes.toString('latin1', 0, start.length) === start);
}

/** The oldest tars have no signature, so we test the octal checksum, in which its own field counts as spaces. */
function isTarHeader(block: Buffer): boolean {
  if (block.length !== tarBlock) return false;
  const [start, end] = [148, 156];
  const sum = block.reduce((total, byte, at) => total + (at >= start && at < end ? 0x20 : byte), 0);
  return parseInt(block.toString('latin1', start, end), 8) === sum;
}

/** Whether `header` holds this length, in digits or as a 32-bit number of either byte order. */
function recordsLength(header: Buffer, length: number): boolean {
  const binary = Buffer.alloc(4);
  binary.writeUInt32BE(length % 2 ** 32);
  return (
    statesNumber(header.toString('latin1'), length) || header.includes(binary) || header.includes(binary.reverse())
  );
}

function statesNumber(text: string, number: number): boolean {
  return new RegExp(`(?<![\\w.])(?:0*${number}|0x0*${number.toString(16)})(?![\\w.])`, 'i').test(text);
}
