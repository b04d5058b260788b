import type { ClassLookup } from '../loading/class-lookup.js';
import type { Places } from '../loading/places.js';
import type { Plan } from '../model/plan.js';
import type { Input } from '../storage/archive/input.js';
import type { Patch } from '../storage/archive/patch.js';

/** A result that is not written yet. Frameworks add their updates to it, and then a destination writes it. */
export interface Draft {
  readonly plan: Plan;
  /** Empty in a run that only generates classes. */
  readonly inputs: readonly Input[];
  /** Leads from the places in the plan to the input's archives. */
  readonly places: Places;
  /** Finds classes as they were before the edit. */
  readonly lookup: ClassLookup;
  /** The new content of each entry that changes, the plan's classes included. */
  readonly patch: Patch;
}

/** What a destination cannot do for the frameworks. */
export interface DestinationLimits {
  /** Set if the destination holds only classes, and so cannot update an index. Names it in messages: `an agent`. */
  readonly leavesIndexes?: string;
  /** Set if classes are changed only as the JVM loads them, so that a tool that reads class files misses the edit. */
  readonly editsLoadedClasses?: boolean;
  /** Set if the result goes before the input on a class path. Scanners still find the old classes; OSGi is not used. */
  readonly needsClassPath?: boolean;
}
