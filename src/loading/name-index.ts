// The class files of some archives, by the last part of their names.
import { entryNameOf, lastNameOf } from '../model/class-model.js';
import { addTo, cached, once } from '../model/collections.js';
import { classFileName } from '../model/place.js';
import { LoneClass, type Archive, type Located } from '../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../storage/archive/entry.js';

/** Most runs look up a few names. Searching for each is cheaper than indexing a large input. */
const mostSearches = 12;

export class NameIndex {
  private readonly archives: readonly Archive[];
  private readonly searched = new Map<string, Located[]>();
  /** Scala compiles `object A` to `A$`. All such classes have an empty last name, so a search for one is slow. */
  private readonly objects = new Map<string, Located[]>();
  private readonly whole = once(() => this.index(({ entries }) => entries));

  /** `nameOfLoneClass` is for a class file that is given by itself, since that can have any file name. */
  constructor(
    readonly roots: readonly Archive[],
    private readonly nameOfLoneClass: (located: Located) => string | undefined,
  ) {
    this.archives = roots.flatMap((root) => root.withNested());
  }

  withLastName(lastName: string): readonly Located[] {
    if (this.searched.size === mostSearches && !this.searched.has(lastName)) return this.whole().get(lastName) ?? [];
    const candidatesIn = (archive: Archive): readonly Entry[] =>
      archive instanceof LoneClass ? archive.entries : archive.entriesNamedWith(`${lastName}.class`);
    return cached(this.searched, lastName, () => this.index(candidatesIn).get(lastName) ?? []);
  }

  /** The files whose paths fit the name. Their content may still be another class. */
  filesFor(name: string): readonly Located[] {
    const path = `/${entryNameOf(name)}`;
    const search = (): Located[] =>
      this.withLastName(lastNameOf(name)).filter(
        ({ archive, entry }) => archive instanceof LoneClass || `/${archive.pathOf(entry)}`.endsWith(path),
      );
    return name.endsWith('$') ? cached(this.objects, name, search) : search();
  }

  lastNames(): string[] {
    return [...this.whole().keys()];
  }

  private index(entriesOf: (archive: Archive) => readonly Entry[]): Map<string, Located[]> {
    const index = new Map<string, Located[]>();
    for (const archive of this.archives) {
      for (const entry of entriesOf(archive).filter(isClassEntry)) {
        const fileName = classFileName(entry.name);
        if (fileName !== entry.name && archive.find(fileName)) continue;
        const located = { archive, entry };
        const name = archive instanceof LoneClass ? this.nameOfLoneClass(located) : fileName.slice(0, -'.class'.length);
        addTo(index, lastNameOf(name ?? ''), located);
      }
    }
    return index;
  }
}
