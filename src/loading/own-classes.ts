// Tells an application's own classes from those of its libraries and its launcher.
import { cached } from '../model/collections.js';
import { folderOf } from '../model/place.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import { applicationFolderOf } from './application-folder.js';
import { isEar } from './loaders.js';
import { applicationFolderAround, type Root } from './roots.js';

/** Where Spring Boot unpacks its launcher for a Docker image. */
const launcherLayer = /(?:^|\/)spring-boot-loader\//;
const ownArchives = new WeakMap<Archive, boolean>();
const withOwnClasses = new WeakMap<Archive, boolean>();

export function isOwnRoot({ archive, prefix }: Root): boolean {
  // What stands at the top of a Boot JAR or WAR only starts the application.
  const isLauncher = applicationFolderOf(archive) ? !applicationFolderAround(prefix) : launcherLayer.test(prefix);
  return !isLauncher && isOwnArchive(archive);
}

export function hasOwnClasses(archive: Archive): boolean {
  return cached(
    withOwnClasses,
    archive,
    () => isOwnArchive(archive) && archive.hasClass((name) => isOwnRoot({ archive, prefix: folderOf(name) })),
  );
}

/** An input is the application. An archive inside it is a library, unless the kind of either says otherwise. */
function isOwnArchive(archive: Archive): boolean {
  const { parent } = archive;
  return !parent || cached(ownArchives, archive, () => isOwnPart(archive, parent));
}

function isOwnPart(archive: Archive, { archive: outer, entry }: Located): boolean {
  if (!isOwnArchive(outer) || applicationFolderAround(entry.name)) return false;
  const folder = folderOf(entry.name);
  const isOfQuarkus = /(?:^|\/)app\/$/.test(folder) && outer.find(`${folder.slice(0, -'app/'.length)}quarkus-run.jar`);
  const isOfAar = entry.name === 'classes.jar' && outer.find('AndroidManifest.xml');
  const isModuleOfEar = isEar(outer) && !/(?:^|\/)lib\//.test(folder);
  return applicationFolderOf(archive) !== undefined || isModuleOfEar || Boolean(isOfQuarkus) || Boolean(isOfAar);
}
