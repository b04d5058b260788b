// Recognises, by name alone, the files into which frameworks and compilers copy the values of annotations.
import type { Archive } from '../../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../../storage/archive/entry.js';
import { generatedClassesIn } from './micronaut/generated-classes.js';

const indexes =
  /(?:^|\/)(?:jandex\.idx|Log4j2Plugins\.dat|spring\.components|spring-autoconfigure-metadata\.properties|maven\/plugin\.xml|OSGI-INF\/.*\.xml|[^/]*\.tasty)$/;
/** What Spring's AOT step and Quarkus write for a bean. */
const generatedCode = /(?:__\w*(?:BeanDefinitions|Autowiring)\b[^/]*|_Bean)\.class$/;
const quarkusOutput = /(?:^|\/)(?:generated|transformed)-bytecode\.jar$/;

/** All that Spring's AOT step, Quarkus and Micronaut write. Their frameworks judge it, so it is no trace. */
const judgedCode =
  /(?:__(?:\w*BeanDefinitions|\w*Autowiring|\w*Aot\w+|Accessor\w*|Instantiator\w*|PersistenceInjection)|\$\$SpringCGLIB\$\$|_(?:Bean|ClientProxy|Subclass)|\$(?:Definition|Introspection|Intercepted))\b[^/]*$/;

export function isCodeOfKnownFramework({ name }: Entry): boolean {
  return judgedCode.test(name);
}

export function isIndex({ name }: Entry): boolean {
  return indexes.test(name);
}

/** An index describes only the classes of its own archive. */
export function indexEntriesIn(archive: Archive): Entry[] {
  return archive.entries.filter(isIndex);
}

/** Generated code may belong to a class of any archive, because a build also generates code for its libraries. */
export function generatedCodeIn(archive: Archive): Entry[] {
  if (quarkusOutput.test(archive.label)) return archive.entries.filter(isClassEntry);
  return [
    ...generatedClassesIn(archive).map(({ entry }) => entry),
    ...archive.entries.filter(({ name }) => generatedCode.test(name)),
  ];
}
