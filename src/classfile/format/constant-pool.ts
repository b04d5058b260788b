import type { Constant, ConstantKind } from '../../model/annotation.js';
import { cached, memoized } from '../../model/collections.js';
import { typeOfDescriptor } from '../../model/descriptor.js';
import { fail } from '../../model/diagnostic.js';
import { ByteWriter, u2At } from './bytes.js';
import { commonTextAt } from './common-texts.js';
import { decodeModifiedUtf8, encodeModifiedUtf8 } from './modified-utf8.js';

/** The first byte of a constant pool entry, which says what kind it is (JVMS 4.4). */
export const Tag = {
  utf8: 1,
  int: 3,
  float: 4,
  long: 5,
  double: 6,
  class: 7,
  string: 8,
  field: 9,
  nameAndType: 12,
  module: 19,
  package: 20,
};
/** Indexed by tag: how many bytes follow the tag, not counting the text of a Utf8 entry. 0 marks an unknown tag. */
const entrySizes = new Uint8Array(256);
entrySizes.set([0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2]);
const javacNaN = { float: 0x7fc00000n, double: 0x7ff8000000000000n };

const [dot, slash] = ['.'.charCodeAt(0), '/'.charCodeAt(0)];
const scratch = Buffer.allocUnsafe(0xffff);

/** After so many searches for an entry, a pool builds an index. */
const mostSearches = 32;

export interface MemberReference {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
}

/** A view of a class's constant pool that decodes an entry when it is asked for. */
export class ConstantPool {
  readonly end: number;
  private rawView: Buffer | undefined;
  /** The byte offset of each entry. Index 0 has none, nor has the index after a long or double, which takes two. */
  private readonly offsets: number[];
  private strings: (string | undefined)[] | undefined;
  private types: (string | undefined)[] | undefined;
  private searches = 0;
  private byContent: Map<string, number> | undefined;

  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
    readonly count: number,
  ) {
    const offsets = (this.offsets = new Array<number>(count));
    const { length } = bytes;
    let at = start;
    for (let index = 1; index < count && at < length; index++) {
      const tag = bytes[at] ?? 0;
      offsets[index] = at;
      if (tag === Tag.utf8) {
        at += 3 + u2At(bytes, at + 1);
        continue;
      }
      const size = entrySizes[tag] ?? 0;
      if (size === 0) failUnknownTag(index, tag);
      at += 1 + size;
      // A long or double takes two indexes.
      if (size === 8) index++;
    }
    if (at >= length) fail('damaged-class', 'the file ends inside the constant pool');
    this.end = at;
  }

  get raw(): Buffer {
    return (this.rawView ??= this.bytes.subarray(this.start, this.end));
  }

  /** The bytes of each entry, tag included, by its index. */
  entries(): Map<number, Buffer> {
    const starts = this.offsets.flatMap((at, index) => ({ at, index }));
    return new Map(starts.map(({ at, index }, n) => [index, this.bytes.subarray(at, starts[n + 1]?.at ?? this.end)]));
  }

  /** Where an entry starts within `raw`. */
  offsetOf(index: number): number {
    return (this.offsets[index] ?? 0) - this.start;
  }

  /** The names in all Class entries. */
  classNames(): string[] {
    return this.offsets.flatMap((at, index) => (this.bytes[at] === Tag.class ? this.className(index) : []));
  }

  utf8(index: number): string {
    return ((this.strings ??= new Array<string | undefined>(this.count))[index] ??= this.decode(index));
  }

  /** The type that a Utf8 entry is the descriptor of. A class tends to use one annotation type many times. */
  type(index: number): string {
    return ((this.types ??= new Array<string | undefined>(this.count))[index] ??= typeOfDescriptor(this.utf8(index)));
  }

  /** Whether a Utf8 entry holds only ASCII, so that it is certain to decode. */
  isAscii(index: number): boolean {
    const { bytes } = this;
    const at = this.body(index, Tag.utf8);
    let allBits = 0;
    for (let next = at + 2, end = next + u2At(bytes, at); next < end; next++) allBits |= bytes[next] ?? 0;
    return allBits < 0x80;
  }

  /** The Utf8 entry that a Class entry points to. */
  classNameIndex(index: number): number {
    return this.u2(this.body(index, Tag.class));
  }

  optionalUtf8(index: number): string | undefined {
    return index ? this.utf8(index) : undefined;
  }

  className(index: number): string {
    return this.withDots(this.classNameIndex(index));
  }

  packageName(index: number): string {
    return this.withDots(this.u2(this.body(index, Tag.package)));
  }

  moduleName(index: number): string {
    return this.utf8(this.u2(this.body(index, Tag.module)));
  }

  /** A field, method or interface method reference. */
  reference(index: number): MemberReference {
    const tag = this.bytes[this.offsets[index] ?? 0] ?? 0;
    const at = this.body(index, tag > Tag.field && tag < Tag.nameAndType ? tag : Tag.field);
    const nameAndType = this.body(this.u2(at + 2), Tag.nameAndType);
    return {
      owner: this.className(this.u2(at)),
      name: this.utf8(this.u2(nameAndType)),
      descriptor: this.utf8(this.u2(nameAndType + 2)),
    };
  }

  /**
   * Reads the value of an annotation element. A byte, short, char or boolean is stored as an int, and is narrowed here
   * as the JVM narrows it.
   */
  constant(index: number, kind: ConstantKind): Constant {
    if (kind === 'string') return { kind, value: this.utf8(index) };
    if (kind === 'long') return { kind, value: this.bytes.readBigInt64BE(this.body(index, Tag.long)) };
    if (kind === 'float' || kind === 'double') {
      const at = this.body(index, Tag[kind]);
      const value = kind === 'float' ? this.bytes.readFloatBE(at) : this.bytes.readDoubleBE(at);
      if (!Number.isNaN(value)) return { kind, value };
      const nanBits = kind === 'float' ? BigInt(this.bytes.readUInt32BE(at)) : this.bytes.readBigUInt64BE(at);
      return nanBits === javacNaN[kind] ? { kind, value } : { kind, value, nanBits };
    }
    const value = this.bytes.readInt32BE(this.body(index, Tag.int));
    if (kind === 'boolean') return { kind, value: value !== 0 };
    if (kind === 'char') return { kind, value: String.fromCharCode(value) };
    const unusedBits = { byte: 24, short: 16, int: 0 }[kind];
    return { kind, value: (value << unusedBits) >> unusedBits };
  }

  /**
   * Reads a constant for `ConstantValue` or `ldc`. These point to a string through a `CONSTANT_String` entry, whereas
   * an annotation points straight to the Utf8 entry.
   */
  loadable(index: number, kind: ConstantKind): Constant {
    return this.constant(kind === 'string' ? this.u2(this.body(index, Tag.string)) : index, kind);
  }

  /** The index of an entry with exactly these bytes, or 0. */
  indexOf(entry: Buffer): number {
    if (++this.searches > mostSearches) {
      const lastFirst = (): [number, Buffer][] => [...this.entries()].reverse();
      this.byContent ??= new Map(lastFirst().map(([index, each]) => [each.toString('latin1'), index]));
      return this.byContent.get(entry.toString('latin1')) ?? 0;
    }
    const { bytes, offsets } = this;
    // The third byte rules out most entries at once: in a Utf8 entry, it is the low byte of the length.
    const third = entry[2];
    for (let index = 1; index < offsets.length; index++) {
      const at = offsets[index] ?? 0;
      if (bytes[at + 2] !== third) continue;
      let same = 0;
      while (at && same < entry.length && bytes[at + same] === entry[same]) same++;
      if (same === entry.length) return index;
    }
    return 0;
  }

  private u2(at: number): number {
    return u2At(this.bytes, at);
  }

  private body(index: number, tag: number): number {
    const at = this.offsets[index];
    if (!at || this.bytes[at] !== tag) failWrongTag(index, tag);
    return at + 1;
  }

  /** Swaps the slashes while the name is bytes, which takes a third of the time that replacing them in a string does. */
  private withDots(index: number): string {
    const { bytes } = this;
    const at = this.body(index, Tag.utf8);
    const length = u2At(bytes, at);
    for (let next = 0; next < length; next++) {
      const byte = bytes[at + 2 + next] ?? 0;
      if (byte >= 0x80) return this.utf8(index).replaceAll('/', '.');
      scratch[next] = byte === slash ? dot : byte;
    }
    return scratch.toString('latin1', 0, length);
  }

  private decode(index: number): string {
    const at = this.body(index, Tag.utf8);
    const end = at + 2 + this.u2(at);
    const common = commonTextAt(this.bytes, at + 2, end);
    if (common !== undefined) return common;
    if (this.isAscii(index)) return this.bytes.toString('latin1', at + 2, end);
    const text = decodeModifiedUtf8(this.bytes.subarray(at + 2, end));
    return text ?? fail('damaged-class', `constant ${index} is not modified UTF-8`);
  }
}

function failUnknownTag(index: number, tag: number): never {
  return fail('damaged-class', `constant ${index} has the unknown tag ${tag}`);
}

function failWrongTag(index: number, tag: number): never {
  return fail('damaged-class', `constant ${index} is missing or lacks the tag ${tag}`);
}

const utf8Entry = memoized((text) => {
  const encoded = encodeModifiedUtf8(text);
  if (encoded.length > 0xffff)
    fail('class-file-limit', `a string of ${encoded.length} encoded bytes is over the class file limit of 65535`);
  return new ByteWriter().u1(Tag.utf8).u2(encoded.length).bytes(encoded).finish();
});

/**
 * Gives the index of a constant, and appends the constant if the pool lacks it. No entry is ever changed or renumbered,
 * because bytecode and unknown attributes refer to entries by index and are copied as they are.
 */
export class PoolAppender {
  count: number;
  private readonly appended = new ByteWriter();
  private readonly indexes = new Map<string, number>();
  private readonly textIndexes = new Map<string, number>();

  constructor(private readonly pool: ConstantPool) {
    this.count = pool.count;
  }

  /** The bytes of the whole pool: the old entries, then the new ones. */
  finish(): Buffer {
    return Buffer.concat([this.pool.raw, this.appended.finish()]);
  }

  /** A readable pool that includes the appended entries, for decoding attributes that this edit has already written. */
  snapshot(): ConstantPool {
    // `ConstantPool` takes offset 0 to mean "no entry", and expects more bytes after the pool. One byte of padding on
    // each side satisfies both.
    return new ConstantPool(Buffer.concat([Buffer.alloc(1), this.finish(), Buffer.alloc(1)]), 1, this.count);
  }

  utf8(text: string): number {
    return cached(this.textIndexes, text, () => this.findOrAppend(utf8Entry(text)));
  }

  className(name: string): number {
    return this.pointingAt(Tag.class, this.utf8(name.replaceAll('.', '/')));
  }

  packageName(name: string): number {
    return this.pointingAt(Tag.package, this.utf8(name.replaceAll('.', '/')));
  }

  moduleName(name: string): number {
    return this.pointingAt(Tag.module, this.utf8(name));
  }

  field({ owner, name, descriptor }: MemberReference): number {
    const nameAndType = this.pointingAt(Tag.nameAndType, this.utf8(name), this.utf8(descriptor));
    return this.pointingAt(Tag.field, this.className(owner), nameAndType);
  }

  constant(constant: Constant): number {
    if (constant.kind === 'string') return this.utf8(constant.value);
    const entry = numberEntry(constant);
    return this.intern(entry, entry[0] === Tag.long || entry[0] === Tag.double ? 2 : 1);
  }

  loadable(constant: Constant): number {
    const index = this.constant(constant);
    return constant.kind === 'string' ? this.pointingAt(Tag.string, index) : index;
  }

  private pointingAt(tag: number, ...indexes: number[]): number {
    const entry = new ByteWriter().u1(tag);
    for (const index of indexes) entry.u2(index);
    return this.intern(entry.finish());
  }

  private intern(entry: Buffer, slots = 1): number {
    return cached(this.indexes, entry.toString('latin1'), () => this.findOrAppend(entry, slots));
  }

  /** Looks only among the old entries, so the caller must remember what it has appended. */
  private findOrAppend(entry: Buffer, slots = 1): number {
    const existing = this.pool.indexOf(entry);
    if (existing) return existing;
    if (this.count + slots > 0xffff)
      fail('class-file-limit', 'the constant pool is full: it holds 65534 entries at most');
    this.appended.bytes(entry);
    this.count += slots;
    return this.count - slots;
  }
}

/** The entry for a constant that is not a string: its tag, and four or eight bytes. */
export function numberEntry(constant: Constant): Buffer {
  const isWide = constant.kind === 'long' || constant.kind === 'double';
  const entry = Buffer.alloc(isWide ? 9 : 5);
  switch (constant.kind) {
    case 'long':
      entry[0] = Tag.long;
      entry.writeBigInt64BE(constant.value, 1);
      break;
    case 'float':
      entry[0] = Tag.float;
      if (Number.isNaN(constant.value)) entry.writeUInt32BE(Number(constant.nanBits ?? javacNaN.float), 1);
      else entry.writeFloatBE(constant.value, 1);
      break;
    case 'double':
      entry[0] = Tag.double;
      if (Number.isNaN(constant.value)) entry.writeBigUInt64BE(constant.nanBits ?? javacNaN.double, 1);
      else entry.writeDoubleBE(constant.value, 1);
      break;
    default:
      entry[0] = Tag.int;
      entry.writeInt32BE(constant.kind === 'char' ? constant.value.charCodeAt(0) : Number(constant.value), 1);
  }
  return entry;
}
