import type { Plan } from '../model/plan.js';
import type { Input } from '../storage/archive/input.js';
import type { Patch } from '../storage/archive/patch.js';
import type { Places } from '../storage/archive/places.js';

/** A result that is not written yet: what frameworks add to, and what a destination delivers. */
export interface Draft {
  readonly plan: Plan;
  /** Absent in a run that only generates classes. */
  readonly input: Input | undefined;
  /** Leads from the places in the plan to the input's archives. */
  readonly places: Places;
  /** The new content of each entry that changes, the plan's classes included. */
  readonly patch: Patch;
}
