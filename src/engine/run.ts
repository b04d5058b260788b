import type { Notices } from '../model/diagnostic.js';
import type { ClassSource } from '../resolve/class-source.js';
import type { Tally } from './tally.js';
import type { Timeline } from './timeline.js';

/** What the phases of one run of the engine share. */
export interface Run {
  readonly source: ClassSource;
  readonly timeline: Timeline;
  readonly tally: Tally;
  readonly notices: Notices;
}
