// Which roots a class loader starts from, and so which class files are only resources.
import { cached } from '../model/collections.js';
import { releaseOf } from '../model/place.js';
import { ZipArchive, type Archive, type Located } from '../storage/archive/archive.js';
import { isMultiRelease, mainAttribute } from '../storage/archive/manifest.js';
import { applicationFolderOf } from './application-folder.js';
import { bundleRoots } from './bundle-class-path.js';
import { isSameRoot, mainRootOf, packagesIn, rootAround, rootOf, type Root } from './roots.js';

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
  // Versions in a folder count even without `Multi-Release: true`, since the folder may be packed later.
  return releaseOf(located.entry.name) > 0 && root.archive instanceof ZipArchive && !isMultiRelease(root.archive);
}

/** Stricter than `isResource`: whether the JVM loads this file as the input stands. It ignores the versions in a folder. */
export function isRunningCode(file: Located, className: string): boolean {
  return !isResource(file, className) && (file.archive instanceof ZipArchive || releaseOf(file.entry.name) === 0);
}

/** False for a folder or ZIP of no particular kind, where we can only guess which folders are loaded. */
export function hasKnownRoots(archive: Archive): boolean {
  return /\.jar$/i.test(archive.label) || mainRootOf(archive).prefix !== '';
}

export function isPlainJar(archive: Archive): boolean {
  return archive instanceof ZipArchive && hasKnownRoots(archive) && mainRootOf(archive).prefix === '';
}

const loadedPrefixes = new WeakMap<Archive, Map<string, boolean>>();
const prefixesByArchive = new WeakMap<Archive, string[]>();

export function loadsFrom(root: Root): boolean {
  const known = cached(loadedPrefixes, root.archive, () => new Map<string, boolean>());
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
  if (hasKnownRoots(archive)) return false;
  const others = cached(prefixesByArchive, archive, () => prefixesIn(archive));
  return !others.some((other) => other !== prefix && prefix.startsWith(other));
}

function prefixesIn(archive: Archive): string[] {
  const prefixes = new Set<string>();
  for (const { prefix } of packagesIn(archive, () => true)) {
    // The top of the archive lies around all other folders, so no more need be read.
    if (prefix === '') return [''];
    prefixes.add(prefix);
  }
  return [...prefixes];
}
