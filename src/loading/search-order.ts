// The order in which a class loader searches its roots, as far as the input says it.
import { posix } from 'node:path';
import { cached } from '../model/collections.js';
import { unlessDamaged } from '../model/diagnostic.js';
import { folderOf } from '../model/place.js';
import { ZipArchive, type Archive } from '../storage/archive/archive.js';
import { classPathUrlsOf, mainAttribute } from '../storage/archive/manifest.js';
import { bundleRoots } from './bundle-class-path.js';
import { loaderOf, type Loader } from './loaders.js';
import type { Root } from './roots.js';

const ofApplications = new WeakMap<Loader, readonly Root[]>();
const ofJars = new WeakMap<Archive, readonly Root[]>();

/** The roots that a class under `root` is known to search, in order. The JARs of a folder, for one, have no such order. */
export function searchOrderOf(root: Root): readonly Root[] {
  const loader = loaderOf(root);
  const { folder } = loader;
  if (folder !== undefined) return cached(ofApplications, loader, () => applicationOrder(loader, folder));
  return cached(ofJars, root.archive, () => unlessDamaged(() => manifestOrder(root.archive)) ?? []);
}

/** A servlet container takes the classes first, and so does a Boot WAR here, since it may be deployed to one. */
function applicationOrder(loader: Loader, folder: string): Root[] {
  const { archive } = loader;
  const classes = { name: `${folder}classes/`, root: { archive, prefix: `${folder}classes/` } };
  const libraries = [...archive.nested]
    .map(([{ name }, library]) => ({ name, root: { archive: library, prefix: '' } }))
    .filter(({ name, root }) => /-INF\/lib(?:-provided)?\/[^/]+$/.test(name) && loaderOf(root) === loader);
  if (folder.endsWith('WEB-INF/')) return [classes, ...libraries].map(({ root }) => root);
  // Boot's launcher first asks the JVM's own loader, which has the top of the application. It then goes by the order of
  // the JAR's entries, or if the JAR is unpacked by `classpath.idx`.
  const isPacked = archive instanceof ZipArchive && folder === 'BOOT-INF/';
  const listed = isPacked ? archive.resources().map(({ name }) => name) : classPathIndexOf(archive, folder);
  const positions = new Map(listed.map((name, position) => [name, position]));
  const positionOf = (name: string): number => positions.get(name.slice(name.lastIndexOf('BOOT-INF/'))) ?? -1;
  const inOrder = [classes, ...libraries].sort((a, b) => positionOf(a.name) - positionOf(b.name));
  return [{ archive, prefix: folder.slice(0, -'BOOT-INF/'.length) }, ...inOrder.map(({ root }) => root)];
}

function classPathIndexOf(archive: Archive, folder: string): string[] {
  const index = archive.find(`${folder}classpath.idx`);
  const text = index ? archive.read(index).toString() : '';
  return text.match(/(?<=^- ").*(?=")/gm) ?? [];
}

/** The `Bundle-ClassPath` of the OSGi bundle that a JAR is or is embedded in; or else the JAR and its `Class-Path`. */
function manifestOrder(jar: Archive): Root[] {
  for (const archive of [jar.parent?.archive ?? jar, jar]) {
    const bundleClassPath = mainAttribute(archive, 'Bundle-ClassPath');
    const roots = bundleClassPath ? bundleRoots({ archive, prefix: '' }, bundleClassPath) : [];
    if (archive === jar ? roots.length > 0 : roots.some((root) => root.archive === jar)) return roots;
  }
  return [...withNamedSiblings(jar, new Set())].map((archive) => ({ archive, prefix: '' }));
}

/** Follows `Class-Path` depth first, among the JARs of the folder or distribution that `jar` is in. */
function withNamedSiblings(jar: Archive, found: Set<Archive>): Set<Archive> {
  found.add(jar);
  const { parent } = jar;
  if (!parent) return found;
  for (const url of classPathUrlsOf(jar)) {
    const entry = parent.archive.find(posix.join(folderOf(parent.entry.name), url.replaceAll('%20', ' ')));
    const named = entry && parent.archive.nested.get(entry);
    if (named && !found.has(named)) withNamedSiblings(named, found);
  }
  return found;
}
