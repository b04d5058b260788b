// Finds everything in a class that refers to a constant, or that might.
import { addTo } from '../../model/collections.js';
import { hasCode } from '../../model/diagnostic.js';
import { instructionsOf, readCode } from '../format/code.js';
import { Tag, type ConstantPool } from '../format/constant-pool.js';
import { readerOf, readStructure, type RawAttribute, type RawClass, type RawMember } from '../format/structure.js';
import { readComponents } from '../members/records.js';
import { attributeLayouts, type Role } from './attribute-layouts.js';

export interface Use {
  /** `attribute` means that an attribute which we cannot decode has two bytes that equal the constant's index. */
  readonly role: Role | 'attribute';
  /** The pool index of the name of the field, method or record component that uses the constant. */
  readonly member?: number | undefined;
  /** The pool index of the type of the annotation, or of the name of the attribute, that uses the constant. */
  readonly holder?: number | undefined;
}

/** By tag, the offsets at which a pool entry refers to other entries (JVMS 4.4). `add` handles String entries. */
const indexOffsets: Readonly<Record<number, readonly number[]>> = {
  7: [1], // Class
  9: [1, 3], // Fieldref
  10: [1, 3], // Methodref
  11: [1, 3], // InterfaceMethodref
  12: [1, 3], // NameAndType
  15: [2], // MethodHandle
  16: [1], // MethodType
  17: [3], // Dynamic
  18: [3], // InvokeDynamic
  19: [1], // Module
  20: [1], // Package
};

const ldc = 0x12;
/** From `ldc_w` to `multianewarray`: the instructions whose first two operand bytes are an index (JVMS 6.5). */
const opcodesWithIndex = new Set([
  0x13, 0x14, 0xb2, 0xb3, 0xb4, 0xb5, 0xb6, 0xb7, 0xb8, 0xb9, 0xba, 0xbb, 0xbd, 0xc0, 0xc1, 0xc5,
]);

export class ConstantUses {
  readonly pool: ConstantPool;
  /** The bytes of each constant, tag included. */
  readonly entries: ReadonlyMap<number, Buffer>;
  /** The attributes that are unknown, malformed or plain text. */
  readonly unread: RawAttribute[] = [];
  private readonly uses = new Map<number, Use[]>();

  constructor(readonly bytes: Buffer) {
    const raw = readStructure(bytes);
    this.pool = raw.constant_pool;
    this.entries = this.pool.entries();
    this.walkClass(raw);
  }

  of(index: number): readonly Use[] {
    return this.uses.get(index) ?? [];
  }

  private walkClass(raw: RawClass): void {
    // The JVM checks the names and descriptors that an entry points to even if nothing uses the entry.
    for (const entry of this.entries.values()) {
      for (const offset of indexOffsets[entry.readUInt8(0)] ?? [])
        this.add(entry.readUInt16BE(offset), { role: 'name' });
    }
    for (const index of [raw.this_class, raw.super_class, ...raw.interfaces]) this.add(index, { role: 'name' });
    for (const member of [...raw.fields, ...raw.methods]) this.walkMember(member, false);
    this.walkAttributes(raw.attributes, undefined, false);
  }

  private walkMember({ name_index, descriptor_index, attributes }: RawMember, isNested: boolean): void {
    for (const index of [name_index, descriptor_index]) this.add(index, { role: 'name' });
    this.walkAttributes(attributes, name_index, isNested);
  }

  private walkAttributes(attributes: readonly RawAttribute[], member: number | undefined, isNested: boolean): void {
    for (const attribute of attributes) {
      this.add(attribute.nameIndex, { role: 'name' });
      try {
        if (this.walkAttribute(attribute, member, isNested)) continue;
      } catch (error) {
        if (!hasCode(error, 'damaged-class')) throw error;
      }
      this.assumeUses(attribute, member);
    }
  }

  /** Returns false if the attribute is unknown or has bytes left over. */
  private walkAttribute(attribute: RawAttribute, member: number | undefined, isNested: boolean): boolean {
    const name = this.pool.utf8(attribute.nameIndex);
    if (name === 'Code' && !isNested) this.walkCode(attribute, member);
    else if (name === 'Record' && !isNested) for (const each of readComponents(attribute)) this.walkMember(each, true);
    else if (name === 'SourceDebugExtension') this.unread.push(attribute);
    else {
      const [layout, reader] = [attributeLayouts.get(name), readerOf(attribute)];
      layout?.(reader, (index, role, holder) => this.add(index, { role, member, holder }));
      return reader.atEnd;
    }
    return true;
  }

  private walkCode(attribute: RawAttribute, member: number | undefined): void {
    const code = readCode(attribute);
    const use: Use = { role: 'code', member };
    for (const { opcode, index } of instructionsOf(code)) {
      if (opcode === ldc) this.add(index >> 8, use);
      else if (opcodesWithIndex.has(opcode)) this.add(index, use);
    }
    for (const [, , , catchType = 0] of code.exceptionTable) this.add(catchType, use);
    this.walkAttributes(code.attributes, member, true);
  }

  /** In an attribute that we cannot decode, any two neighbouring bytes may be the index of a constant. */
  private assumeUses(attribute: RawAttribute, member: number | undefined): void {
    const { bytes, start, end, nameIndex } = attribute;
    const indexes = new Set<number>();
    for (let at = start; at + 2 <= end; at++) indexes.add(bytes.readUInt16BE(at));
    for (const index of indexes) this.add(index, { role: 'attribute', member, holder: nameIndex });
    this.unread.push(attribute);
  }

  private add(index: number, use: Use): void {
    const entry = this.entries.get(index);
    if (!entry) return;
    addTo(this.uses, index, use);
    if (entry[0] === Tag.string) addTo(this.uses, entry.readUInt16BE(1), use);
  }
}
