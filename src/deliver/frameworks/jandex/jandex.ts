// The Jandex index, which Quarkus, WildFly and Weld read instead of the classes. The rest of this folder is loaded only
// when the input has an index: `format/` reads and writes the file, and `indexer/` makes the entry for a class.
import { groupBy } from '../../../model/collections.js';
import { faultsOf, hasCode } from '../../../model/diagnostic.js';
import { withoutRelease } from '../../../model/place.js';
import { listSome } from '../../../model/suggest.js';
import type { Archive, Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import type { ChangedClass } from '../changed-classes.js';
import { stale, type Disagreement, type Edit, type Framework, type Verdict } from '../framework.js';

const indexName = 'META-INF/jandex.idx';

export const jandex: Framework = {
  async follow(edit) {
    const verdicts = [];
    for (const [archive, roots] of groupBy(edit.roots, (root) => root.archive)) {
      const indexes = indexesIn(edit.artifact, archive);
      const isUnder = (prefix: string, { entry }: Located): boolean =>
        withoutRelease(entry.name) === prefix + indexName;
      for (const file of indexes) {
        // An index at the top also covers a root that has no index of its own, as in a Spring Boot archive.
        const served = roots.filter(({ prefix }) =>
          isUnder(indexes.some((each) => isUnder(prefix, each)) ? prefix : '', file),
        );
        const classes = served.flatMap((root) => root.classes);
        if (classes.length) verdicts.push(...(await followIndex(edit, file, classes)));
      }
    }
    return verdicts;
  },

  async check(artifact) {
    const found: Disagreement[][] = [];
    for (const file of artifact.places.archives.flatMap((archive) => indexesIn(artifact, archive))) {
      const { checkIndex } = await import('./check.js');
      try {
        found.push(checkIndex(artifact, file));
      } catch (error) {
        // An index of another version, or over a limit, is not necessarily wrong.
        if (hasCode(error, 'unsupported', 'limit-exceeded')) continue;
        const message = `the Jandex index cannot be read, as ${reasonOf(error)}`;
        found.push([{ file, className: file.entry.name, message }]);
      }
    }
    return found.flat();
  },
};

function indexesIn(artifact: Artifact, archive: Archive): Located[] {
  return artifact.resourcesIn(archive, (name) => name === indexName || name.endsWith(`/${indexName}`));
}

async function followIndex(edit: Edit, file: Located, classes: readonly ChangedClass[]): Promise<Verdict[]> {
  const [{ updateIndex }, { cureFor }] = await Promise.all([import('./update.js'), import('./cure.js')]);
  const readers = 'Quarkus, WildFly and Weld read this index';
  const repair = cureFor(edit.artifact, file);
  try {
    const updated = updateIndex(edit, file, classes);
    if (!updated) return [];
    const description = `indexed ${listSome([...updated.classNames].sort(), 3)}`;
    return [{ kind: 'update', file, ...updated, description, advice: readers, repair }];
  } catch (error) {
    return stale(file, classes, `${readers}, and it cannot be updated, as ${reasonOf(error)}`, repair);
  }
}

function reasonOf(error: unknown): string {
  return faultsOf(error)[0]?.message ?? '';
}
