// Puts what a rule made of the annotations that it matched back where they were found.
import { allowsTarget, type AnnotationType } from '../../../language/resolve/types/annotation-type.js';
import { guessAdvice } from '../../../language/resolve/values/names.js';
import { containedIn, sameAnnotation, type Annotation } from '../../../model/annotation.js';
import { groupBy } from '../../../model/collections.js';
import { fail } from '../../../model/diagnostic.js';
import { withNestedEdits } from '../../../model/nested-annotation.js';
import { sameSite } from '../../../model/site.js';
import type { Instance, Target } from '../../select/instances.js';
import type { Step } from '../step.js';
import { insert, warnOfOldUses } from './insertion.js';
import { areValues, storeValues } from './store-values.js';
import { movedVisibility, visibilityOf } from './visibility.js';

/** One annotation in the source. */
export interface Occurrence {
  readonly annotation: Annotation;
  readonly instances: readonly Instance[];
}

/** The new form of each occurrence; undefined removes it. */
export type Results = ReadonlyMap<Occurrence, Annotation | undefined>;

export function storeAndRecord(step: Step, target: Target, results: Results): void {
  if (areValues(results)) {
    storeValues(step, target, results);
    return;
  }
  const changes = new Map<Occurrence, Annotation | undefined>();
  for (const [occurrence, result] of results) {
    const old = occurrence.annotation;
    // A function that declines gives back the very annotation, which is then no edited use.
    const nowVisible = result && result !== old ? movedVisibility(occurrence.instances, step.declarations) : undefined;
    const changed = !result || !sameAnnotation(old, result) || nowVisible !== undefined;
    step.record(target, { old, new: result, nowVisible, changed });
    if (!changed) continue;
    changes.set(occurrence, result);
    warnOfOldUses(old.type, target, step);
  }
  store(step, target, changes);
}

export function store(step: Step, target: Target, results: Results): void {
  const edits = [...results].flatMap(([{ instances }, result]) =>
    instances.map((instance) => ({ ...instance, result })),
  );
  const before = edits.some(({ path }) => path.length > 0) ? step.selection.instances.of(target) : [];
  const unwrapped: Annotation[] = [];
  for (const [stored, group] of groupBy(edits, (edit) => edit.stored)) {
    const [{ site, path, result, annotation }] = group as [(typeof group)[number]];
    if (path.length === 0) {
      if (result) step.editor.replace(site, stored, result, visibilityOf(stored, step.declarations));
      else step.editor.remove(site, stored);
      continue;
    }
    const outer = withNestedEdits(stored.annotation, group);
    const left = containedIn(outer);
    const hasShrunk = left.length < containedIn(stored.annotation).length;
    if (hasShrunk) assertKnownContainer(annotation, outer, step);
    // javac makes a container only for two or more, so a smaller one is dropped, unless the source must have written it
    // out: it has further elements, or it stands beside a single annotation, as in `@Tag("a") @Tags({...})` (JLS 9.7.5).
    const [last] = left;
    const isBesideSingle = before.some((each) => each.annotation.type === last?.type && sameSite(each.site, site));
    if (!hasShrunk || left.length > 1 || outer.elements.length > 1 || isBesideSingle)
      step.editor.replace(site, stored, outer, visibilityOf(stored, step.declarations));
    else if (!last) step.editor.remove(site, stored);
    else {
      const declared = step.declarations.annotationType(last.type);
      step.editor.replace(site, stored, last, declared ? declared.retention === 'RUNTIME' : stored.visible);
      if (fitsMoreThanContainer(declared, step)) unwrapped.push(last);
    }
  }
  // One annotation is left, so it is stored without its container. javac then also copies it to the parts of a record
  // that its own @Target allows, and its container's does not.
  for (const annotation of unwrapped) {
    if (insert(step, target, annotation, {}).changed)
      step.record(target, { old: annotation, new: annotation, changed: true, isMatch: false });
  }
}

function assertKnownContainer({ type }: Annotation, container: Annotation, { declarations, setting }: Step): void {
  if (declarations.annotationType(type) ?? setting.unchecked) return;
  const question = `the declaration of @${type} was not found, so it is unknown whether @${container.type} is its container`;
  fail('unknown-type', `${question}; ${guessAdvice}`);
}

function fitsMoreThanContainer(declared: AnnotationType | undefined, { declarations }: Step): boolean {
  const container = declared?.container === undefined ? undefined : declarations.annotationType(declared.container);
  if (!declared || !container) return false;
  const places = ['FIELD', 'METHOD', 'PARAMETER', 'RECORD_COMPONENT', 'TYPE_USE'];
  return places.some((place) => allowsTarget(declared, place) && !allowsTarget(container, place));
}
