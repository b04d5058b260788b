// The class loaders of an input: which loader a root is in, which other loaders that one asks, and in what order.
import { cached } from '../model/collections.js';
import { ZipArchive, type Archive, type Located } from '../storage/archive/archive.js';
import { mainAttribute } from '../storage/archive/manifest.js';
import { applicationFolderOf } from './application-folder.js';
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
  const folder = applicationFolderAround(prefix) ?? applicationFolderOf(archive);
  if (folder === undefined && archive.parent) return loaderAround(archive.parent);
  const ofArchive = cached(loaders, archive, () => new Map<string | undefined, Loader>());
  return cached(ofArchive, folder, () => ({ archive, folder, parent: parentOf(archive, folder) }));
}

function loaderAround({ archive, entry }: Located): Loader {
  return loaderOf({ archive, prefix: entry.name });
}

/** The WARs of an EAR share what lies outside them all. An unpacked application sees the archive that it lies in. */
function parentOf(archive: Archive, folder: string | undefined): Loader | undefined {
  if (folder !== applicationFolderOf(archive)) return loaderOf({ archive, prefix: '' });
  const { parent } = archive;
  const isInEar =
    parent && (/\.ear\/?$/i.test(parent.archive.label) || parent.archive.find('META-INF/application.xml'));
  return isInEar ? loaderAround(parent) : undefined;
}

/** How many parents lie between the loader of `from` and that of `to`. Undefined if `from` cannot load from `to`. */
export function loaderDistance(from: Root, to: Root): number | undefined {
  const wanted = loaderOf(to);
  for (let loader: Loader | undefined = loaderOf(from), distance = 0; loader; loader = loader.parent, distance++) {
    if (loader === wanted) return distance;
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

/**
 * When a loader comes to this root; the lower number is asked first. Undefined where the input does not say, as for the
 * JARs of a folder.
 */
export function turnOf(root: Root): number | undefined {
  const loader = loaderOf(root);
  const { archive, folder } = loader;
  if (folder === undefined) return undefined;
  const path = root.archive === archive || root.prefix ? root.prefix : root.archive.parent?.entry.name;
  const turn = cached(classPaths, loader, () => classPathOf(archive, folder)).findIndex((each) => each === path);
  return turn < 0 ? undefined : turn;
}

const classPaths = new WeakMap<Loader, string[]>();

/** The paths of an application's classes and libraries. A servlet container takes the classes first. */
function classPathOf(archive: Archive, folder: string): string[] {
  const classes = `${folder}classes/`;
  const paths = [...archive.nested.keys()].map(({ name }) => name).filter((name) => name.startsWith(`${folder}lib`));
  if (folder !== applicationFolderOf(archive) || !mainAttribute(archive, 'Start-Class')) return [classes, ...paths];
  // Boot's launcher first asks the JVM's own loader, which has the top of the archive. It then goes by the order of the
  // ZIP's entries, or in a folder by `classpath.idx`. A WAR may also run in a servlet container, so its classes lead.
  const order = archive instanceof ZipArchive ? entryOrderOf(archive, folder) : classPathIndexOf(archive, folder);
  const inOrder = [classes, ...paths].sort((a, b) => order.indexOf(a) - order.indexOf(b));
  return ['', ...(folder === 'WEB-INF/' ? [classes] : []), ...inOrder];
}

function entryOrderOf(archive: Archive, folder: string): string[] {
  return archive
    .resources()
    .flatMap(({ name }) => (name === `${folder}classes/` || name.startsWith(`${folder}lib`) ? name : []));
}

function classPathIndexOf(archive: Archive, folder: string): string[] {
  const index = archive.find(`${folder}classpath.idx`);
  const text = index ? archive.read(index).toString() : '';
  return text.match(/(?<=^- ").*(?=")/gm) ?? [];
}
