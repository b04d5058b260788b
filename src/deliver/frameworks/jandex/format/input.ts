// Reads the packed numbers of an index file, and holds the tables that those numbers refer to.
import { decodeModifiedUtf8 } from '../../../../classfile/format/modified-utf8.js';
import { fail } from '../../../../model/diagnostic.js';
import { describeCount, limits } from '../../../../model/limits.js';
import { Since } from '../model.js';
import type { Type } from '../types.js';

export function damaged(reason: string): never {
  return fail('damaged-archive', `it is damaged: ${reason}`);
}

export function checkLimit(amount: number, limit: number, what: string): void {
  if (amount > limit) fail('limit-exceeded', `it is over the limit of ${describeCount(limit)} ${what}`);
}

/** Entries are numbered from 1, and 0 stands for none. */
export class Table<T> {
  constructor(
    private readonly input: Input,
    public entries: (T | undefined)[] = [],
  ) {}

  next(): T {
    return this.optional() ?? damaged(`an entry is missing before byte ${this.input.offset}`);
  }

  optional(): T | undefined {
    const number = this.input.number();
    if (number === 0) return undefined;
    return (
      this.entries[number - 1] ?? damaged(`there is no entry ${number}, as needed before byte ${this.input.offset}`)
    );
  }
}

export class Input {
  /** Starts after the magic number and the version. */
  offset = 5;
  readonly bytes = new Table<Buffer>(this);
  readonly strings = new Table<string>(this);
  readonly names = new Table<string>(this);
  readonly types = new Table<Type>(this);
  readonly lists = new Table<Type[]>(this);
  private parts = 0;

  constructor(
    private readonly file: Buffer,
    readonly version: number,
  ) {}

  has(feature: keyof typeof Since): boolean {
    return this.version >= Since[feature];
  }

  take(length: number): Buffer {
    if (this.offset + length > this.file.length) damaged('it is cut short');
    return this.file.subarray(this.offset, (this.offset += length));
  }

  byte(): number {
    return this.file[this.offset++] ?? damaged('it is cut short');
  }

  /** A packed number has seven bits in each byte, the highest first. A set top bit means that more bytes follow. */
  number(): number {
    for (let value = 0; ;) {
      const byte = this.byte();
      value = (value << 7) | (byte & 0x7f);
      if (byte < 0x80) return value >>> 0;
    }
  }

  list<T>(item: () => T, count = this.number()): T[] {
    if (count > this.file.length - this.offset) damaged('it is cut short');
    this.spend(count);
    const items = [];
    for (let left = count; left > 0; left--) items.push(item());
    return items;
  }

  /** Counts towards the size limit. An entry counts at each use, because a small file could expand to a huge index. */
  spend(parts: number): void {
    checkLimit((this.parts += parts), limits.indexParts, 'parts');
  }

  memberName(): string {
    return this.text(this.bytes.next());
  }

  readTextTables(): void {
    this.bytes.entries = this.list(() => this.take(this.number()));
    this.strings.entries = this.list(() => this.text(this.take(this.take(2).readUInt16BE())));
    const names = this.names.entries;
    // `a.b.C` is stored as the prefix `a.b` and the local name `C`. To name the prefix, older versions give the depth
    // in the tree of names, and newer versions give how many entries back the prefix is.
    const path: string[] = [];
    this.list(() => {
      const [head, local] = [this.number(), this.strings.next()];
      const step = head >>> 1;
      const hasOffsets = this.has('namePrefixes');
      if (!hasOffsets) path.length = Math.min(path.length, step);
      const prefix = hasOffsets ? names[names.length - step] : path.at(-1);
      const name = prefix === undefined ? local : prefix + (head & 1 ? '$' : '.') + local;
      checkLimit(name.length, limits.indexNameCharacters, 'characters in a name');
      this.spend(name.length >>> 5);
      path.push(name);
      names.push(name);
    });
  }

  private text(bytes: Buffer): string {
    return decodeModifiedUtf8(bytes) ?? damaged(`a text before byte ${this.offset} is not modified UTF-8`);
  }
}
