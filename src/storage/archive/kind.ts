// What kind of archive or folder an archive is, judged by where its classes are loaded from.
import { entryNameOf } from '../../model/class-model.js';
import type { Archive } from './archive.js';
import { isClassEntry } from './entry.js';
import { mainAttribute } from './manifest.js';

const [boot, web] = ['BOOT-INF/', 'WEB-INF/'];

/**
 * The folder in which a Spring Boot JAR or a WAR has its own classes. A `WEB-INF` or `BOOT-INF` folder alone does not
 * tell: a plain JAR can have one as a resource, and the JVM still loads its classes from the top.
 */
export function applicationPrefix(archive: Archive): string | undefined {
  const { entries, label } = archive;
  const isNamedWar = /\.(?:war|hpi|jpi)[\\/]?$/i.test(label);
  const folders = [boot, web].filter((folder) =>
    archive.entriesNamedWith(folder).some(({ name }) => name.startsWith(folder)),
  );
  if (folders.length === 0 && !isNamedWar) return undefined;

  const startClass = mainAttribute(archive, 'Start-Class');
  const started = startClass && folders.find((folder) => archive.find(`${folder}classes/${entryNameOf(startClass)}`));
  if (started) return `${started}classes/`;

  const hasTopClasses = entries.some((entry) => isClassEntry(entry) && !isOfApplication(entry.name));
  const isNamedJar = /\.jar$/i.test(label);
  if (holdsCode(archive, boot) && !hasTopClasses && !isNamedWar) return `${boot}classes/`;
  // A WAR can have classes at its top too: a launcher, or applets.
  if (holdsCode(archive, web)) return hasTopClasses && isNamedJar ? undefined : `${web}classes/`;
  if (hasTopClasses) {
    const isWar = isNamedWar && folders.includes(web) && !mainAttribute(archive, 'Main-Class');
    return isWar ? `${web}classes/` : undefined;
  }
  if (holdsCode(archive, boot)) return `${boot}classes/`;
  return isNamedWar || (folders.includes(web) && !isNamedJar) ? `${web}classes/` : undefined;
}

/** Spring Boot puts its launcher, and the application's module descriptor, at the top. */
function isOfApplication(className: string): boolean {
  return /^(?:(?:BOOT|WEB)-INF\/|org\/springframework\/boot\/loader\/|module-info\.class)/.test(className);
}

function holdsCode({ entries }: Archive, folder: string): boolean {
  const [classes, libraries] = [`${folder}classes/`, `${folder}lib/`];
  return entries.some(
    (entry) =>
      (entry.name.startsWith(classes) && isClassEntry(entry)) ||
      (entry.name.startsWith(libraries) && /\.jar$/i.test(entry.name)),
  );
}
