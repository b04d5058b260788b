// Jandex indexes of some classes, made without a JVM. test/real/frameworks/jandex.test.js shows that Jandex makes the same.
import { ClassFile } from '../../src/deliver/frameworks/jandex/indexer/class-file.ts';
import { classesUsedBy, indexClass } from '../../src/deliver/frameworks/jandex/indexer/index-class.ts';
import { writeIndex } from '../../src/deliver/frameworks/jandex/format/write-index.ts';

/** One for each format version. */
export function soundIndexes(classFiles) {
  const [classes, users] = [new Map(), new Map()];
  for (const file of classFiles.map((bytes) => new ClassFile(bytes))) {
    classes.set(file.name, indexClass(file, classes));
    for (const used of classesUsedBy(file)) users.set(used, new Set(users.get(used)).add(file.name));
  }
  return [6, 7, 8, 9, 10, 11, 12, 13].map((version) => writeIndex({ version, classes, users, modules: [] }));
}
