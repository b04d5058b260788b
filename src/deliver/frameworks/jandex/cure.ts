// The commands with which the user can rebuild an index.
import { ReannotateError } from '../../../model/diagnostic.js';
import { ZipArchive, type Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { shellPath } from '../commands.js';
import { versionOf } from './format/read-index.js';
import { Since } from './model.js';

/** The Jandex release to use up to each format version. A framework cannot read an index newer than its own Jandex. */
const releases: readonly (readonly [number, string])[] = [
  [5, 'org.jboss:jandex:1.2.4.Final'],
  [8, 'org.jboss:jandex:2.0.5.Final'],
  [9, 'org.jboss:jandex:2.2.3.Final'],
  [10, 'org.jboss:jandex:2.4.5.Final'],
  [11, 'io.smallrye:jandex:3.1.8'],
  [12, 'io.smallrye:jandex:3.2.7'],
  [13, 'io.smallrye:jandex:3.6.0'],
];

export function cureFor(artifact: Artifact, file: Located): string {
  const version = versionIn(artifact, file) ?? Since.newest;
  const release = releases.find(([last]) => version <= last)?.[1] ?? 'io.smallrye:jandex:RELEASE';
  const fetch = `mvn dependency:copy -Dartifact=${release} -DoutputDirectory=. -Dmdep.stripVersion`;
  // The commands use `-o`, because Jandex's `-m` always puts the index at the top of the archive.
  const path = shellPath(file);
  if (!(file.archive instanceof ZipArchive))
    return `with DIR set to the edited folder, run: ${fetch} && java -jar jandex.jar -o "$DIR"/${path} "$DIR"`;
  const jar = file.archive.parent ? 'the edited JAR (take a nested one out, and put it back)' : 'the edited archive';
  const index = `jar xf "$JAR" ${path} && java -jar jandex.jar -o ${path} "$JAR" && jar uf "$JAR" ${path}`;
  return `with JAR set to ${jar}, run: ${fetch} && ${index}`;
}

function versionIn(artifact: Artifact, file: Located): number | undefined {
  try {
    return versionOf(artifact.read(file));
  } catch (error) {
    if (error instanceof ReannotateError) return undefined;
    throw error;
  }
}
