// The commands that make an index again.
import type { Located } from '../../archive/container.js';
import { ReannotateError } from '../../model/diagnostic.js';
import type { Artifact } from '../artifact.js';
import { Since } from './model.js';
import { versionOf } from './read-index.js';

/** By the last format version that each is meant for. A framework cannot read an index newer than its own Jandex. */
const releases: readonly (readonly [number, string])[] = [
  [5, 'org.jboss:jandex:1.2.5.Final'],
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
  const name = file.container.label.split(/[/\\]/).findLast(Boolean) ?? '.';
  const argument = /^\w[\w.+-]*$/.test(name) ? name : `'./${name.replaceAll("'", `'\\''`)}'`;
  const fetch = `mvn dependency:copy -Dartifact=${release} -DoutputDirectory=. -Dmdep.stripVersion`;
  const step = file.container.parent
    ? 'take out the edited JAR, index it again, and put it back'
    : 'index the edited copy again, in its folder';
  return `${step}: ${fetch} && java -jar jandex.jar -m ${argument}`;
}

function versionIn(artifact: Artifact, file: Located): number | undefined {
  try {
    return versionOf(artifact.read(file));
  } catch (error) {
    if (error instanceof ReannotateError) return undefined;
    throw error;
  }
}
