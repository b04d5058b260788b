// A temporary Maven project that depends on the requested coordinates. This keeps them off Maven's command line, and
// one run of Maven resolves them all.
import type { Coordinates } from './coordinates.js';

const noDependencies = '<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>';

export const moduleOfInput = (index: number): string => `input-${index + 1}`;

/**
 * The POMs, by their folders. The parent POM depends on the libraries. Each input has a module to itself, since one
 * project can have only one version of an artifact.
 */
export function requestPoms(inputs: readonly Coordinates[], libraries: readonly Coordinates[]): Map<string, string> {
  const modules = inputs.map((input, index): [string, string] => {
    const name = moduleOfInput(index);
    return [name, pom(name, [dependency(input, noDependencies)], [])];
  });
  const top = pom(
    'class-path',
    libraries.map((library) => dependency(library)),
    modules.map(([name]) => name),
  );
  return new Map([['.', top], ...modules]);
}

function pom(name: string, dependencies: readonly string[], modules: readonly string[]): string {
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>reannotate.request</groupId><artifactId>${name}</artifactId><version>0</version><packaging>pom</packaging>
  <modules>${modules.map((module) => `<module>${module}</module>`).join('')}</modules>
  <dependencies>${dependencies.join('')}</dependencies>
</project>
`;
}

/** Nothing needs escaping, because `parseCoordinates` refuses XML's special characters. */
function dependency(coordinates: Coordinates, more = ''): string {
  const elements = Object.entries<string>({ ...coordinates }).map(
    ([name, value]) => value && `<${name}>${value}</${name}>`,
  );
  return `<dependency>${elements.join('')}${more}</dependency>`;
}
