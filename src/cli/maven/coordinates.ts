import { fail } from '../../model/diagnostic.js';

export interface Coordinates {
  readonly groupId: string;
  readonly artifactId: string;
  readonly version: string;
  readonly type: string;
  readonly classifier: string;
}

const form = 'GROUP:ARTIFACT:VERSION[:PACKAGING[:CLASSIFIER]]';
/** Allows nothing that has a special meaning in XML, in Maven's `${...}` or in a path. */
const plainPart = /^(?!.*\.\.)\w[\w.+-]*$/;
const commonPackagings = ['jar', 'war', 'ear', 'aar', 'pom', 'zip', 'test-jar'];

/** The parts are in the order of `mvn dependency:get -Dartifact`. A leading `mvn:` is dropped. */
export function parseCoordinates(source: string): Coordinates {
  const refuse = (reason: string): never => fail('usage', `${reason}; Maven coordinates are ${form}`, { source });
  const parts = source.replace(/^mvn:/, '').split(':');
  const [groupId, artifactId, version, type, classifier = ''] = parts;
  if (!groupId || !artifactId || !version) return refuse('a part is missing');
  // Maven's own reports put the packaging before the version.
  if (commonPackagings.includes(version)) refuse('the version comes before the packaging');
  if (parts.length > 5) refuse('there are too many parts');
  const odd = parts.find((part) => part !== '' && !plainPart.test(part));
  if (odd !== undefined) refuse(`\`${odd}\` is not a plain name or version`);
  return { groupId, artifactId, version, type: type || 'jar', classifier };
}
