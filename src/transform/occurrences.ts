// The annotations that a rule matches, each with all its copies, and how to change them.
import { sameAnnotation, type Annotation } from '../model/annotation.js';
import { within } from '../model/diagnostic.js';
import { withRepetitions } from '../model/nested-annotation.js';
import { kindOf, sameSite, storedAnnotations } from '../model/site.js';
import type { AnnotationMatcher } from '../resolve/annotation-matcher.js';
import type { Instance, Target } from '../select/instances.js';
import { printSelector } from '../syntax/print-selector.js';
import type { Step } from './step.js';
import { storeAndRecord, type Occurrence } from './store.js';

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
  const sites = storedAnnotations(step.editor.model, (member) => step.selection.mayConcern(member))
    .filter(({ stored }) => withRepetitions(stored.annotation).some(hasType))
    .map(({ site, stored }) => ({ site, annotation: stored.annotation }));
  for (const target of step.select(sites)) {
    atTarget(target, step, () => {
      if (matcher) step.logTypes(matcher, target);
      const matches = (annotation: Annotation): boolean =>
        (matcher ? matcher.matchesType(annotation.type) : declarations.isContainer(annotation) !== true) &&
        (!matcher || ignoresValues === true || matcher.matchesValues(annotation, declarations, step.notices)) &&
        step.selection.satisfiesWhere(target, annotation);
      const occurrences = groupCopies(step.selection.instances.matching(target, matches));
      const [left] = step.selection.instances.matching(
        step.selection.leftOutOf(target, occurrences[0]?.annotation.type),
        matches,
      );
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
  for (const member of site.owner.members) {
    if (member.recordCopy?.certain !== false || (member.kind === 'method' && member.name !== site.member.name))
      continue;
    const [what, form] = member.kind === 'method' ? ['accessor', 'implicit'] : ['constructor', 'compact'];
    const taken = member.recordCopy.isCopy ? `${form}, and edited with the components` : 'written out, and left alone';
    const message = `the class file does not say whether this ${what} is ${form}; it was taken to be ${taken}`;
    step.notices.warn('uncertain-copy', message, { target: printSelector({ owner: site.owner, member }) });
  }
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
