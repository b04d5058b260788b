// The strings in a constant pool that HotSpot allows only in old classes.
import { ByteWriter } from '../format/bytes.js';
import { readCode } from '../format/code.js';
import { Tag, type ConstantPool } from '../format/constant-pool.js';
import { readerOf, type RawClass } from '../format/structure.js';
import { refuseRaise } from './old-flags.js';

/** Refuses illegal names. The JVM links classes by the bytes of a name, so we cannot correct one in a single class. */
export function assertLegalNames(raw: RawClass): void {
  const entries = raw.constant_pool.entries();
  for (const index of nameIndexes(raw, entries)) {
    const bytes = entries.get(index)?.toString('latin1', 3) ?? '';
    if (shortest(bytes) !== bytes) refuseRaise(`the name in constant ${index} is in overlong UTF-8`);
    // Below version 49, a class name may begin or end with a slash, on its own or in a descriptor.
    if (/^\/|\/$|\/;|(?:^|[();])[[BCDFIJSZ]*L\/.*;/.test(bytes))
      refuseRaise(`that version forbids the name ${raw.constant_pool.utf8(index)}`);
  }
}

/** The pool with each character in its shortest UTF-8 form. HotSpot accepts overlong forms only up to version 47. */
export function withShortestUtf8(pool: ConstantPool): Buffer {
  const writer = new ByteWriter();
  for (const entry of pool.entries().values()) {
    if (entry[0] === Tag.utf8) {
      const text = Buffer.from(shortest(entry.toString('latin1', 3)), 'latin1');
      writer.u1(Tag.utf8).u2(text.length).bytes(text);
    } else writer.bytes(entry);
  }
  return writer.finish();
}

/** Shortens overlong sequences in modified UTF-8 (JVMS 4.4.7). Both strings have one character for each byte. */
function shortest(bytes: string): string {
  return bytes.replace(/[\xc0\xc1][\x80-\xbf]|\xe0[\x80-\x9f][\x80-\xbf]/g, (sequence) => {
    const [high, low] = [sequence.charCodeAt(sequence.length - 2), sequence.charCodeAt(sequence.length - 1)];
    const unit = ((high & 0x1f) << 6) | (low & 0x3f);
    return unit > 0 && unit < 0x80 ? String.fromCharCode(unit) : String.fromCharCode(0xc0 | (unit >> 6), low);
  });
}

/** The Utf8 entries that serve as a name or descriptor. */
function nameIndexes({ constant_pool: pool, fields, methods }: RawClass, entries: Map<number, Buffer>): Set<number> {
  const indexes = [...entries.values()].flatMap((entry) => {
    if (entry[0] === Tag.class) return entry.readUInt16BE(1);
    return entry[0] === Tag.nameAndType ? [entry.readUInt16BE(1), entry.readUInt16BE(3)] : [];
  });
  for (const member of [...fields, ...methods]) indexes.push(member.name_index, member.descriptor_index);
  const variableTables = methods
    .flatMap(({ attributes }) => attributes.filter(({ nameIndex }) => pool.utf8(nameIndex) === 'Code'))
    .flatMap((code) => readCode(code).attributes)
    .filter(({ nameIndex }) => pool.utf8(nameIndex) === 'LocalVariableTable');
  for (const [, , , descriptor = 0] of variableTables.flatMap((table) => readerOf(table).rows(5)))
    indexes.push(descriptor);
  return new Set(indexes);
}
