// Which folders of an archive a class loader starts from, and which class files are only resources.
import { readClass } from '../classfile/read-class.js';
import { entryNameOf, packageOf } from '../model/class-model.js';
import { cached } from '../model/collections.js';
import { unlessDamaged } from '../model/diagnostic.js';
import { folderOf, prefixOf, releaseOf, withoutRelease } from '../model/place.js';
import { LoneClass, ZipArchive, type Archive, type Located } from '../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../storage/archive/entry.js';
import { isMultiRelease, mainAttribute } from '../storage/archive/manifest.js';
import { applicationFolderOf } from './application-folder.js';

/** A `ClassRoot` with its archive at hand. */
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

/**
 * Whether no class loader looks for a class in this file. Of these, only the first is running code:
 *
 *     app.jar!/p/Main.class
 *     app.jar!/legacy/p/Main.class                  `legacy` is no root
 *     app.jar!/META-INF/versions/11/p/Main.class    unless the manifest says `Multi-Release: true`
 */
export function isResource(located: Located, className: string): boolean {
  const root = rootOf(located, className);
  if (!root || !loadsFrom(root)) return true;
  // A folder has no say in its versions, since it may yet be packed into a multi-release JAR.
  return releaseOf(located.entry.name) > 0 && root.archive instanceof ZipArchive && !isMultiRelease(root.archive);
}

const knownPrefixes = new WeakMap<Archive, Map<string, boolean>>();

export function loadsFrom(root: Root): boolean {
  const known = cached(knownPrefixes, root.archive, () => new Map<string, boolean>());
  return cached(known, root.prefix, () =>
    root.prefix === '' ? !isDocumentRoot(root.archive) : hasLoaderOfItsOwn(root) || isOutermostClassFolder(root),
  );
}

/** A server only serves the files at the top of a WAR. The JVM loads them if the WAR can be run with `java -jar`. */
function isDocumentRoot(archive: Archive): boolean {
  const isWar = /\.war$/i.test(archive.label) && applicationFolderOf(archive) !== undefined;
  return isWar && mainAttribute(archive, 'Main-Class') === undefined;
}

/** Whether a launcher, a server or OSGi loads from this folder, as opposed to `java -cp`. */
export function hasLoaderOfItsOwn(root: Root): boolean {
  const { archive, prefix } = root;
  if (prefix === '') return false;
  if (isSameRoot(root, rootAround({ archive, entry: { name: prefix } }))) return true;
  const bundleClassPath = mainAttribute(archive, 'Bundle-ClassPath');
  return bundleRoots({ archive, prefix: '' }, bundleClassPath).some((each) => isSameRoot(each, root));
}

/** A folder such as `target`, or the ZIP of a distribution, is not loaded itself. It holds the folders that are. */
function isOutermostClassFolder({ archive, prefix }: Root): boolean {
  if (/\.jar$/i.test(archive.label) || mainRootOf(archive).prefix !== '') return false;
  const liesAround = (other: string): boolean => other !== prefix && prefix.startsWith(other);
  for (const other of packagesIn(archive, () => true)) if (liesAround(other.prefix)) return false;
  return true;
}

export interface FoundPackage extends Root {
  readonly packageName: string;
  /** Set where the input is a folder within a root, such as `classes/com`. */
  readonly isAboveArchive: boolean;
}

/** The package of each folder with classes. Only entries that pass `test` are read, and one for each folder. */
export function* packagesIn(archive: Archive, test: (entryName: string) => boolean): Generator<FoundPackage> {
  const seen = new Set<string>();
  for (const entry of archive.entries) {
    if (!isClassEntry(entry) || seen.has(folderOf(entry.name)) || !test(entry.name)) continue;
    const name = unlessDamaged(() => readClass(archive.read(entry)).model.name);
    const root = name === undefined ? undefined : rootOf({ archive, entry }, name);
    if (name === undefined || !root) continue;
    seen.add(folderOf(entry.name));
    yield { ...root, packageName: packageOf(name), isAboveArchive: prefixOf(entry.name, name) === undefined };
  }
}

/** Whether a root has any class in the package of this type. */
export function holdsPackageOf(type: string, { archive, prefix }: Root): boolean {
  const folder = folderOf(entryNameOf(type));
  const isInPackage = ({ name }: Entry): boolean =>
    name.includes(folder) && name.endsWith('.class') && folderOf(withoutRelease(name)) === prefix + folder;
  return folder !== '' && archive.entries.some(isInPackage);
}

/** The folders and embedded JARs that a `Bundle-ClassPath` names (OSGi Core 3.9.1). `top` has the bundle's `META-INF`. */
export function bundleRoots(top: Root, bundleClassPath = '.'): Root[] {
  const { archive, prefix } = top;
  return namesInHeader(bundleClassPath).map((item) => {
    const path = item.replace(/^\.?\/|^\.$|\/$/g, '');
    const embedded = archive.find(prefix + path);
    const jar = embedded && archive.nested.get(embedded);
    return jar ? { archive: jar, prefix: '' } : { archive, prefix: prefix + (path && `${path}/`) };
  });
}

/** The names in an OSGi header, without their parameters: `a;b;version="[1,2)",c` gives `a`, `b` and `c` (3.2.4). */
export function namesInHeader(header: string | undefined): string[] {
  const parts = header?.match(/(?:"(?:[^"\\]|\\.)*"|[^",;])+/g) ?? [];
  return parts.filter((part) => !part.includes('=')).flatMap((part) => part.trim().replaceAll('"', '') || []);
}

/**
 * Ranks the versions of one class, the lowest first, for a JVM of this release. The JVM takes the newest version that is
 * not newer than itself. A newer one is the last resort.
 */
export function releaseRank({ name }: Entry, jvmRelease: number): number {
  const release = releaseOf(name);
  return release <= jvmRelease ? jvmRelease - release : release;
}
