// The class loaders of an input: which loader a root is in, which other loaders that one asks, and in what order.
import { cached } from '../model/collections.js';
import { ZipArchive, type Archive, type Located } from '../storage/archive/archive.js';
import { mainAttribute } from '../storage/archive/manifest.js';
import { applicationFolderOf } from './application-folder.js';
import { applicationFolderAround, isSameRoot, type Root } from './roots.js';

/** Each WAR and Spring Boot application has a loader of its own. One more loader stands for the rest of an input. */
export interface Loader {
  readonly archive: Archive;
  /** An application's `BOOT-INF/` or `WEB-INF/`. It is longer, as in `shop/WEB-INF/`, if the application is unpacked. */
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
  const { archive, folder } = loaderOf(root);
  if (folder === undefined) return undefined;
  // The JVM's own loader has the top of a Boot JAR, and Boot's launcher asks that loader first.
  if (isSameRoot(root, { archive, prefix: '' })) return isLaunchedByBoot(archive) ? -Infinity : undefined;
  if (!isOnApplicationClassPath(root)) return undefined;
  const path = root.prefix || (root.archive.parent?.entry.name ?? '');
  const turn = classPathOf(loaderOf(root), folder).indexOf(path);
  return turn < 0 ? undefined : turn;
}

function isLaunchedByBoot(archive: Archive): boolean {
  return cached(launchedByBoot, archive, () => mainAttribute(archive, 'Start-Class') !== undefined);
}

const launchedByBoot = new WeakMap<Archive, boolean>();
const classPaths = new WeakMap<Loader, string[]>();

/**
 * An application's classes folder and libraries, by their paths. A servlet container takes the classes first. Boot's
 * launcher goes by the order of the JAR's entries, and in an unpacked JAR by `classpath.idx`.
 */
function classPathOf(loader: Loader, folder: string): string[] {
  return cached(classPaths, loader, () => {
    const { archive } = loader;
    const classes = `${folder}classes/`;
    const libraries = [...archive.nested.keys()].filter(({ name }) => name.startsWith(`${folder}lib`));
    const paths = libraries.map(({ name }) => name);
    if (archive instanceof ZipArchive) {
      const start = folder === 'BOOT-INF/' && isLaunchedByBoot(archive) ? archive.find(classes)?.index : undefined;
      return paths.toSpliced(libraries.filter(({ index = 0 }) => index < (start ?? 0)).length, 0, classes);
    }
    const index = archive.find(`${folder}classpath.idx`);
    const listed: string[] =
      (index &&
        archive
          .read(index)
          .toString()
          .match(/(?<=^- ").*(?=")/gm)) ??
      [];
    return [classes, ...paths.filter((path) => !listed.includes(path)), ...listed];
  });
}
