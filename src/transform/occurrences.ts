// The annotations that a rule matches, each with all its copies, and how to change them.
import { containedIn, sameAnnotation, withContained, type Annotation } from '../model/annotation.js';
import { lastNameOf } from '../model/class-model.js';
import { groupBy } from '../model/collections.js';
import { fail, within } from '../model/diagnostic.js';
import { kindOf, sameSite, storedAnnotations } from '../model/site.js';
import type { AnnotationMatcher } from '../resolve/annotation-matcher.js';
import { Meta } from '../resolve/builtins.js';
import { guessAdvice } from '../resolve/names.js';
import type { Instance, Target } from '../select/instances.js';
import { printSelector } from '../syntax/print-selector.js';
import type { Step } from './step.js';

/** One annotation in the source. */
export interface Occurrence {
  readonly annotation: Annotation;
  readonly instances: readonly Instance[];
}

export interface Search {
  /** Absent to match every annotation. */
  readonly matcher: AnnotationMatcher | undefined;
  /** For `set`, whose values are the new ones. */
  readonly ignoresValues?: boolean;
}

export function forEachMatch(
  step: Step,
  { matcher, ignoresValues }: Search,
  visit: (target: Target, occurrences: readonly Occurrence[]) => void,
): void {
  const { declarations } = step;
  const hasType = ({ type }: Annotation): boolean => matcher?.matchesType(type) ?? true;
  const sites = storedAnnotations(step.editor.model, (member) => step.filter.mayConcernMember(member))
    .filter(({ stored }) => hasType(stored.annotation) || containedIn(stored.annotation).some(hasType))
    .map(({ site, stored }) => ({ site, annotation: stored.annotation }));
  for (const target of step.select(sites)) {
    atTarget(target, step, () => {
      if (matcher) step.logTypes(matcher, target);
      const matches = (annotation: Annotation): boolean =>
        (matcher ? matcher.matchesType(annotation.type) : declarations.isContainer(annotation) !== true) &&
        (!matcher || ignoresValues === true || matcher.matchesValues(annotation, declarations, step.notices)) &&
        step.selection.satisfiesWhere(target, annotation);
      const occurrences = groupCopies(step.selection.instances.matching(target, matches));
      const [left] = step.selection.instances.matching(step.selection.leftOutOf(target), matches);
      if (left) {
        const message = `the selection leaves out a copy of this annotation, on the ${kindOf(left.site)} ${printSelector(left.site)}`;
        step.notices.warn('split-copies', message, { target: printSelector(target.site) });
      }
      if (occurrences.length) visit(target, occurrences);
      return occurrences.length > 0;
    });
  }
}

/** Runs `edit`, which says whether it had work, and makes its errors name the target. */
export function atTarget({ site }: Target, step: Step, edit: () => boolean): void {
  if (!within(() => ({ target: printSelector(site) }), edit) || site.member?.kind !== 'record-component') return;
  const constructor = site.owner.members.find((member) => member.recordCopy?.certain === false);
  if (!constructor) return;
  const taken = constructor.recordCopy?.isCopy
    ? 'compact, and edited with the components'
    : 'written out, and left alone';
  const message = `the class file does not say whether this constructor is compact; it was taken to be ${taken}`;
  step.notices.warn('uncertain-copy', message, { target: printSelector({ owner: site.owner, member: constructor }) });
}

/** Equal annotations at different sites are copies of each other; equal ones at one site are repetitions. */
function groupCopies(instances: readonly Instance[]): Occurrence[] {
  const occurrences: { annotation: Annotation; instances: Instance[] }[] = [];
  for (const instance of instances) {
    const copied = occurrences.find(
      (each) =>
        sameAnnotation(each.annotation, instance.annotation) &&
        !each.instances.some(({ site }) => sameSite(site, instance.site)),
    );
    if (copied) copied.instances.push(instance);
    else occurrences.push({ annotation: instance.annotation, instances: [instance] });
  }
  return occurrences;
}

/** Changes each match where it stands. `edit` gives the new annotation of the same type, or null to remove it. */
export function editMatches(
  step: Step,
  search: Search,
  edit: (annotation: Annotation, target: Target) => Annotation | null,
): void {
  forEachMatch(step, search, (target, occurrences) => {
    const results = new Map(
      occurrences.map((occurrence) => [occurrence, edit(occurrence.annotation, target) ?? undefined]),
    );
    storeAndRecord(step, target, results);
  });
}

export function storeAndRecord(
  step: Step,
  target: Target,
  results: ReadonlyMap<Occurrence, Annotation | undefined>,
): void {
  const changes = new Map<Occurrence, Annotation | undefined>();
  for (const [occurrence, result] of results) {
    const old = occurrence.annotation;
    const changed = !result || !sameAnnotation(old, result);
    step.record(target, { old, new: result, changed });
    if (changed) changes.set(occurrence, result);
    if (changed) warnOfOldUses(old.type, target, step);
  }
  store(step, changes);
}

/** These three decide how javac stores an annotation's uses, which an edit of the type does not do again. */
export function warnOfOldUses(type: string, { site }: Target, step: Step): void {
  if (type !== Meta.retention && type !== Meta.target && type !== Meta.repeatable) return;
  const message = `uses of this type stay as they were compiled, whatever its @${lastNameOf(type)} now says`;
  step.notices.warn('old-uses', message, { target: printSelector(site) });
}

/** A container that loses items is unwrapped at one and dropped at none, as javac would not have written it (JLS 9.7.5). */
export function store(step: Step, results: ReadonlyMap<Occurrence, Annotation | undefined>): void {
  const { editor, declarations } = step;
  const edits = [...results].flatMap(([{ instances }, result]) =>
    instances.map((instance) => ({ ...instance, result })),
  );
  for (const [stored, group] of groupBy(edits, (edit) => edit.stored)) {
    const [{ site, index, result, annotation }] = group as [(typeof group)[number]];
    if (index === undefined) {
      if (result) editor.replace(site, stored, result);
      else editor.remove(site, stored);
      continue;
    }
    const before = containedIn(stored.annotation);
    const after = before.flatMap(
      (old, at) => (group.find((edit) => edit.index === at) ?? { result: old }).result ?? [],
    );
    const dissolves = after.length < before.length && after.length <= 1 && stored.annotation.elements.length === 1;
    const declared = declarations.annotationType(annotation.type);
    if (after.length < before.length && !declared && !step.setting.unchecked) {
      const question = `the declaration of @${annotation.type} was not found, so it is unknown whether @${stored.annotation.type} is its container`;
      fail('unknown-type', `${question}; ${guessAdvice}`);
    }
    if (!dissolves) editor.replace(site, stored, withContained(stored.annotation, after));
    else if (after[0])
      editor.replace(site, stored, after[0], declared ? declared.retention === 'RUNTIME' : stored.visible);
    else editor.remove(site, stored);
  }
}
