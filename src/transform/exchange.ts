// Puts annotations of any type in the place of those that a rule matched.
import type { Annotation } from '../model/annotation.js';
import { fail } from '../model/diagnostic.js';
import type { Declarations } from '../resolve/declarations.js';
import { Validator } from '../resolve/validate.js';
import type { Target } from '../select/instances.js';
import { insert } from './insertion.js';
import { store, storeAndRecord, type Occurrence } from './occurrences.js';
import type { Step } from './step.js';

/** Takes each occurrence away and puts its result in its place. One of the same type stays in the attribute it is in. */
export function exchange(
  step: Step,
  target: Target,
  results: ReadonlyMap<Occurrence, Annotation | undefined>,
  overwrite: boolean | undefined,
): void {
  const swaps = [...results].flatMap(([occurrence, result]) =>
    result && result.type !== occurrence.annotation.type ? { occurrence, result } : [],
  );
  if (swaps.length === 0) {
    storeAndRecord(step, target, results);
    return;
  }
  const inPlace = new Map(results);
  for (const { occurrence } of swaps) inPlace.set(occurrence, undefined);
  store(step, inPlace);
  for (const { occurrence, result } of swaps) {
    const { declarations } = step;
    const sites = occurrence.instances.map(({ site }) => site);
    const predecessor = { sites, declared: declarations.annotationType(occurrence.annotation.type) };
    const repeatsEqual = !!declarations.annotationType(result.type)?.container;
    insert(step, target, result, { overwrite, predecessor, repeatsEqual });
  }
  for (const [{ annotation: old }, result] of results)
    step.record(target, { old, new: result, changed: result !== old });
}

export function assertValid(annotation: Annotation, declarations: Declarations): Annotation {
  const [violation] = new Validator(declarations).annotation(annotation);
  return violation ? fail(violation.code, violation.message) : annotation;
}
