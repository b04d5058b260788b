// The class files of some archives, by the last part of their names.
import { entryNameOf, lastNameOf } from '../model/class-model.js';
import { cached, firstIndexWhere, once } from '../model/collections.js';
import { classFileName } from '../model/place.js';
import { LoneClass, type Archive, type Located } from '../storage/archive/archive.js';
import { HashChains } from '../storage/archive/hash-chains.js';

/** Most runs look up a few names. Searching for each is cheaper than indexing a large input. */
const mostSearches = 12;

/** Gives the end of a class's name or path that it is looked up by. */
type KeyOf = (name: string) => string;

/** `Outer$1` for `a.Outer$1` and for `a/Outer$1`. The last name alone would be that of thousands of classes. */
const withoutFolder: KeyOf = (name) => name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('.')) + 1);

export class NameIndex {
  private readonly archives: readonly Archive[];
  /** The entries of all archives are numbered in one sequence. This has the first number of each, and then the total. */
  private readonly firstNumbers = [0];
  readonly withLastName = this.lookupBy(lastNameOf);
  private readonly withFileName = this.lookupBy(withoutFolder);

  /** `nameOfLoneClass` is for a class file that is given by itself, since that can have any file name. */
  constructor(
    readonly roots: readonly Archive[],
    private readonly nameOfLoneClass: (located: Located) => string | undefined,
  ) {
    this.archives = roots.flatMap((root) => root.withNested());
    for (const { count } of this.archives) this.firstNumbers.push(this.total + count);
  }

  /** The files whose paths fit the name. Their content may still be another class. */
  filesFor(name: string): readonly Located[] {
    const path = `/${entryNameOf(name)}`;
    return this.withFileName(withoutFolder(name)).filter(
      ({ archive, entry }) => archive instanceof LoneClass || `/${archive.pathOf(entry)}`.endsWith(path),
    );
  }

  lastNames(): string[] {
    const names = Array.from({ length: this.total }, (_, number) => this.keyAt(number, lastNameOf));
    return [...new Set(names)].filter((name) => name !== undefined);
  }

  private get total(): number {
    return this.firstNumbers.at(-1) ?? 0;
  }

  private lookupBy(keyOf: KeyOf): (key: string) => readonly Located[] {
    const searched = new Map<string, number[]>();
    const chains = once(() => new HashChains(this.total, (number) => this.keyAt(number, keyOf)));
    const search = (key: string): number[] =>
      this.archives
        .flatMap((archive, at) => {
          const indexes = archive instanceof LoneClass ? [0] : archive.indexesNamedWith(`${key}.class`);
          return indexes.map((index) => (this.firstNumbers[at] ?? 0) + index);
        })
        .filter((number) => this.keyAt(number, keyOf) === key);
    return (key) => {
      const isSearched = searched.size < mostSearches || searched.has(key);
      const numbers = isSearched ? cached(searched, key, () => search(key)) : chains().itemsWith(key);
      return numbers.map((number) => {
        const { archive, index } = this.positionOf(number);
        return { archive, entry: archive.entryAt(index) };
      });
    };
  }

  /** Undefined for an entry from which the JVM loads no class. */
  private keyAt(number: number, keyOf: KeyOf): string | undefined {
    const { archive, index } = this.positionOf(number);
    if (archive instanceof LoneClass) return keyOf(this.nameOfLoneClass({ archive, entry: archive.entryAt(0) }) ?? '');
    const name = archive.nameAt(index);
    const fileName = classFileName(name);
    if (!archive.isClassAt(index) || (fileName !== name && archive.find(fileName))) return undefined;
    return keyOf(fileName.slice(0, -'.class'.length));
  }

  private positionOf(number: number): { archive: Archive; index: number } {
    const at = firstIndexWhere(this.firstNumbers, (first) => first > number) - 1;
    return { archive: this.archives[at] as Archive, index: number - (this.firstNumbers[at] ?? 0) };
  }
}
