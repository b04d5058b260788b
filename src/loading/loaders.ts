// The class loaders of an input: which loader a root is in, and which other loaders that one asks.
import { cached } from '../model/collections.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import { applicationFolderOf } from './application-folder.js';
import { hasKnownRoots } from './resources.js';
import { applicationFolderAround, type Root } from './roots.js';

/** Each WAR and Spring Boot application has a loader of its own. One more loader stands for the rest of an input. */
export interface Loader {
  readonly archive: Archive;
  /** Such as `BOOT-INF/`, or `shop/WEB-INF/` for a WAR that is unpacked in `archive`. Undefined if this is no application. */
  readonly folder: string | undefined;
  /** Asked after this loader, as a servlet container does it (Servlet 10.7.2). */
  readonly parent: Loader | undefined;
}

const loaders = new WeakMap<Archive, Map<string | undefined, Loader>>();

export function loaderOf({ archive, prefix }: Root): Loader {
  const isTopOfBoot = prefix.endsWith('/') && !hasKnownRoots(archive) && archive.find(`${prefix}BOOT-INF/classes/`);
  const around = isTopOfBoot ? `${prefix}BOOT-INF/` : applicationFolderAround(prefix);
  const folder = around === undefined ? applicationFolderOf(archive) : applicationOfLayer(archive, around);
  if (folder === undefined && archive.parent) return loaderAround(archive.parent);
  const ofArchive = cached(loaders, archive, () => new Map<string | undefined, Loader>());
  return cached(ofArchive, folder, () => ({ archive, folder, parent: parentOf(archive, folder) }));
}

/**
 * For a Docker image, Boot unpacks one application into several folders, which the image then merges:
 *
 *     application/BOOT-INF/classes, application/BOOT-INF/layers.idx
 *     dependencies/BOOT-INF/lib
 *
 * This gives the folder with the classes for each of them. Any other folder is its own application.
 */
function applicationOfLayer(archive: Archive, folder: string): string {
  const [, above, kind] = /^(.*?)[^/]+\/((?:BOOT|WEB)-INF\/)$/.exec(folder) ?? [];
  if (above === undefined || kind === undefined) return folder;
  const application = `${above}application/${kind}`;
  const isLayered = archive.find(application + (kind === 'BOOT-INF/' ? 'classes/' : 'layers.idx'));
  return isLayered && !archive.find(`${folder}classes/`) ? application : folder;
}

function loaderAround({ archive, entry }: Located): Loader {
  return loaderOf({ archive, prefix: entry.name });
}

/** The WARs of an EAR share what lies outside them all. An unpacked application sees the archive that it lies in. */
function parentOf(archive: Archive, folder: string | undefined): Loader | undefined {
  if (folder !== applicationFolderOf(archive)) return loaderOf({ archive, prefix: '' });
  const { parent } = archive;
  return parent && isEar(parent.archive) ? loaderAround(parent) : undefined;
}

export function isEar(archive: Archive): boolean {
  return /\.ear\/?$/i.test(archive.label) || archive.find('META-INF/application.xml') !== undefined;
}

/** The inputs of one run stand together on a class path, except those that are applications. */
function isClassPath({ archive, folder }: Loader): boolean {
  return folder === undefined && !archive.parent;
}

/** How many parents lie between the loader of `from` and that of `to`. Undefined if `from` cannot load from `to`. */
export function loaderDistance(from: Root, to: Root): number | undefined {
  const wanted = loaderOf(to);
  for (let loader: Loader | undefined = loaderOf(from), distance = 0; loader; loader = loader.parent, distance++) {
    if (loader === wanted || (isClassPath(loader) && isClassPath(wanted))) return distance;
  }
  return undefined;
}

export function canSee(from: Root, to: Root): boolean {
  return loaderDistance(from, to) !== undefined;
}

/** Whether a root is the classes or a library of an application, which has them all on one class path. */
export function isOnApplicationClassPath({ archive, prefix }: Root): boolean {
  return applicationFolderAround(prefix || (archive.parent?.entry.name ?? '')) !== undefined;
}
