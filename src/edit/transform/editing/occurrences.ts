// Finds the annotations that a rule matches, each with all its stored copies.
import type { AnnotationMatcher } from '../../../language/resolve/annotation-matcher.js';
import { printAddress, printSelector } from '../../../language/syntax/print-selector.js';
import { sameAnnotation, type Annotation } from '../../../model/annotation.js';
import type { Member } from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import { ReannotateError, within } from '../../../model/diagnostic.js';
import { limits } from '../../../model/limits.js';
import { addressOf, holdsAnnotations, withNested, withRepetitions } from '../../../model/nested-annotation.js';
import { kindOf, sameSite } from '../../../model/site.js';
import type { Candidate } from '../../select/class-selection.js';
import { useOf, type Instance, type Target } from '../../select/instances.js';
import { Step } from '../step.js';
import type { Occurrence } from './store.js';

export interface Search {
  /** Absent to match every annotation. */
  readonly matcher: AnnotationMatcher | undefined;
  /** Match by type alone. `set` needs this, because the values in its text are the new ones. */
  readonly ignoresValues?: boolean;
  /** Also search inside a match. This suits an edit that keeps the nested annotations of the match. */
  readonly entersMatches?: boolean;
  /** Whether the rule would edit a match. A nested match that it would not edit is not counted as passed over. */
  readonly hasWork?: (annotation: Annotation) => boolean;
}

/** With `deep`, a target can be visited several times. Inner matches come first, so that outer edits include theirs. */
export function forEachMatch(
  step: Step,
  search: Search,
  visit: (target: Target, occurrences: readonly Occurrence[]) => void,
): void {
  const { matcher, entersMatches } = search;
  const { selection, filter } = step;
  const reach = { entersValues: filter.isDeep || filter.hasAddresses, entersMatches };
  const members = selection.candidateMembers();
  // The types that a name has met go into an agent's plan. With `in`, those are the types of the whole class.
  if (filter.in.length > 0 && members !== selection.source.model.members)
    for (const type of selection.source.annotationTypes()) matcher?.mayMatch(type);
  if (matcher && !reach.entersValues) countPassedOver(step, members, search);
  const inside = reach.entersValues ? withNested : withRepetitions;
  const mayMatch = (stored: Annotation): boolean =>
    !matcher || matcher.mayMatch(stored.type) || (holdsAnnotations(stored) && mayMatchAny(matcher, inside(stored)));
  for (const target of step.select(candidatesFor(step, members, mayMatch))) {
    atTarget(target, step, () => {
      const stored = selection.instances.of(target);
      if (matcher) step.logTypes(matcher, target, reach, stored);
      const matches = (_: Annotation, instance: Instance): boolean => {
        if (!isMatch(step, search, instance) || !selection.satisfiesWhere(target, useOf(instance))) return false;
        const { isTaken, selectors } = selection.chooseWithin(target, instance.stored.annotation, instance);
        for (const selector of selectors) step.log.usedSelectors.add(selector);
        return isTaken;
      };
      const found = selection.instances.matching(target, matches, reach, stored);
      const leftOut = selection.leftOutOf(target, found[0]?.stored.annotation.type);
      const [left] = selection.instances.matching(leftOut, matches, reach);
      if (left) {
        const message = `the selection leaves out a copy of this annotation, on the ${kindOf(left.site)} ${printSelector(left.site)}`;
        step.notices.warn('split-copies', message, { target: printSelector(target.site) });
      }
      // Edits may have changed the values that `where` tests, so later rounds find their matches by site and path.
      for (const [number, round] of inRounds(found).entries()) {
        const isInRound = (_: Annotation, instance: Instance): boolean =>
          round.some((each) => sameSiteAndPath(each, instance));
        visit(target, groupCopies(number === 0 ? round : selection.instances.matching(target, isInRound, reach)));
      }
      return found.length > 0;
    });
  }
}

/** Groups matches in editing order: nested values before their holders, and repetitions before their container. */
function inRounds(found: readonly Instance[]): Instance[][] {
  if (found.length < 2) return found.length ? [[...found]] : [];
  const atSourceLevel = found.filter(({ depth }) => depth === 0);
  const hasContainer = atSourceLevel.some((outer) =>
    atSourceLevel.some((inner) => inner.stored === outer.stored && inner.path.length > outer.path.length),
  );
  // A container adds a step to the path of what is in it, but nothing to its depth.
  const rankOf = ({ depth, path }: Instance): number =>
    depth > 0 ? limits.valueNesting + depth : hasContainer ? path.length : 0;
  return [...groupBy(found, rankOf)].sort(([a], [b]) => b - a).map(([, round]) => round);
}

function sameSiteAndPath(a: Instance, b: Instance): boolean {
  const pathOf = ({ stored, path }: Instance): string => printAddress(addressOf(stored.annotation, path));
  return sameSite(a.site, b.site) && pathOf(a) === pathOf(b);
}

function candidatesFor(step: Step, members: readonly Member[], test: (stored: Annotation) => boolean): Candidate[] {
  return step.storedAnnotations(members, test).map(({ site, stored }) => ({ site, annotation: stored.annotation }));
}

function mayMatchAny(matcher: AnnotationMatcher | undefined, annotations: readonly Annotation[]): boolean {
  return annotations.some(({ type }) => matcher?.mayMatch(type) ?? true);
}

function isMatch({ declarations, notices }: Step, { matcher, ignoresValues }: Search, instance: Instance): boolean {
  if (!matcher) return instance.depth > 0 || declarations.isContainer(instance.annotation) !== true;
  const use = useOf(instance);
  return ignoresValues ? matcher.findIn(use, declarations).length > 0 : matcher.matches(use, declarations, notices);
}

/** Counts the further matches that `deep` would give. A throwaway step searches, so only the count is logged. */
function countPassedOver(step: Step, members: readonly Member[], search: Search): void {
  const mayHoldMatch = (stored: Annotation): boolean =>
    holdsAnnotations(stored) && mayMatchAny(search.matcher, withNested(stored).slice(1));
  const candidates = candidatesFor(step, members, mayHoldMatch);
  if (candidates.length === 0) return;
  const trial = new Step(step.state, step.filter, step.declarations, step.setting);
  const { selection } = trial;
  try {
    for (const target of trial.select(candidates)) {
      if (!selection.isHere(target.site)) continue;
      const found = selection.instances.matching(
        target,
        (_, instance) => isMatch(trial, search, instance) && selection.satisfiesWhere(target, useOf(instance)),
        { entersValues: true, entersMatches: search.entersMatches },
      );
      const values = found.filter(({ annotation, depth }) => depth > 0 && (search.hasWork?.(annotation) ?? true));
      step.log.passedOver += groupCopies(values).length;
    }
  } catch (error) {
    // A nested annotation that cannot be tested is not counted, and must not fail the rule.
    if (!(error instanceof ReannotateError)) throw error;
  }
}

/**
 * Runs `edit`, and names the target in its errors. If `edit` returns true for a record component, also warns where we
 * had to guess whether the compiler generated the accessor or constructor.
 */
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
  const occurrences: { annotation: Annotation; instances: [Instance, ...Instance[]] }[] = [];
  for (const instance of instances) {
    const copied = occurrences.find(
      (each) =>
        sameAnnotation(each.annotation, instance.annotation) &&
        // A record's field and accessor can hold equal values in annotations that are not copies.
        (instance.depth === 0 || each.instances[0].stored.annotation.type === instance.stored.annotation.type) &&
        !each.instances.some(({ site }) => sameSite(site, instance.site)),
    );
    if (copied) copied.instances.push(instance);
    else occurrences.push({ annotation: instance.annotation, instances: [instance] });
  }
  return occurrences;
}
