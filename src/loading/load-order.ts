// Which of several class files with one name a class loader would take.
import { cached } from '../model/collections.js';
import { releaseOf } from '../model/place.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import { loaderDistance, loaderOf } from './loaders.js';
import { hasKnownRoots, isPlainJar, isResource } from './resources.js';
import { isSameRoot, mainRootOf, releaseRank, rootOf, type Root } from './roots.js';
import { searchOrderOf } from './search-order.js';

/** The class that needs another: its root, and the Java version that it is for in a multi-release JAR, or 0. */
export interface Asker extends Root {
  readonly release: number;
}

/** Each list has the likeliest file first. */
export interface LoadOrder {
  readonly inReach: readonly Located[];
  /** Outside every application, where a server may share it among them, as Tomcat does with its `lib`. */
  readonly shared: readonly Located[];
  /** No loader of the asker is known to look here, but a declaration from here is better than none. */
  readonly lastResort: readonly Located[];
}

/** The files of the input that may hold this class, as `asker` would try them. */
export function inputOrder(files: readonly Located[], className: string, asker: Asker): LoadOrder {
  const lists: Record<keyof LoadOrder, Ranked[]> = { inReach: [], shared: [], lastResort: [] };
  for (const located of withoutHiddenEntries(files)) {
    const root = rootOf(located, className);
    if (!root) continue;
    const isBeside = isSameRoot(root, asker);
    // If a program does load `legacy/p/Main.class`, with a loader of its own, that loader finds `legacy/p/A.class` too.
    const isFellowResource = isBeside && [0, asker.release].includes(releaseOf(located.entry.name));
    const isPassedOver = !isFellowResource && isResource(located, className);
    if (isPassedOver && hasKnownRoots(root.archive)) continue;
    // The inputs of one command stand together, as on a class path.
    const isOtherInput = chainOf(root.archive)[0] !== chainOf(asker.archive)[0];
    const distance = isOtherInput ? Infinity : loaderDistance(asker, root);
    const position = positionIn(distance === 0 ? asker : mainRootOf(loaderOf(root).archive), root);
    const list =
      isPassedOver || (position === undefined && isEmbeddedIn(asker, root)) ? 'lastResort' : listAt(distance, root);
    const rank = [distance ?? 0, position ?? (isBeside ? -1 : Infinity), -closeness(root, asker)];
    lists[list].push({ located, rank: [...rank, releaseRank(located.entry, asker.release)] });
  }
  return { inReach: inOrder(lists.inReach), shared: inOrder(lists.shared), lastResort: inOrder(lists.lastResort) };
}

function listAt(distance: number | undefined, root: Root): keyof LoadOrder {
  if (distance !== undefined) return 'inReach';
  return loaderOf(root).folder === undefined ? 'shared' : 'lastResort';
}

/** The JVM does not look into a JAR that lies in a plain JAR. Only a launcher that we do not know would. */
function isEmbeddedIn({ archive }: Root, root: Root): boolean {
  return isPlainJar(archive) && root.archive !== archive && chainOf(root.archive).includes(archive);
}

/** The files of a class path that may hold this class, as the JVM would try them. `items` are in their order. */
export function classPathOrder(
  files: readonly Located[],
  className: string,
  items: readonly Archive[],
  release: number,
): Located[] {
  const ranked = withoutHiddenEntries(files).flatMap((located) => {
    const root = rootOf(located, className);
    const isPassedOver = isResource(located, className);
    if (!root || (isPassedOver && hasKnownRoots(root.archive))) return [];
    const [item = root.archive] = chainOf(root.archive);
    // `java -cp` does not look into the JARs and folders inside an item, so they come after all the items.
    const isInside = !isSameRoot(root, { archive: item, prefix: '' });
    const position = positionIn(mainRootOf(item), root) ?? Infinity;
    const rank = [Number(isPassedOver), Number(isInside), items.indexOf(item), position];
    return { located, rank: [...rank, releaseRank(located.entry, release)] };
  });
  return inOrder(ranked);
}

/** The position of `root` among the roots that `asker` is known to search. */
function positionIn(asker: Root, root: Root): number | undefined {
  const position = searchOrderOf(asker).findIndex((each) => isSameRoot(each, root));
  return position < 0 ? undefined : position;
}

interface Ranked {
  readonly located: Located;
  /** Compared number by number; the lower comes first. */
  readonly rank: readonly number[];
}

function inOrder(files: Ranked[]): Located[] {
  const compare = ({ rank: a }: Ranked, { rank: b }: Ranked): number => {
    const at = a.findIndex((number, index) => number !== b[index]);
    return (a[at] ?? 0) - (b[at] ?? 0);
  };
  return files.sort(compare).map(({ located }) => located);
}

/** Of two entries with one name, the JVM reads the last. */
function withoutHiddenEntries(files: readonly Located[]): readonly Located[] {
  const last = new Map<Archive, Map<string, Located>>();
  for (const file of files) cached(last, file.archive, () => new Map<string, Located>()).set(file.entry.name, file);
  return [...last.values()].flatMap((byName) => [...byName.values()]);
}

/** Where the input gives no order, a class most likely runs with what lies nearest to it. */
function closeness(root: Root, asker: Root): number {
  const shared = chainOf(root.archive).filter((outer) => chainOf(asker.archive).includes(outer));
  return shared.length + (shared.includes(root.archive) ? 0.5 : 0);
}

/** An archive and those that it is nested in, the outermost first. */
function chainOf(archive: Archive): Archive[] {
  return archive.parent ? [...chainOf(archive.parent.archive), archive] : [archive];
}
