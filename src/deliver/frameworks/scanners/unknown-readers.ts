// Any library may scan class files for its annotations. One note names those of which we know nothing.
import { isAdvisory } from '../../../language/compilers/generators/advisory.js';
import { listSome } from '../../../model/suggest.js';
import { touchedTypes } from '../changed-classes.js';
import { remark, type Framework } from '../framework.js';
import { isDeclaredBeside, isReadByReflection } from '../readers.js';
import { isScanned } from './class-scanners.js';
import { isOfContainer } from './containers.js';

export const unknownReaders: Framework = {
  follow({ roots, artifact, destination }) {
    const { leavesIndexes, editsLoadedClasses } = destination;
    if (leavesIndexes === undefined) return [];
    const unknown = new Set<string>();
    for (const changed of roots.flatMap(({ classes }) => classes).filter(({ isGenerated }) => !isGenerated)) {
      const declarations = artifact.declarationsAt(changed.place);
      for (const type of touchedTypes(changed.declarations)) {
        if (unknown.has(type) || isAdvisory(type) || isReadByReflection(type) || declarations.isVisible(type) === false)
          continue;
        const found = declarations.finder.find(type);
        const isGenerated = found?.origin === 'input' && !found.place;
        const isOwn = isGenerated || isDeclaredBeside(type, changed, declarations);
        if (!isOwn && !isScanned(type, declarations) && !isOfContainer(type, declarations)) unknown.add(type);
      }
    }
    if (unknown.size === 0) return [];
    const types = listSome(
      [...unknown].map((type) => `@${type}`),
      6,
    );
    const message =
      `we have not seen ${types} read by reflection, and a library that scans class files can miss the edit of ` +
      `${leavesIndexes}; a rewrite with --output or --in-place is the sure way`;
    return [remark('note', editsLoadedClasses ? 'agent-unseen' : 'overlay-unseen', message)];
  },
};
