import { fail } from '../model/diagnostic.js';
import { releaseOf, type ClassRoot, type Place } from '../model/place.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import type { Root } from './roots.js';

/** Numbers the archives of some inputs, so that the plan can say where a class is without holding an open archive. */
export class Places {
  readonly archives: readonly Archive[];
  private readonly numbers: ReadonlyMap<Archive, number>;

  constructor(readonly roots: readonly Archive[]) {
    this.archives = roots.flatMap((root) => root.withNested());
    this.numbers = new Map(this.archives.map((archive, number) => [archive, number]));
  }

  numberOf(archive: Archive): number {
    return this.numbers.get(archive) ?? fail('internal', `${archive.label} is not part of the input`);
  }

  archiveAt(number: number): Archive {
    return this.archives[number] ?? fail('internal', `the input has no archive ${number}`);
  }

  hasFileEndingIn(suffix: string): boolean {
    return this.archives.some((archive) =>
      archive.indexesNamedWith(suffix).some((index) => archive.nameAt(index).endsWith(suffix)),
    );
  }

  rootAt({ archive, prefix }: ClassRoot): Root {
    return { archive: this.archiveAt(archive), prefix };
  }

  /** `prefix` is that of the root that the entry is under. */
  placeOf({ archive, entry }: Located, prefix = ''): Place {
    const { name, index } = entry;
    return {
      archive: this.numberOf(archive),
      prefix,
      release: releaseOf(name),
      entry: name,
      index,
      source: archive.labelOf(entry),
    };
  }

  /** The entry need not exist yet. */
  locate(place: Place): Located {
    const archive = this.archiveAt(place.archive);
    const entry = place.index === undefined ? archive.find(place.entry) : archive.entryAt(place.index);
    return { archive, entry: entry ?? { name: place.entry } };
  }
}
