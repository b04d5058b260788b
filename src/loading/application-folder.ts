// Tells a Spring Boot JAR or a WAR from a plain JAR or folder.
import { entryNameOf } from '../model/class-model.js';
import { cached } from '../model/collections.js';
import type { Archive } from '../storage/archive/archive.js';
import { mainAttribute } from '../storage/archive/manifest.js';

const [boot, web] = ['BOOT-INF/', 'WEB-INF/'];
const known = new WeakMap<Archive, string | undefined>();

/** `BOOT-INF/` for a Spring Boot JAR, `WEB-INF/` for a WAR, and undefined for any other archive. */
export function applicationFolderOf(archive: Archive): string | undefined {
  return archive.isJmod ? undefined : cached(known, archive, () => findApplicationFolder(archive));
}

/** The folder alone does not tell: a plain JAR can have a `WEB-INF` as a resource, and still keep its classes at the top. */
function findApplicationFolder(archive: Archive): string | undefined {
  const { label } = archive;
  const isNamedWar = /\.(?:war|hpi|jpi)[\\/]?$/i.test(label);
  const folders = [boot, web].filter((folder) =>
    archive.indexesNamedWith(folder).some((index) => archive.nameAt(index).startsWith(folder)),
  );
  if (folders.length === 0 && !isNamedWar) return undefined;

  const startClass = mainAttribute(archive, 'Start-Class');
  const started = startClass && folders.find((folder) => archive.find(`${folder}classes/${entryNameOf(startClass)}`));
  if (started) return started;

  const hasTopClasses = archive.hasClass((name) => !isOfApplication(name));
  const isNamedJar = /\.jar$/i.test(label);
  if (holdsCode(archive, boot) && !hasTopClasses && !isNamedWar) return boot;
  // A WAR can have classes at its top too: a launcher, or applets.
  if (holdsCode(archive, web)) return hasTopClasses && isNamedJar ? undefined : web;
  if (hasTopClasses) {
    const isWar = isNamedWar && folders.includes(web) && !mainAttribute(archive, 'Main-Class');
    return isWar ? web : undefined;
  }
  if (holdsCode(archive, boot)) return boot;
  return isNamedWar || (folders.includes(web) && !isNamedJar) ? web : undefined;
}

/** Spring Boot puts its launcher, and the application's module descriptor, at the top. */
function isOfApplication(className: string): boolean {
  return /^(?:(?:BOOT|WEB)-INF\/|org\/springframework\/boot\/loader\/|module-info\.class)/.test(className);
}

function holdsCode(archive: Archive, folder: string): boolean {
  const [classes, libraries] = [`${folder}classes/`, `${folder}lib/`];
  return archive.hasEntry(
    (name, index) =>
      (name.startsWith(classes) && archive.isClassAt(index)) || (name.startsWith(libraries) && /\.jar$/i.test(name)),
  );
}
