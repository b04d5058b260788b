// Which archive or folder holds a type, for the frameworks that keep archives apart.
import { entryNameOf, packageOf } from '../../model/class-model.js';
import { folderOf, rootOf, withoutRelease } from '../../model/place.js';
import type { Container } from '../../storage/archive/container.js';
import type { Artifact } from './artifact.js';

export interface Root {
  readonly container: Container;
  readonly prefix: string;
}

/** Looks in `near` first, then in the rest of the input, and then on the class path. */
export function homeOf(type: string, near: Root, artifact: Artifact): Root | undefined {
  const { places } = artifact;
  if (near.container.find(near.prefix + entryNameOf(type))) return near;
  const viewpoint = { container: places.numberOf(near.container), release: 0 };
  const found = artifact.declarationsBeforeEdit(viewpoint).finder.find(type);
  const root = found?.place && rootOf(found.place, type);
  if (root) return { container: places.containerAt(root.container), prefix: root.prefix };
  if (found?.origin !== 'classpath') return undefined;
  return artifact
    .classPath()
    .map((container) => ({ container, prefix: container.layoutPrefix ?? '' }))
    .find(({ container, prefix }) => container.find(prefix + entryNameOf(type)));
}

export function holdsPackageOf(type: string, { container, prefix }: Root): boolean {
  const folder = prefix + folderOf(entryNameOf(type));
  const isInPackage = (name: string): boolean => name.endsWith('.class') && folderOf(withoutRelease(name)) === folder;
  return (
    packageOf(type) !== '' &&
    container.entries.some(({ name }) => name.includes(folder.slice(prefix.length)) && isInPackage(name))
  );
}

export function isSameRoot(a: Root, b: Root): boolean {
  return a.container === b.container && a.prefix === b.prefix;
}

/** A WAR or a Spring Boot JAR has all its classes and libraries on one class path, whatever their descriptors say. */
export function isOnApplicationClassPath({ container, prefix }: Root): boolean {
  return /(?:^|\/)(?:BOOT|WEB)-INF\/(?:classes|lib|lib-provided)\//.test(
    prefix || (container.parent?.entry.name ?? ''),
  );
}
