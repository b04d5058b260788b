// Replaces the annotations that a rule matched, also by annotations of other types.
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { Validator } from '../../../language/resolve/values/validate.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import { sameAnnotation, type Annotation } from '../../../model/annotation.js';
import { groupBy } from '../../../model/collections.js';
import { fail } from '../../../model/diagnostic.js';
import { sameSite } from '../../../model/site.js';
import type { Target } from '../../select/instances.js';
import type { Step } from '../step.js';
import { insert } from './insertion.js';
import { forEachMatch, type Search } from './occurrences.js';
import { areValues, store, storeAndRecord, type Occurrence, type Results } from './store.js';

/**
 * Replaces each match by what `edit` returns for it: an annotation of any type, null to remove the match, or undefined
 * to leave it alone and not count it. `overwrite` lets an annotation of a new type replace one that is already there.
 */
export function editMatches(
  step: Step,
  search: Search,
  edit: (annotation: Annotation, target: Target) => Annotation | null | undefined,
  overwrite = false,
): void {
  forEachMatch(step, search, (target, occurrences) => {
    const results = new Map<Occurrence, Annotation | undefined>();
    for (const occurrence of occurrences) {
      const result = edit(occurrence.annotation, target);
      if (result !== undefined) results.set(occurrence, result ?? undefined);
    }
    exchange(step, target, results, overwrite);
  });
}

/** A result of the same type is stored where the match was. One of another type is inserted as javac would store it. */
function exchange(step: Step, target: Target, results: Results, overwrite: boolean): void {
  const swaps = [...results].flatMap(([occurrence, result]) =>
    result && result.type !== occurrence.annotation.type ? { occurrence, result } : [],
  );
  if (swaps.length === 0 || areValues(results)) {
    storeAndRecord(step, target, results);
    return;
  }
  for (const [type, arriving] of groupBy(swaps, ({ result }) => result.type)) {
    const occurrences = arriving.map(({ occurrence }) => occurrence);
    if (!isOrderUnknown(step, target, type, occurrences)) continue;
    const message = `the class file does not say how these annotations were mixed in the source, so the order of the repeated @${type} may differ from javac's`;
    step.notices.warn('source-unknown', message, { target: printSelector(target.site) });
  }
  const withoutSwapped = new Map(results);
  for (const { occurrence } of swaps) withoutSwapped.set(occurrence, undefined);
  store(step, target, withoutSwapped);
  const reported = new Map(results);
  for (const { occurrence, result } of swaps) {
    const { declarations } = step;
    const sites = occurrence.instances.map(({ site }) => site);
    const stored = occurrence.instances.map((instance) => instance.stored);
    const predecessor = { sites, stored, declared: declarations.annotationType(occurrence.annotation.type) };
    const repeatsEqual = !!declarations.annotationType(result.type)?.container;
    const { changed, old: overwritten } = insert(step, target, result, { overwrite, predecessor, repeatsEqual });
    // If the new annotation was there already, all that happens is that the old one goes.
    if (!changed) reported.set(occurrence, undefined);
    else if (overwritten && !sameAnnotation(overwritten, result))
      step.record(target, { old: overwritten, new: undefined, changed: true, isMatch: false });
  }
  for (const [{ annotation: old }, result] of reported)
    step.record(target, { old, new: result, changed: result !== old });
}

/**
 * A container stands where the first of its annotations stood, so these two compile to the same bytes:
 *
 *     @Tag("a") @Old("b") @Tag("c")
 *     @Tag("a") @Tag("c") @Old("b")
 *
 * The order is lost wherever one of the annotations that become repetitions of `type` is stored after such a container.
 */
function isOrderUnknown(step: Step, target: Target, type: string, arriving: readonly Occurrence[]): boolean {
  if (!step.declarations.annotationType(type)?.container) return false;
  const moving = arriving.flatMap(({ instances: [first] }) => first ?? []);
  const [first] = moving;
  if (!first) return false;
  const staying = step.selection.instances.matching(target, (annotation) => annotation.type === type);
  const all = [...moving, ...staying].filter(({ site }) => sameSite(site, first.site));
  const sizes = step.selection.instances
    .storedAt(first.site)
    .map((stored) => all.filter((instance) => instance.stored === stored).length)
    .filter((size) => size > 0);
  return sizes.slice(0, -1).some((size) => size > 1);
}

export function assertValid(annotation: Annotation, declarations: Declarations): Annotation {
  const [violation] = new Validator(declarations).annotation(annotation);
  return violation ? fail(violation.code, violation.message) : annotation;
}
