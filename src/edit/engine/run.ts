import type { ClassPathSource, ClassSource } from '../../loading/class-source.js';
import type { Notices } from '../../model/diagnostic.js';
import type { ActiveRule } from './active-rule.js';
import type { Tally } from './tally.js';
import type { Timeline } from './timeline.js';

/** What the phases of one run of the engine share. */
export interface Run {
  readonly source: ClassSource;
  readonly classPath: ClassPathSource | undefined;
  readonly timeline: Timeline;
  readonly tally: Tally;
  /** For each type whose retention changes, the rule that changes it. Empty during the first run of the rules. */
  readonly retentionChanges: ReadonlyMap<string, ActiveRule>;
  readonly notices: Notices;
}
