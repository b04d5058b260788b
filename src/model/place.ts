// Where a class file is in the input, as plain data.

/** A folder that a class loader starts from. `prefix` is empty or ends with a slash, as in `BOOT-INF/classes/`. */
export interface ClassRoot {
  /** The number of the archive among all those of the input; 0 is the input itself. */
  readonly archive: number;
  readonly prefix: string;
}

/** The part of a place that decides which other classes a class sees. Two WARs can each have their own `a.B`. */
export interface Viewpoint extends ClassRoot {
  /** The Java version that an entry of a multi-release JAR is for, or 0. */
  readonly release: number;
}

export interface Place extends Viewpoint {
  /** The name of the entry in its archive. */
  readonly entry: string;
  /** The position of the entry, if it is in a ZIP, which can hold one name twice. */
  readonly index?: number | undefined;
  /** How messages name it, such as `app.jar!/com/acme/Foo.class`. */
  readonly source: string;
}

/** How the classes of an input are packed, as `--own` and `--archive` ask about it. */
export interface Packaging {
  /** Whether the classes under a root are the application's own, and not those of a library or launcher. */
  isOwn(root: ClassRoot): boolean;
  /** Whether an archive holds any such classes. */
  hasOwnClasses(archive?: number): boolean;
  /** The archives inside the input, each with its own number and those of the archives inside it. */
  nestedArchives(): readonly { readonly fileName: string; readonly numbers: readonly number[] }[];
}

/** Equal viewpoints have equal keys. */
export function keyOfViewpoint(viewpoint: Viewpoint | undefined): string {
  return viewpoint ? `${viewpoint.archive}/${viewpoint.release}/${viewpoint.prefix}` : '';
}

/** Tells apart even two entries of one name. */
export function keyOfPlace({ archive, index, entry }: Pick<Place, 'archive' | 'index' | 'entry'>): string {
  return `${archive}/${index ?? entry}`;
}

const versionFolder = /(?:^|(?<=\/))META-INF\/versions\/(\d+)\//;

/** The name under which the JVM asks for a class entry: `Foo.class` also finds `Foo.class/`. */
export function classFileName(entryName: string): string {
  return entryName.endsWith('.class/') ? entryName.slice(0, -1) : entryName;
}

/** The folder of an entry, with its last slash; empty at the top. */
export function folderOf(entryName: string): string {
  return entryName.slice(0, classFileName(entryName).lastIndexOf('/') + 1);
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/', path.length - 2) + 1).replace(/\/$/, '');
}

/** For `a/b/C.class`: `a/` and `a/b/`. */
export function foldersAbove(entryName: string): string[] {
  return Array.from(entryName.matchAll(/\//g), ({ index }) => entryName.slice(0, index + 1));
}

/** The Java version that an entry of a multi-release JAR is for, or 0. */
export function releaseOf(entryName: string): number {
  return entryName.includes('META-INF/') ? Number(versionFolder.exec(entryName)?.[1] ?? 0) : 0;
}

/** The name that all versions of an entry share. */
export function withoutRelease(entryName: string): string {
  return classFileName(entryName.includes('META-INF/') ? entryName.replace(versionFolder, '') : entryName);
}

const [dot, slash] = ['.'.charCodeAt(0), '/'.charCodeAt(0)];

/** The folder that the packages of a class start in. Undefined if the entry's name does not end with that of the class. */
export function prefixOf(entryName: string, className: string): string | undefined {
  const name = withoutRelease(entryName);
  const start = name.length - className.length - '.class'.length;
  if (start < 0 || !name.endsWith('.class') || (start > 0 && name[start - 1] !== '/')) return undefined;
  // This runs for every class, and making the class's path to compare with would take several times as long.
  for (let at = 0; at < className.length; at++) {
    const wanted = className.charCodeAt(at);
    if (name.charCodeAt(start + at) !== (wanted === dot ? slash : wanted)) return undefined;
  }
  return name.slice(0, start);
}

/** The root that a class was found under. Undefined if its path in the archive does not end with its name. */
export function classRootOf({ archive, entry }: Place, className: string): ClassRoot | undefined {
  const prefix = prefixOf(entry, className);
  return prefix === undefined ? undefined : { archive, prefix };
}
