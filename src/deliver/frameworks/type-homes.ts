// Which archive or folder holds a type, for the frameworks that keep archives apart.
import { entryNameOf, packageOf } from '../../model/class-model.js';
import { folderOf, rootOf, withoutRelease } from '../../model/place.js';
import type { Archive } from '../../storage/archive/archive.js';
import type { Artifact } from './artifact.js';

export interface Root {
  readonly archive: Archive;
  readonly prefix: string;
}

/** Looks in `near` first, then in the rest of the input, and then on the class path. */
export function homeOf(type: string, near: Root, artifact: Artifact): Root | undefined {
  const { places } = artifact;
  if (near.archive.find(near.prefix + entryNameOf(type))) return near;
  const viewpoint = { archive: places.numberOf(near.archive), release: 0 };
  const found = artifact.declarationsBeforeEdit(viewpoint).finder.find(type);
  const root = found?.place && rootOf(found.place, type);
  if (root) return { archive: places.archiveAt(root.archive), prefix: root.prefix };
  if (found?.origin !== 'classpath') return undefined;
  return artifact
    .classPath()
    .map((archive) => ({ archive, prefix: archive.layoutPrefix ?? '' }))
    .find(({ archive, prefix }) => archive.find(prefix + entryNameOf(type)));
}

export function holdsPackageOf(type: string, { archive, prefix }: Root): boolean {
  const folder = prefix + folderOf(entryNameOf(type));
  const isInPackage = (name: string): boolean => name.endsWith('.class') && folderOf(withoutRelease(name)) === folder;
  return (
    packageOf(type) !== '' &&
    archive.entries.some(({ name }) => name.includes(folder.slice(prefix.length)) && isInPackage(name))
  );
}

export function isSameRoot(a: Root, b: Root): boolean {
  return a.archive === b.archive && a.prefix === b.prefix;
}

/** A WAR or a Spring Boot JAR has all its classes and libraries on one class path, whatever their descriptors say. */
export function isOnApplicationClassPath({ archive, prefix }: Root): boolean {
  return /(?:^|\/)(?:BOOT|WEB)-INF\/(?:classes|lib|lib-provided)\//.test(prefix || (archive.parent?.entry.name ?? ''));
}
