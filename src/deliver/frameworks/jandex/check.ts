// Finds the classes that an index disagrees with. A class that is only in the index, or only in the archive, is not
// reported, because build tools can filter either.
import { unlessDamaged } from '../../../model/diagnostic.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import type { Disagreement } from '../framework.js';
import { differenceBetween } from './compare.js';
import { Copies } from './copies.js';
import { readIndex } from './format/read-index.js';
import { ClassFile } from './indexer/class-file.js';
import { indexClass } from './indexer/index-class.js';
import type { IndexedClass } from './model.js';

export function checkIndex(artifact: Artifact, file: Located): Disagreement[] {
  const { classes, modules, version } = readIndex(artifact.read(file));
  const copies = new Copies(file);
  // `check` reports a class that cannot be read by itself.
  const differenceFrom = (listed: IndexedClass, copy: Located): string | undefined =>
    unlessDamaged(() => differenceBetween(listed, indexClass(new ClassFile(artifact.read(copy))), version));
  return [...classes.values(), ...modules.map(({ moduleInfo }) => moduleInfo)].flatMap((listed) => {
    const differences = copies.of(listed.name).map((copy) => differenceFrom(listed, copy));
    if (differences.length === 0 || differences.includes(undefined)) return [];
    return { file, className: listed.name, message: `the Jandex index ${differences[0]}` };
  });
}
