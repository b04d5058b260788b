// The adapter around java-class-tools. Left alone, that library decodes every constant and attribute, and throws on
// junk that the JVM ignores. Here it frames the class, while constants and attributes stay views of the bytes.
import { createRequire } from 'node:module';
import { fail, ReannotateError } from '../model/diagnostic.js';
import { ByteReader, type ByteWriter } from './bytes.js';
import { ConstantPool } from './constant-pool.js';

/** An attribute, not decoded: its content is `bytes` from `start` to `end`. */
export interface RawAttribute {
  readonly nameIndex: number;
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
}

/** `field_info` or `method_info` (JVMS 4.5, 4.6) */
export interface RawMember {
  readonly access_flags: number;
  readonly name_index: number;
  readonly descriptor_index: number;
  readonly attributes: readonly RawAttribute[];
}

/** `ClassFile` (JVMS 4.1) */
export interface RawClass {
  readonly minor_version: number;
  readonly major_version: number;
  readonly constant_pool: ConstantPool;
  readonly access_flags: number;
  readonly this_class: number;
  readonly super_class: number;
  readonly interfaces: readonly number[];
  readonly fields: readonly RawMember[];
  readonly methods: readonly RawMember[];
  readonly attributes: readonly RawAttribute[];
}

/** The library's own declarations leave out the methods that a subclass needs. */
interface LibraryBuffer {
  readonly buffer: Buffer;
  offset: number;
  readUint16(): number;
  readUint32(): number;
  writeUint16(value: number): void;
  writeUint32(value: number): void;
  append(bytes: Buffer): void;
  ensureCapacity(size: number): void;
}
interface Library {
  JavaClassFileReader: new () => { buf: LibraryBuffer; read(bytes: Buffer): RawClass };
  JavaClassFileWriter: new () => { buf: LibraryBuffer; write(classFile: object): LibraryBuffer };
}

// `require` spares the scan for exports that `import` makes of a CommonJS package at each start.
const library = createRequire(import.meta.url)('java-class-tools') as Library;

class LazyReader extends library.JavaClassFileReader {
  _readConstantPool(entries: number): ConstantPool {
    const pool = new ConstantPool(this.buf.buffer, this.buf.offset, entries + 1);
    this.buf.offset = pool.end;
    return pool;
  }

  _readAttributeInfo(): RawAttribute {
    const nameIndex = this.buf.readUint16();
    const length = this.buf.readUint32();
    const { buffer: bytes, offset: start } = this.buf;
    if (start + length > bytes.length) fail('damaged-class', 'the file ends inside an attribute');
    this.buf.offset = start + length;
    return { nameIndex, bytes, start, end: start + length };
  }
}

class CopyingWriter extends library.JavaClassFileWriter {
  _writeConstantPool(entries: Buffer): void {
    this.buf.ensureCapacity(3 * entries.length);
    this.buf.append(entries);
  }

  _writeAttributeInfo(attribute: RawAttribute): void {
    this.buf.writeUint16(attribute.nameIndex);
    this.buf.writeUint32(attribute.end - attribute.start);
    this.buf.append(contentOf(attribute));
  }
}

export function readStructure(bytes: Buffer): RawClass {
  try {
    return new LazyReader().read(bytes);
  } catch (error) {
    if (error instanceof ReannotateError) throw error;
    return fail('damaged-class', 'the file ends before the class does', {}, { cause: error });
  }
}

export function writeStructure(raw: RawClass, pool: { readonly count: number; finish(): Buffer }): Buffer {
  const withCount = (member: RawMember): object => ({ ...member, attributes_count: member.attributes.length });
  return new CopyingWriter().write({
    ...raw,
    constant_pool_count: pool.count,
    constant_pool: pool.finish(),
    interfaces_count: raw.interfaces.length,
    fields_count: raw.fields.length,
    fields: raw.fields.map(withCount),
    methods_count: raw.methods.length,
    methods: raw.methods.map(withCount),
    attributes_count: raw.attributes.length,
  }).buffer;
}

export function isClassFile(bytes: Buffer): boolean {
  // A Mach-O universal binary has the same magic number, followed by a small count where the version would be.
  return bytes.length >= 4 && bytes.readUInt32BE(0) === 0xcafebabe && (bytes.length < 8 || bytes.readUInt16BE(6) >= 45);
}

export function contentOf({ bytes, start, end }: RawAttribute): Buffer {
  return bytes.subarray(start, end);
}

export function readerOf({ bytes, start, end }: RawAttribute): ByteReader {
  return new ByteReader(bytes, start, end);
}

export function newAttribute(nameIndex: number, bytes: Buffer): RawAttribute {
  return { nameIndex, bytes, start: 0, end: bytes.length };
}

export function findAttribute(
  pool: ConstantPool,
  attributes: readonly RawAttribute[],
  name: string,
): RawAttribute | undefined {
  return attributes.find((attribute) => pool.utf8(attribute.nameIndex) === name);
}

/** The attributes inside `Code` and `Record`, which the library does not frame for us. */
export function readAttributes(reader: ByteReader, bytes: Buffer): RawAttribute[] {
  return reader.table(() => {
    const nameIndex = reader.u2();
    const start = reader.skip(reader.u4());
    return { nameIndex, bytes, start, end: reader.offset };
  });
}

export function writeAttributes(writer: ByteWriter, attributes: readonly RawAttribute[]): ByteWriter {
  return writer.table(attributes, 'attributes', (attribute) =>
    writer
      .u2(attribute.nameIndex)
      .u4(attribute.end - attribute.start)
      .bytes(contentOf(attribute)),
  );
}

/** Decodes an attribute that only describes the class. The JVM loads a class in which such a one is junk. */
export function readOptional<T>(attribute: RawAttribute | undefined, read: (reader: ByteReader) => T): T | undefined {
  try {
    return attribute && read(readerOf(attribute));
  } catch (error) {
    if (error instanceof ReannotateError) return undefined;
    throw error;
  }
}

/**
 * javac begins the constant pool with what the code needs, ecj with the class itself, and compilers built on ASM with
 * text. This tells them apart for classes that have code.
 */
export function looksLikeJavac({ this_class, constant_pool }: RawClass): boolean {
  return this_class !== 1 && !constant_pool.startsWithText();
}
