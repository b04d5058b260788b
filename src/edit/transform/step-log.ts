import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { Notices } from '../../model/diagnostic.js';
import type { Site } from '../../model/site.js';

/**
 * What one rule learned from one class, apart from its edits. None of it can be judged until every class has been seen,
 * so the engine merges the logs of all steps.
 */
export class StepLog {
  readonly notices = new Notices();
  /** The selectors that led to a match, or kept one out. */
  readonly usedSelectors = new Set<Selector>();
  /** The types that the annotation names in the rule have matched. A simple name that matches two is ambiguous. */
  readonly typesMet: { matcher: AnnotationMatcher; type: string; site: Site }[] = [];
  /** Facts that the rule records for its own `conclude` and `whyNoMatch`. Only the first value of a key is kept. */
  readonly observations = new Map<string, string>();

  /** How many matches are values of other annotations, and out of the rule's reach. */
  passedOver = 0;

  meet(matcher: AnnotationMatcher, type: string, site: Site): void {
    if (!matcher.mustBeOneType || this.typesMet.some((met) => met.matcher === matcher && met.type === type)) return;
    this.typesMet.push({ matcher, type, site });
  }

  observe(key: string, value = ''): void {
    if (!this.observations.has(key)) this.observations.set(key, value);
  }
}
