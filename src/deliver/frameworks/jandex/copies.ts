// Finds the class files that an index was made from.
import { mainRootOf, releaseRank } from '../../../loading/roots.js';
import { entryNameOf } from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import { releaseOf, withoutRelease } from '../../../model/place.js';
import type { Located } from '../../../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../../../storage/archive/entry.js';

export class Copies {
  private readonly byPath: Map<string, Located[]>;
  private readonly prefixes: readonly string[];

  constructor({ archive, entry: index }: Located, editedPrefixes: readonly string[] = []) {
    const prefix = withoutRelease(index.name).slice(0, -'META-INF/jandex.idx'.length);
    // Build tools move an application's index to the top of the archive, away from its classes.
    this.prefixes = prefix ? [prefix] : [...new Set(['', mainRootOf(archive).prefix, ...editedPrefixes])];
    const rank = (entry: Entry): number => releaseRank(entry, releaseOf(index.name));
    const files = archive.entries.filter(isClassEntry).toSorted((a, b) => rank(a) - rank(b));
    this.byPath = groupBy(
      files.map((entry) => ({ archive, entry })),
      ({ entry }) => withoutRelease(entry.name),
    );
  }

  /** The files of a class. A multi-release JAR can have several, and the index holds one. The likeliest is first. */
  of(className: string, prefixes = this.prefixes): Located[] {
    return prefixes.flatMap((prefix) => this.byPath.get(prefix + entryNameOf(className)) ?? []);
  }
}
