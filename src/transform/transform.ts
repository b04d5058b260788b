import type { Annotation } from '../model/annotation.js';
import type { AnnotationMatcher } from '../resolve/annotation-matcher.js';
import type { Declarations } from '../resolve/declarations.js';
import type { Outcome } from './class-editor.js';
import type { SiteFilter } from './site-filter.js';
import type { Target, Targets } from './targets.js';

/** A rule, parsed and ready to run on classes. */
export interface Transform {
  readonly filter: SiteFilter;
  /** An annotation that a class must store for the rule to have work in it. */
  readonly needs?: AnnotationMatcher | undefined;
  /** Set where the rule edits the declaration of that annotation type, not its uses. */
  readonly editsType?: AnnotationMatcher | undefined;
  apply(targets: Targets): void;
  /** Checks the rule's text where it matched nothing, since a mistake in it is then the likelier cause. */
  verify?(declarations: Declarations): void;
  /** Why the rule matched nothing, where it knows better than a survey of the input would. */
  whyNoMatch?(): string | undefined;
  /** Refuses what only shows once every class has been seen. */
  conclude?(): void;
}

/** Notes what happened at a target. Equal annotations with `changed` set mean that a copy was brought in step. */
export function record(
  targets: Targets,
  target: Target,
  outcome: { old: Annotation | undefined; new: Annotation | undefined; changed: boolean } & Partial<Outcome>,
): void {
  const { editor } = targets;
  const isHere = target.site.owner.name === editor.model.name;
  const site = isHere ? target.site : (target.copies[0] ?? target.site);
  editor.outcomes.push({ site, subject: 'annotation', ...outcome, isMatch: isHere && (outcome.isMatch ?? true) });
  targets.markUsed(target);
}
