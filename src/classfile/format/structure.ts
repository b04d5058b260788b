// The adapter around java-class-tools. By default that library decodes every constant and attribute, and throws on
// malformed attributes that the JVM ignores. The subclasses here use it only to read and write the outline of a class:
// its interfaces, members and lists of attributes. Constants and attribute contents stay as undecoded bytes.
// eslint-disable-next-line no-restricted-imports -- it only loads java-class-tools
import { createRequire } from 'node:module';
import { fail, ReannotateError } from '../../model/diagnostic.js';
import { ByteReader, type ByteWriter } from './bytes.js';
import { ConstantPool, Tag } from './constant-pool.js';

const magic = 0xcafebabe;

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

/** The library's type declarations leave out the methods that a subclass needs, so they are declared here. */
interface LibraryReader {
  buf: { readUint16(): number };
  _readInterfaces(count: number): number[];
  _readMemberInfoArray(count: number): RawMember[];
  _readAttributeInfoArray(count: number): RawAttribute[];
}
interface LibraryBuffer {
  buffer: Buffer;
  offset: number;
}
interface Library {
  JavaClassFileReader: new () => LibraryReader;
  JavaClassFileWriter: new () => { buf: LibraryBuffer; write(classFile: object): LibraryBuffer };
}

// `require` starts faster than `import`, which first scans a CommonJS package to find its exports.
const library = createRequire(import.meta.url)('java-class-tools') as Library;

class LazyReader extends library.JavaClassFileReader {
  private readonly reader: ByteReader;

  constructor(private readonly bytes: Buffer) {
    super();
    const reader = (this.reader = new ByteReader(bytes));
    this.buf = { readUint16: () => reader.u2() };
  }

  /** Replaces the library's `read`, which first copies the class byte by byte and takes several times as long. */
  readInPlace(): RawClass {
    const { reader } = this;
    if (reader.u4() !== magic) fail('damaged-class', 'the file does not begin like a class');
    const [minorVersion, majorVersion, constants] = [reader.u2(), reader.u2(), reader.u2()];
    const pool = new ConstantPool(this.bytes, reader.offset, constants);
    reader.offset = pool.end;
    return {
      minor_version: minorVersion,
      major_version: majorVersion,
      constant_pool: pool,
      access_flags: reader.u2(),
      this_class: reader.u2(),
      super_class: reader.u2(),
      interfaces: this._readInterfaces(reader.u2()),
      fields: this._readMemberInfoArray(reader.u2()),
      methods: this._readMemberInfoArray(reader.u2()),
      attributes: this._readAttributeInfoArray(reader.u2()),
    };
  }

  _readAttributeInfo(): RawAttribute {
    return readAttribute(this.reader, this.bytes);
  }
}

class CopyingWriter extends library.JavaClassFileWriter {
  constructor(private readonly size: number) {
    super();
  }

  /** The library calls this method first, so here we replace its small buffer with one of the right size. */
  _writeConstantPool(entries: Buffer): void {
    const whole = Buffer.allocUnsafe(this.size);
    this.buf.buffer.copy(whole, 0, 0, this.buf.offset);
    this.buf.buffer = whole;
    this.append(entries, 0, entries.length);
  }

  /** The library's own loops go through a buffer that checks every argument, and take twice as long. */
  _writeMemberInfoArray(members: readonly RawMember[]): void {
    for (const { access_flags, name_index, descriptor_index, attributes } of members) {
      this.u2(access_flags).u2(name_index).u2(descriptor_index).u2(attributes.length);
      this._writeAttributeInfoArray(attributes);
    }
  }

  _writeAttributeInfoArray(attributes: readonly RawAttribute[]): void {
    for (const { nameIndex, bytes, start, end } of attributes) {
      this.u2(nameIndex)
        .u2((end - start) >>> 16)
        .u2(end - start);
      this.append(bytes, start, end);
    }
  }

  private u2(value: number): this {
    const { buf } = this;
    buf.buffer[buf.offset++] = value >>> 8;
    buf.buffer[buf.offset++] = value;
    return this;
  }

  /** Replaces the library's `append`, which copies byte by byte. */
  private append(bytes: Buffer, start: number, end: number): void {
    this.buf.offset += bytes.copy(this.buf.buffer, this.buf.offset, start, end);
  }
}

/** The size of a class file without the entries of its constant pool (JVMS 4.1). */
function sizeWithoutConstants({ interfaces, fields, methods, attributes }: RawClass): number {
  let size = 24 + 2 * interfaces.length + 8 * (fields.length + methods.length);
  for (const holder of [{ attributes }, ...fields, ...methods])
    for (const { start, end } of holder.attributes) size += 6 + end - start;
  return size;
}

export function readStructure(bytes: Buffer): RawClass {
  return new LazyReader(bytes).readInPlace();
}

export function writeStructure(raw: RawClass, pool: { readonly count: number; finish(): Buffer }): Buffer {
  const constants = pool.finish();
  return new CopyingWriter(constants.length + sizeWithoutConstants(raw)).write({
    ...raw,
    constant_pool_count: pool.count,
    constant_pool: constants,
    interfaces_count: raw.interfaces.length,
    fields_count: raw.fields.length,
    methods_count: raw.methods.length,
    attributes_count: raw.attributes.length,
  }).buffer;
}

export function isClassFile(bytes: Buffer): boolean {
  // A macOS universal binary (Mach-O) also begins with 0xCAFEBABE. It has a small count where a class has its major
  // version, which is at least 45.
  return bytes.length >= 4 && bytes.readUInt32BE(0) === magic && (bytes.length < 8 || bytes.readUInt16BE(6) >= 45);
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

/** Reads the list of attributes inside a `Code` or `Record` attribute, which the library never looks into here. */
export function readAttributes(reader: ByteReader, bytes: Buffer): RawAttribute[] {
  return reader.table(() => readAttribute(reader, bytes));
}

function readAttribute(reader: ByteReader, bytes: Buffer): RawAttribute {
  const nameIndex = reader.u2();
  const start = reader.skip(reader.u4());
  return { nameIndex, bytes, start, end: reader.offset };
}

export function writeAttributes(writer: ByteWriter, attributes: readonly RawAttribute[]): ByteWriter {
  return writer.table(attributes, 'attributes', (attribute) =>
    writer
      .u2(attribute.nameIndex)
      .u4(attribute.end - attribute.start)
      .bytes(contentOf(attribute)),
  );
}

/**
 * Decodes an attribute that is only informative, such as `Signature` or `LineNumberTable`. Returns undefined if it is
 * absent or malformed: the JVM can load a class with such junk in it, so we must not refuse the class.
 */
export function readOptional<T>(attribute: RawAttribute | undefined, read: (reader: ByteReader) => T): T | undefined {
  try {
    return attribute && read(readerOf(attribute));
  } catch (error) {
    if (error instanceof ReannotateError) return undefined;
    throw error;
  }
}

/**
 * Guesses the compiler from the first entry of the constant pool. javac begins with something that the code refers to,
 * ecj (Eclipse's compiler) with the class itself, and compilers built on ASM with a Utf8 entry. The guess holds only
 * for classes that have code.
 */
export function looksLikeJavac({ this_class, constant_pool }: RawClass): boolean {
  return this_class !== 1 && constant_pool.raw[0] !== Tag.utf8;
}
