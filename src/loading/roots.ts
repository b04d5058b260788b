// Class roots: the folders of an archive that packages start in.
import { readClass } from '../classfile/read-class.js';
import { entryNameOf, packageOf } from '../model/class-model.js';
import { unlessDamaged } from '../model/diagnostic.js';
import { folderOf, prefixOf, releaseOf, withoutRelease } from '../model/place.js';
import { LoneClass, type Archive, type Located } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import { applicationFolderOf } from './application-folder.js';

/** Like the model's `ClassRoot`, but with the open archive instead of its number. */
export interface Root {
  readonly archive: Archive;
  readonly prefix: string;
}

export function isSameRoot(a: Root, b: Root): boolean {
  return a.archive === b.archive && a.prefix === b.prefix;
}

/** Where an archive keeps its own classes: at the top, or in the folder that its kind has for them. */
export function mainRootOf(archive: Archive): Root {
  const folder = applicationFolderOf(archive);
  return { archive, prefix: folder === undefined && !archive.isJmod ? '' : `${folder ?? ''}classes/` };
}

/** The `WEB-INF/` or `BOOT-INF/`, at any depth, whose classes or libraries a path is among. */
export function applicationFolderAround(path: string): string | undefined {
  return /^(?:.*\/)?(?:BOOT|WEB)-INF\/(?=(?:classes|lib|lib-provided)\/)/.exec(path)?.[0];
}

/** The root that a file most likely belongs to, judged by its path alone. */
export function rootAround({ archive, entry }: Located): Root {
  const folder = applicationFolderAround(entry.name);
  return folder === undefined ? mainRootOf(archive) : { archive, prefix: `${folder}classes/` };
}

/** The folder that a loader would have to start from to find this class. Undefined if the file has another name. */
export function rootOf({ archive, entry }: Located, className: string): Root | undefined {
  // The root of a lone class file, or of a folder such as `classes/com/acme`, lies above the input.
  const isBelowRoot = (): boolean =>
    archive instanceof LoneClass || `/${archive.pathOf(entry)}`.endsWith(`/${entryNameOf(className)}`);
  const prefix = prefixOf(entry.name, className) ?? (isBelowRoot() ? '' : undefined);
  return prefix === undefined ? undefined : { archive, prefix };
}

export interface FoundPackage extends Root {
  readonly packageName: string;
  /** Set where the input is a folder within a root, such as `classes/com`. */
  readonly isAboveArchive: boolean;
}

/** The package of each folder with classes. Only entries that pass `test` are read, and one for each folder. */
export function* packagesIn(archive: Archive, test: (entryName: string) => boolean): Generator<FoundPackage> {
  const seen = new Set<string>();
  for (let index = 0; index < archive.count; index++) {
    const path = archive.nameAt(index);
    if (!archive.isClassAt(index) || seen.has(folderOf(path)) || !test(path)) continue;
    const entry = archive.entryAt(index);
    const name = unlessDamaged(() => readClass(archive.read(entry)).model.name);
    const root = name === undefined ? undefined : rootOf({ archive, entry }, name);
    if (name === undefined || !root) continue;
    seen.add(folderOf(path));
    yield { ...root, packageName: packageOf(name), isAboveArchive: prefixOf(entry.name, name) === undefined };
  }
}

/** Whether a root has any class in the package of this type. */
export function holdsPackageOf(type: string, { archive, prefix }: Root): boolean {
  const folder = folderOf(entryNameOf(type));
  const isInPackage = (name: string): boolean =>
    name.includes(folder) && name.endsWith('.class') && folderOf(withoutRelease(name)) === prefix + folder;
  return folder !== '' && archive.hasEntry(isInPackage);
}

/**
 * Ranks the versions of one class, the lowest first, for a JVM of this release. The JVM takes the newest version that is
 * not newer than itself. A newer one is the last resort.
 */
export function releaseRank({ name }: Entry, jvmRelease: number): number {
  const release = releaseOf(name);
  return release <= jvmRelease ? jvmRelease - release : release;
}
