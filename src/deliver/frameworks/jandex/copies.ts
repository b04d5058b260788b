// Finds the class files that an index was made from.
import { entryNameOf } from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import { releaseOf, withoutRelease } from '../../../model/place.js';
import type { Located } from '../../../storage/archive/archive.js';
import { isClassEntry } from '../../../storage/archive/entry.js';

/** Build tools move an application's index to the top of the archive, away from its classes. */
const rootsOfTopIndex = ['', 'BOOT-INF/classes/', 'WEB-INF/classes/'];

export class Copies {
  private readonly byPath: Map<string, Located[]>;
  private readonly prefixes: readonly string[];

  constructor({ archive, entry: index }: Located, editedPrefixes: readonly string[] = []) {
    const prefix = withoutRelease(index.name).slice(0, -'META-INF/jandex.idx'.length);
    this.prefixes = prefix ? [prefix] : [...new Set([...rootsOfTopIndex, ...editedPrefixes])];
    const release = releaseOf(index.name);
    const rank = ({ name }: { name: string }): number =>
      releaseOf(name) > release ? releaseOf(name) : -releaseOf(name);
    const files = archive.entries.filter(isClassEntry).toSorted((a, b) => rank(a) - rank(b));
    this.byPath = groupBy(
      files.map((entry) => ({ archive, entry })),
      ({ entry }) => withoutRelease(entry.name),
    );
  }

  /** A multi-release JAR has several, of which an index holds one. The likeliest comes first. */
  of(className: string, prefixes = this.prefixes): Located[] {
    return prefixes.flatMap((prefix) => this.byPath.get(prefix + entryNameOf(className)) ?? []);
  }
}
