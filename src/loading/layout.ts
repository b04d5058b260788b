// Which class loader sees which archive.
import type { Archive } from '../storage/archive/archive.js';

/** The nested WAR or Boot JAR that an archive is or is in. Each has a class loader of its own. */
export function applicationOf(archive: Archive): Archive | undefined {
  const { parent } = archive;
  return parent && (archive.layoutPrefix ? archive : applicationOf(parent.archive));
}

/** Whether classes in `from` can load those in `to`. The WARs of an EAR share what lies outside them all. */
export function canSee(from: Archive, to: Archive): boolean {
  const [own, other] = [applicationOf(from), applicationOf(to)];
  const around = own?.parent?.archive;
  const isInEar =
    around !== undefined && (/\.ear\/?$/i.test(around.label) || !!around.find('META-INF/application.xml'));
  return own === other || (other === undefined && isInEar);
}
