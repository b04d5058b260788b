// The entries in which frameworks and compilers repeat the values of annotations, told by their names alone.
import type { Container } from '../../storage/archive/container.js';
import { isClassEntry, type Entry } from '../../storage/archive/entry.js';
import { generatedClassesIn } from './micronaut/generated-classes.js';

const indexes =
  /(?:^|\/)(?:jandex\.idx|Log4j2Plugins\.dat|spring\.components|spring-autoconfigure-metadata\.properties|maven\/plugin\.xml|OSGI-INF\/.*\.xml|[^/]*\.tasty)$/;
/** What Spring's AOT step and Quarkus write for a bean. */
const generatedCode = /(?:__\w*(?:BeanDefinitions|Autowiring)\b[^/]*|_Bean)\.class$/;
const quarkusOutput = /(?:^|\/)(?:generated|transformed)-bytecode\.jar$/;

/** These describe the classes of their own container. */
export function indexFilesIn(container: Container): Entry[] {
  return container.entries.filter(({ name }) => indexes.test(name));
}

/** These may be for a class of any container, since a build also generates code for its libraries. */
export function generatedCodeIn(container: Container): Entry[] {
  if (quarkusOutput.test(container.label)) return container.entries.filter(isClassEntry);
  return [
    ...generatedClassesIn(container).map(({ entry }) => entry),
    ...container.entries.filter(({ name }) => generatedCode.test(name)),
  ];
}
