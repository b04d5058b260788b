// The input as the rooms without I/O see it. `operations/input-classes.ts` provides it.
import type { ClassFinder } from '../language/resolve/types/class-finder.js';
import type { ClassModel } from '../model/class-model.js';
import type { ClassRoot, Packaging, Place, Viewpoint } from '../model/place.js';
import type { EditedClass } from '../model/plan.js';
import type { Entry } from '../storage/archive/entry.js';

export interface ClassSource {
  /** False in a run that only generates classes. */
  readonly hasInput: boolean;
  readonly layout: ClassLayout;
  /** Visits the classes of the input in order. */
  scan(scan: ClassScan): Promise<void>;
  /** To be awaited in a long stretch of work that does not scan, so that timers can run and the run can be stopped. */
  pause(): Promise<void>;
  /** Finds classes as they were before any rule ran. */
  finderAt(viewpoint?: Viewpoint): ClassFinder;
  /** Whether some entry lies in a folder that ends like this, such as `com/acme/`. */
  hasFolder(folder: string): boolean;
  hasFileEndingIn(suffix: string): boolean;
}

/** The module path and the class path, which are never edited. */
export interface ClassPathSource {
  /** Visits the classes, each with the label of its archive. */
  scan(filter: ClassFilter, visit: (model: ClassModel, archive: string) => void): Promise<void>;
  /** Whether the class path or the input has such a file. */
  hasFileEndingIn(suffix: string): boolean;
}

/** A class is inflated only if its path is wanted, and parsed only if its bytes are. */
export interface ClassFilter {
  readonly wantsPath?: (path: string, archive: number, entry: Entry) => boolean;
  readonly wantsBytes?: (bytes: Buffer, path: string) => boolean;
}

export interface ClassScan<Result = void> extends ClassFilter {
  /** By default a damaged class is a warning. */
  readonly failsOnDamage?: boolean;
  /** Whether a class may be held long after its visit. It then gets a buffer of its own. */
  readonly mayHold?: (bytes: Buffer) => boolean;
  readonly visit: (scanned: ScannedClass) => Result | undefined;
}

/** Without `mayHold`, its model shares a buffer with the classes read beside it, and keeps that alive. */
export interface ScannedClass extends PlacedClass {
  /**
   * Encodes an edit of this class while its bytes are at hand, and sets the result aside until it is delivered. Gives
   * what the plan has to know of it.
   */
  readonly keep: (edited: ClassModel) => EditedClass;
}

export interface PlacedClass {
  readonly model: ClassModel;
  readonly place: Place;
}

/** Which class loader sees what. */
export interface ClassLayout extends Packaging {
  /** Whether the input holds WARs or Boot JARs, each of which has a class loader of its own. */
  hasApplications(): boolean;
  shareLoader(a: ClassRoot, b: ClassRoot): boolean;
  /** Whether the classes under `from` can load those under `to`. */
  canSee(from: ClassRoot, to: ClassRoot): boolean;
  labelOf(archive: number): string;
  /** Every class of this name in the input. */
  classesNamed(name: string): PlacedClass[];
  /** Where a new class belongs. `existing` are the roots that have it, and `edited` the archives that change. */
  rootsFor(className: string, existing: readonly ClassRoot[], edited: ReadonlySet<number>): ClassRoot[];
  /** The place that a new class gets under a root. Fails if there is no room for it. */
  placeFor(className: string, root: ClassRoot): Place;
}
