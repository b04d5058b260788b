// Which of several class files with one name a class loader would take.
import { releaseOf } from '../model/place.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import { loaderDistance, turnOf } from './loaders.js';
import { isResource } from './resources.js';
import { isSameRoot, releaseRank, rootOf, type Root } from './roots.js';

/** The class that needs another: its root, and the Java version that it is for in a multi-release JAR, or 0. */
export interface Asker extends Root {
  readonly release: number;
}

/** Each list has the likeliest file first. */
export interface LoadOrder {
  readonly inReach: readonly Located[];
  /** In another application of the same input. */
  readonly outOfReach: readonly Located[];
}

/** The files of the input that may hold this class, as `asker` would try them. */
export function inputOrder(files: readonly Located[], className: string, asker: Asker): LoadOrder {
  const [inReach, outOfReach]: [Ranked[], Ranked[]] = [[], []];
  for (const located of withoutHiddenEntries(files)) {
    const root = rootOf(located, className);
    if (!root) continue;
    const isBeside = isSameRoot(root, asker);
    // If a program does load `legacy/p/Main.class`, with a loader of its own, that loader finds `legacy/p/A.class` too.
    const isFellowResource = isBeside && [0, asker.release].includes(releaseOf(located.entry.name));
    if (!isFellowResource && isResource(located, className)) continue;
    // The inputs of one command stand together, as on a class path.
    const isOtherInput = chainOf(root.archive)[0] !== chainOf(asker.archive)[0];
    const distance = isOtherInput ? Infinity : loaderDistance(asker, root);
    const turn = turnOf(root) ?? (isBeside ? -Infinity : Infinity);
    const rank = [distance ?? 0, turn, -closeness(root, asker), releaseRank(located.entry, asker.release)];
    (distance === undefined ? outOfReach : inReach).push({ located, rank });
  }
  return { inReach: inOrder(inReach), outOfReach: inOrder(outOfReach) };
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
    if (!root || isResource(located, className)) return [];
    const [item = root.archive] = chainOf(root.archive);
    // `java -cp` does not look into the JARs and folders inside an item, so they come after all the items.
    const isInside = !isSameRoot(root, { archive: item, prefix: '' });
    const rank = [Number(isInside), items.indexOf(item), turnOf(root) ?? Infinity, releaseRank(located.entry, release)];
    return { located, rank };
  });
  return inOrder(ranked);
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
  const isLast = ({ archive, entry }: Located, at: number): boolean =>
    files.findLastIndex((other) => other.archive === archive && other.entry.name === entry.name) === at;
  return files.filter(isLast);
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
