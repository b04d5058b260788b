// The one walk over a whole class file (JVMS 4.1). It checks that every table fits in the file and notes where the parts
// begin, but decodes nothing. Most classes of a large input need no more than this.
import { fail } from '../../model/diagnostic.js';
import { ByteReader, failCutShort, u2At, u4At } from './bytes.js';
import { ConstantPool } from './constant-pool.js';

export const magic = 0xcafebabe;

/** A field or method begins with its flags, name and descriptor, and then has its table of attributes (JVMS 4.5, 4.6). */
export const MemberLayout = { access: 0, name: 2, descriptor: 4, attributes: 6 } as const;
/** An attribute begins with its name and the length of its content (JVMS 4.7). */
export const AttributeLayout = { length: 2, content: 6 } as const;

export class Outline {
  readonly minorVersion: number;
  readonly majorVersion: number;
  readonly pool: ConstantPool;
  readonly access: number;
  readonly thisClass: number;
  readonly superClass: number;
  readonly interfaces: number[] = [];
  /** Where each field begins. One more item marks the end of the last. */
  readonly fieldOffsets: readonly number[];
  /** The same for the methods. The attributes of the class itself come after the last. */
  readonly methodOffsets: readonly number[];

  constructor(readonly bytes: Buffer) {
    const reader = new ByteReader(bytes);
    if (reader.u4() !== magic) fail('damaged-class', 'the file does not begin like a class');
    this.minorVersion = reader.u2();
    this.majorVersion = reader.u2();
    const constants = reader.u2();
    this.pool = new ConstantPool(bytes, reader.offset, constants);
    reader.offset = this.pool.end;
    this.access = reader.u2();
    this.thisClass = reader.u2();
    this.superClass = reader.u2();
    for (let left = reader.u2(); left > 0; left--) this.interfaces.push(reader.u2());
    this.fieldOffsets = memberOffsets(bytes, reader.offset);
    this.methodOffsets = memberOffsets(bytes, this.fieldOffsets.at(-1) ?? 0);
    endOfAttributes(bytes, this.attributesOffset, bytes.length);
  }

  /** Where the table of the class's own attributes begins. */
  get attributesOffset(): number {
    return this.methodOffsets.at(-1) ?? 0;
  }
}

function memberOffsets(bytes: Buffer, table: number): number[] {
  if (table + 2 > bytes.length) failCutShort(table);
  let at = table + 2;
  const offsets = [at];
  for (let left = u2At(bytes, table); left > 0; left--) {
    if (at + MemberLayout.attributes > bytes.length) failCutShort(bytes.length - ((bytes.length - at) % 2));
    at = endOfAttributes(bytes, at + MemberLayout.attributes, bytes.length);
    offsets.push(at);
  }
  return offsets;
}

/** Where the table of attributes at `table` ends. Fails if that is beyond `limit`. */
export function endOfAttributes(bytes: Buffer, table: number, limit: number): number {
  if (table + 2 > limit) failCutShort(table);
  let at = table + 2;
  for (let left = u2At(bytes, table); left > 0; left--) {
    if (at + AttributeLayout.length > limit) failCutShort(at);
    if (at + AttributeLayout.content > limit) failCutShort(at + AttributeLayout.length);
    const next = afterAttribute(bytes, at);
    if (next > limit) failCutShort(at + AttributeLayout.content);
    at = next;
  }
  return at;
}

/** Whether the name index of an attribute passes `test`. The table must have passed `endOfAttributes`. */
export function someAttribute(bytes: Buffer, table: number, test: (nameIndex: number) => boolean): boolean {
  for (let left = u2At(bytes, table), at = table + 2; left > 0; left--, at = afterAttribute(bytes, at))
    if (test(u2At(bytes, at))) return true;
  return false;
}

export function afterAttribute(bytes: Buffer, at: number): number {
  return at + AttributeLayout.content + u4At(bytes, at + AttributeLayout.length);
}
