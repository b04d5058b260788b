// A class as its interfaces, members and lists of attributes. Constants and the contents of attributes stay as undecoded
// bytes. The fields have the names that the JVMS gives them.
import { ReannotateError } from '../../model/diagnostic.js';
import { ByteReader, ByteWriter, u2At, u4At } from './bytes.js';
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

/** Room for the parts of a class beyond those that are copied whole. The writer grows if it is not enough. */
const spareBytes = 1024;

export function writeStructure(raw: RawClass, pool: { readonly count: number; finish(): Buffer }): Buffer {
  const constants = pool.finish();
  const copied = (sum: number, member: RawMember): number =>
    sum + (member instanceof StoredMember ? member.end - member.start : 0);
  const writer = new ByteWriter(raw.methods.reduce(copied, raw.fields.reduce(copied, constants.length + spareBytes)));
  const writeMember = (member: RawMember): ByteWriter =>
    member instanceof StoredMember
      ? writer.range(member)
      : writeAttributes(
          writer.u2(member.access_flags).u2(member.name_index).u2(member.descriptor_index),
          member.attributes,
        );
  writer.u4(magic).u2(raw.minor_version).u2(raw.major_version).u2(pool.count).bytes(constants);
  writer.u2(raw.access_flags).u2(raw.this_class).u2(raw.super_class);
  writer.table(raw.interfaces, 'interfaces', (index) => writer.u2(index));
  writer.table(raw.fields, 'fields', writeMember).table(raw.methods, 'methods', writeMember);
  return writeAttributes(writer, raw.attributes).finish();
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
      .range(attribute),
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
