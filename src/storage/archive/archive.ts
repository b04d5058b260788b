// An archive is an ordered list of entries. A ZIP is one, and a folder or a lone class file is read as one.
import { readdirSync, readFileSync, statSync, type BigIntStats } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { once } from '../../model/collections.js';
import { fail, within } from '../../model/diagnostic.js';
import { describeBytes, limits } from '../../model/limits.js';
import { classFileName } from '../../model/place.js';
import { reading, type ByteSource } from '../files/byte-source.js';
import { below, composedName, realPath } from '../files/paths.js';
import { thresholds } from '../files/thresholds.js';
import type { ZipDirectory } from '../zip/directory.js';
import { readEntry } from '../zip/entry-data.js';
import { jmodMagic } from '../zip/format.js';
import type { ZipRecord } from '../zip/records.js';
import { isClassEntry, type Entry } from './entry.js';
import { HashChains } from './hash-chains.js';

/** An entry with its archive. */
export interface Located {
  readonly archive: Archive;
  readonly entry: Entry;
}

export abstract class Archive {
  /** For a ZIP, this makes an object of every entry. What most runs do goes by `nameAt` or `entriesWhere` instead. */
  abstract readonly entries: readonly Entry[];
  /** The archives inside this one, by their entries. */
  readonly nested = new Map<Entry, ZipArchive>();
  readonly isJmod: boolean = false;
  private readonly byName = once(() => new HashChains(this.count, (index) => this.nameAt(index)));
  private readonly resourceIndexes = once(() => {
    const indexes = [];
    for (let index = 0; index < this.count; index++) if (!this.isClassAt(index)) indexes.push(index);
    return indexes;
  });
  private searches = 0;

  constructor(
    readonly label: string,
    readonly parent?: Located,
  ) {}

  /** How messages name an entry, such as `app.jar!/com/acme/Foo.class`. */
  abstract labelOf(entry: Entry): string;

  /** Reads a class or another small file. */
  abstract read(entry: Entry): Buffer;

  /** The entry's path for matching against class names: for the class `a.B`, it ends in `a/B.class`. */
  pathOf({ name }: Pick<Entry, 'name'>): string {
    return name;
  }

  get count(): number {
    return this.entries.length;
  }

  /** Always the same object for one index, so that entries can be compared and be keys. */
  entryAt(index: number): Entry {
    return this.entries[index] as Entry;
  }

  /** The name and index that `entryAt` would give, in an object that the archive does not keep. */
  glanceAt(index: number): Entry {
    return this.entryAt(index);
  }

  /** The object that `entryAt` gives for an entry from a scan. */
  kept(entry: Entry): Entry {
    return entry;
  }

  nameAt(index: number): string {
    return this.entryAt(index).name;
  }

  /** `isClassEntry` for the entry at `index`. */
  isClassAt(index: number): boolean {
    return isClassEntry(this.entryAt(index));
  }

  /** Of several entries with one name, the last. */
  find(name: string): Entry | undefined {
    // Most runs look up only a few names. Searching for those is cheaper than building an index of a large archive.
    const isSearched = this.searches++ < thresholds.searchesWithoutIndex && /^[ -~]+$/.test(name);
    const index = isSearched
      ? this.indexesNamedWith(name).findLast((each) => this.nameAt(each) === name)
      : this.byName().itemsWith(name).at(-1);
    return index === undefined ? undefined : this.entryAt(index);
  }

  indexesWhere(test: (name: string, index: number) => boolean): number[] {
    const indexes = [];
    for (let index = 0, { count } = this; index < count; index++)
      if (test(this.nameAt(index), index)) indexes.push(index);
    return indexes;
  }

  entriesWhere(test: (name: string) => boolean): Entry[] {
    return this.indexesWhere(test).map((index) => this.entryAt(index));
  }

  hasEntry(test: (name: string, index: number) => boolean): boolean {
    for (let index = 0, { count } = this; index < count; index++) if (test(this.nameAt(index), index)) return true;
    return false;
  }

  hasClass(test: (name: string, index: number) => boolean): boolean {
    return this.hasEntry((name, index) => this.isClassAt(index) && test(name, index));
  }

  /** The indexes of the entries that have this text in their names. */
  indexesNamedWith(text: string): number[] {
    return this.indexesWhere((name) => name.includes(text));
  }

  entriesNamedWith(text: string): Entry[] {
    return this.indexesNamedWith(text).map((index) => this.entryAt(index));
  }

  /** Like `entriesWhere` for the entries that are not classes. They are few, so this is the cheap way to look for one. */
  resourcesWhere(test: (name: string) => boolean): Entry[] {
    return this.resourceIndexes()
      .filter((index) => test(this.nameAt(index)))
      .map((index) => this.entryAt(index));
  }

  readonly resources = once((): readonly Entry[] => this.resourceIndexes().map((index) => this.entryAt(index)));

  /** This archive and those nested in it at any depth, the outer before the inner. */
  withNested(): Archive[] {
    return [this, ...[...this.nested.values()].flatMap((archive) => archive.withNested())];
  }
}

export function checkSize(size: number): void {
  if (size > limits.classBytes) {
    fail('limit-exceeded', `${size} bytes are over the limit of ${describeBytes(limits.classBytes)} for a class`);
  }
}

export class ZipArchive extends Archive {
  override readonly isJmod: boolean;
  private readonly decoded: (ZipRecord | undefined)[];
  private readonly all = once(() => Array.from({ length: this.count }, (_, index) => this.entryAt(index)));

  constructor(
    label: string,
    readonly source: ByteSource,
    readonly directory: ZipDirectory,
    parent?: Located,
  ) {
    super(label, parent);
    this.decoded = new Array<ZipRecord | undefined>(directory.records.count);
    this.isJmod =
      directory.records.firstStart === jmodMagic.length && source.read(0, jmodMagic.length).equals(jmodMagic);
  }

  get entries(): readonly ZipRecord[] {
    return this.all();
  }

  override get count(): number {
    return this.directory.records.count;
  }

  override entryAt(index: number): ZipRecord {
    return (this.decoded[index] ??= this.directory.records.recordAt(index));
  }

  override glanceAt(index: number): Entry {
    return { name: this.nameAt(index), index };
  }

  override kept(record: ZipRecord): ZipRecord {
    return (this.decoded[record.index] ??= record);
  }

  override nameAt(index: number): string {
    return this.decoded[index]?.name ?? this.directory.records.nameAt(index);
  }

  override isClassAt(index: number): boolean {
    const { records } = this.directory;
    return records.nameEndsWith(index, '.class') || (records.nameEndsWith(index, '.class/') && super.isClassAt(index));
  }

  override pathOf({ name }: Pick<Entry, 'name'>): string {
    return classFileName(name);
  }

  /** Searches the bytes of the central directory, which is much quicker than decoding each name. */
  override indexesNamedWith(text: string): number[] {
    const { headers, headerOffsets, count } = this.directory.records;
    const found = [];
    for (let index = 0, at; index < count; index++) {
      if ((at = headers.indexOf(text, headerOffsets[index])) < 0) break;
      while (index + 1 < count && (headerOffsets[index + 1] ?? 0) <= at) index++;
      if (this.nameAt(index).includes(text)) found.push(index);
    }
    return found;
  }

  labelOf(entry: Entry): string {
    return `${this.label}!/${entry.name}`;
  }

  read(record: ZipRecord): Buffer {
    return within(
      () => ({ source: this.labelOf(record) }),
      () => {
        checkSize(Math.max(record.size, record.compressedSize / 2));
        return readEntry(this.source, record);
      },
    );
  }
}

export class LoneClass extends Archive {
  readonly entries: readonly [Entry];

  constructor(
    label: string,
    readonly source: ByteSource,
  ) {
    super(label);
    this.entries = [{ name: `${basename(label, '.class')}.class` }];
  }

  labelOf(): string {
    return this.label;
  }

  read(): Buffer {
    within(
      () => ({ source: this.label }),
      () => checkSize(this.source.size),
    );
    return this.source.read(0, this.source.size);
  }
}

export class FolderArchive extends Archive {
  readonly entries: Entry[] = [];
  /** What each file looked like when it was first read, to notice a change before writing. */
  readonly seen = new Map<Entry, BigIntStats>();
  /** The symbolic links that were followed. What they lead to is part of the input. */
  readonly links: string[] = [];
  private readonly absolutePath: string;

  constructor(path: string) {
    super(path);
    const real = reading(path, () => realPath(path));
    this.list('', [real]);
    this.absolutePath = this.spellingOfPackage(resolve(path).replaceAll(sep, '/'), real.replaceAll(sep, '/'));
  }

  labelOf(entry: Entry): string {
    return below(this.label, entry.name);
  }

  /**
   * The path is absolute because the input may be a package's folder, such as `classes/com/acme`, whose own name is
   * part of the class names.
   */
  override pathOf({ name }: Pick<Entry, 'name'>): string {
    return `${this.absolutePath}/${name}`;
  }

  read(entry: Entry): Buffer {
    const path = this.labelOf(entry);
    return reading(path, () => {
      const stats = statSync(path, { bigint: true });
      within(
        () => ({ source: path }),
        () => checkSize(Number(stats.size)),
      );
      if (!this.seen.has(entry)) this.seen.set(entry, stats);
      return readFileSync(path);
    });
  }

  /**
   * The path that the user gave can differ from the real one, through a link or in upper and lower case. Either may be
   * the one that ends in the package's name. This takes the path that agrees more with the name in a sample class.
   */
  private spellingOfPackage(given: string, real: string): string {
    const sample = given === real ? undefined : this.entries.find(isClassEntry);
    if (!sample) return real;
    const path = this.labelOf(sample);
    const bytes = reading(path, () => (statSync(path).size > limits.classBytes ? Buffer.alloc(0) : readFileSync(path)));
    const partsInName = (folder: string): number => {
      const parts = `${folder}/${sample.name.slice(0, -'.class'.length)}`.split('/');
      return parts.filter((_, start) => bytes.includes(parts.slice(start).join('/'))).length;
    };
    return partsInName(given) > partsInName(real) ? given : real;
  }

  /** Follows links, as a class loader does, but none that leads back to a folder above it. */
  private list(prefix: string, realAncestors: readonly string[]): void {
    const folder = below(this.label, prefix);
    const children = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
    for (const child of children.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const name = composedName(folder, child.name);
      const path = below(folder, name);
      const type = child.isSymbolicLink() ? linkTarget(path) : child;
      if (type?.isFile()) this.entries.push({ name: prefix + name });
      if (type?.isFile() && child.isSymbolicLink()) this.links.push(path);
      if (!type?.isDirectory()) continue;
      const real = reading(path, () => realPath(path));
      if (realAncestors.some((ancestor) => join(ancestor, sep).startsWith(join(real, sep)))) continue;
      if (child.isSymbolicLink()) this.links.push(path);
      this.entries.push({ name: `${prefix}${name}/` });
      this.list(`${prefix}${name}/`, [...realAncestors, real]);
    }
  }
}

function linkTarget(path: string): { isFile(): boolean; isDirectory(): boolean } | undefined {
  try {
    return statSync(path);
  } catch {
    // A link that dangles or loops holds no class.
    return undefined;
  }
}
