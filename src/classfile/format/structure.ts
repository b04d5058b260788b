// A class as its interfaces, members and lists of attributes. Constants and the contents of attributes stay as undecoded
// bytes. This is also the adapter around java-class-tools, which puts those parts in order when a class is written. By
// default that library encodes every constant and attribute itself.
// eslint-disable-next-line no-restricted-imports -- it only loads java-class-tools
import { createRequire } from 'node:module';
import { ReannotateError } from '../../model/diagnostic.js';
import { ByteReader, u2At, u4At, type ByteWriter } from './bytes.js';
import { Tag, type ConstantPool } from './constant-pool.js';
import {
  afterAttribute,
  AttributeLayout,
  endOfAttributes,
  magic,
  MemberLayout,
  Outline,
  someAttribute,
} from './outline.js';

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

/** A class as it was read from a file. */
export interface StoredClass extends RawClass {
  readonly fields: readonly StoredMember[];
  readonly methods: readonly StoredMember[];
  /** Where the table of its own attributes begins. */
  readonly attributesOffset: number;
}

/** A field or method as it lies in a class file. Its attributes are listed only if they are asked for. */
export class StoredMember implements RawMember {
  readonly access_flags: number;
  readonly name_index: number;
  readonly descriptor_index: number;
  private listed: RawAttribute[] | undefined;

  constructor(
    readonly bytes: Buffer,
    readonly start: number,
    readonly end: number,
  ) {
    this.access_flags = u2At(bytes, start + MemberLayout.access);
    this.name_index = u2At(bytes, start + MemberLayout.name);
    this.descriptor_index = u2At(bytes, start + MemberLayout.descriptor);
  }

  get attributes(): readonly RawAttribute[] {
    return (this.listed ??= attributesAt(this.bytes, this.start + MemberLayout.attributes));
  }
}

export function withAttributes(member: RawMember, attributes: readonly RawAttribute[]): RawMember {
  const { access_flags, name_index, descriptor_index } = member;
  return { access_flags, name_index, descriptor_index, attributes };
}

/** Whether the name index of an attribute passes `test`. Cheaper than listing the attributes of a stored member. */
export function hasAttribute(member: RawMember, test: (nameIndex: number) => boolean): boolean {
  return member instanceof StoredMember
    ? someAttribute(member.bytes, member.start + MemberLayout.attributes, test)
    : member.attributes.some(({ nameIndex }) => test(nameIndex));
}

/** The library's type declarations leave out what a subclass needs, so that is declared here. */
interface LibraryBuffer {
  buffer: Buffer;
  offset: number;
}
interface Library {
  JavaClassFileWriter: new () => { buf: LibraryBuffer; write(classFile: object): LibraryBuffer };
}

// `require` starts faster than `import`, which first scans a CommonJS package to find its exports.
const library = createRequire(import.meta.url)('java-class-tools') as Library;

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
    for (const member of members) {
      if (member instanceof StoredMember) {
        this.append(member.bytes, member.start, member.end);
        continue;
      }
      const { access_flags, name_index, descriptor_index, attributes } = member;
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
  const sizeOfAll = (list: readonly RawAttribute[]): number =>
    list.reduce((sum, { start, end }) => sum + AttributeLayout.content + end - start, 2);
  let size = 22 + 2 * interfaces.length + sizeOfAll(attributes);
  for (const member of [...fields, ...methods]) {
    const isStored = member instanceof StoredMember;
    size += isStored ? member.end - member.start : MemberLayout.attributes + sizeOfAll(member.attributes);
  }
  return size;
}

export function readStructure(bytes: Buffer): StoredClass {
  const outline = new Outline(bytes);
  return {
    minor_version: outline.minorVersion,
    major_version: outline.majorVersion,
    constant_pool: outline.pool,
    access_flags: outline.access,
    this_class: outline.thisClass,
    super_class: outline.superClass,
    interfaces: outline.interfaces,
    fields: membersAt(bytes, outline.fieldOffsets),
    methods: membersAt(bytes, outline.methodOffsets),
    attributes: attributesAt(bytes, outline.attributesOffset),
    attributesOffset: outline.attributesOffset,
  };
}

function membersAt(bytes: Buffer, offsets: readonly number[]): StoredMember[] {
  const members = [];
  for (let next = 1; next < offsets.length; next++)
    members.push(new StoredMember(bytes, offsets[next - 1] ?? 0, offsets[next] ?? 0));
  return members;
}

function attributesAt(bytes: Buffer, table: number): RawAttribute[] {
  const attributes = [];
  for (let left = u2At(bytes, table), at = table + 2; left > 0; left--) {
    const end = afterAttribute(bytes, at);
    attributes.push({ nameIndex: u2At(bytes, at), bytes, start: at + AttributeLayout.content, end });
    at = end;
  }
  return attributes;
}

export function writeStructure(raw: RawClass, pool: { readonly count: number; finish(): Buffer }): Buffer {
  const constants = pool.finish();
  return new CopyingWriter(constants.length + sizeWithoutConstants(raw)).write({
    minor_version: raw.minor_version,
    major_version: raw.major_version,
    access_flags: raw.access_flags,
    this_class: raw.this_class,
    super_class: raw.super_class,
    interfaces: raw.interfaces,
    fields: raw.fields,
    methods: raw.methods,
    attributes: raw.attributes,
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
  return bytes.length >= 4 && u4At(bytes, 0) === magic && (bytes.length < 8 || u2At(bytes, 6) >= 45);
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
  for (const attribute of attributes) if (pool.utf8(attribute.nameIndex) === name) return attribute;
  return undefined;
}

/** Reads the list of attributes inside a `Code` or `Record` attribute. */
export function readAttributes(reader: ByteReader, bytes: Buffer): RawAttribute[] {
  const table = reader.offset;
  reader.offset = endOfAttributes(bytes, table, reader.end);
  return attributesAt(bytes, table);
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
