// Finds the rules that close the gaps between two inputs. Nothing here predicts what a rule does: each is run in memory,
// and kept only if it gives what the second input has.
import { SourceView } from '../../language/compilers/source-view.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import type { Change } from '../../model/change.js';
import { cached, groupBy } from '../../model/collections.js';
import type { Place } from '../../model/place.js';
import type { Selection } from '../../model/rule.js';
import { waysToClose, type Edit } from './gap-edits.js';
import { obstacleTo, Round, selectionFor } from './gap-selections.js';
import { compareInputs, narrowingTo, type Comparison, type Gap } from './gaps.js';
import type { SideClass } from './pairs.js';
import { tryRules, type Refusal, type TrialInput, type TrialResult } from './rule-trial.js';

/** The ways to close a gap that have not failed yet. The first of them is the one being tried. */
interface Attempt {
  readonly gap: Gap;
  readonly ways: Edit[][];
}

export class RuleSearch {
  readonly rules: Edit[] = [];
  /** For each gap's key, why the best way to close the gap failed. */
  readonly reasons = new Map<string, string>();
  /** What still differs after `rules`. */
  remaining: Comparison;
  private readonly tried = new Set<string>();
  private readonly narrow: (comparison: Comparison) => Comparison;

  constructor(
    private readonly input: TrialInput,
    private readonly wanted: readonly SideClass[],
    private readonly declarationsAt: (place: Place) => Declarations,
    only: readonly Change[] | undefined,
  ) {
    const all = compareInputs(input.classes, wanted, declarationsAt);
    this.narrow = only ? narrowingTo(only, all) : (comparison) => comparison;
    this.remaining = this.narrow(all);
  }

  async run(): Promise<void> {
    for (let round: number = Round.annotationTypes; round <= Round.last; round++) {
      let attempts = this.attemptsFor(round);
      while (attempts.length > 0) {
        const failures = await this.tryAll(attempts, round);
        if (failures.size === 0) break;
        for (const [{ gap, ways }, reason] of failures) {
          cached(this.reasons, gap.key, () => reason);
          ways.shift();
        }
        attempts = attempts.filter(({ ways }) => ways.length > 0);
      }
    }
  }

  private attemptsFor(round: number): Attempt[] {
    const attempts: Attempt[] = [];
    const taken = new Set<string>();
    for (const gaps of groupBy(this.remaining.gaps, ({ site }) => site.owner).values()) {
      let copies: SourceView | undefined;
      for (const gap of gaps) {
        const obstacle = obstacleTo(gap, gaps);
        if (obstacle !== undefined) {
          this.reasons.set(gap.key, obstacle);
          continue;
        }
        const declarations = this.declarationsAt(gap.place);
        const selection = selectionFor(gap, round, (copies ??= new SourceView(gap.site.owner, declarations)), gaps);
        if (!selection) continue;
        const ways = waysToClose(gap, declarations).map((way) => way.map((edit) => withSelection(edit, selection)));
        const [subject, question] = [JSON.stringify([selection, gap.type]), JSON.stringify([gap.key, ways])];
        if (this.tried.has(question) || (taken.has(subject) && !gap.isDefault) || ways.length === 0) continue;
        taken.add(subject);
        this.tried.add(question);
        attempts.push({ gap, ways });
      }
    }
    return attempts;
  }

  /** Runs the attempts together, and returns those that failed, with the reasons. If none failed, keeps the rules. */
  private async tryAll(attempts: readonly Attempt[], round: number): Promise<Map<Attempt, string>> {
    const offset = this.rules.length;
    const added = attempts.flatMap((attempt) => (attempt.ways[0] ?? []).map((rule) => ({ rule, attempt })));
    const result = await tryRules([...this.rules, ...added.map(({ rule }) => rule)], this.input);
    if (Array.isArray(result)) return refused(result, attempts, (index) => added[index - offset]?.attempt);

    const comparison = this.narrow(compareInputs(result.classes, this.wanted, this.declarationsAt));
    const effective = added.filter((_, index) => result.effective.has(offset + index));
    const failures = this.missed(attempts, new Set(effective.map(({ attempt }) => attempt)), comparison, round);
    if (failures.size > 0) return failures;
    this.keep(added, result);
    this.remaining = comparison;
    return failures;
  }

  /** Leaves out a rule that changed nothing: it was for a compiler's copy that an earlier rule had already edited. */
  private keep(added: readonly { rule: Edit }[], { effective, unmatched }: TrialResult): void {
    const offset = this.rules.length;
    for (const [index, { rule }] of added.entries()) {
      if (effective.has(offset + index))
        this.rules.push(unmatched.has(offset + index) ? { ...rule, optional: true } : rule);
    }
  }

  /** The attempts that left their gap open, or opened a new gap that no later round could close. */
  private missed(
    attempts: readonly Attempt[],
    effective: ReadonlySet<Attempt>,
    { gaps }: Comparison,
    round: number,
  ): Map<Attempt, string> {
    const open = new Map(gaps.map((gap) => [gap.key, gap]));
    const earlier = new Set(this.remaining.gaps.map(({ key }) => key));
    const topicOf = ({ site, type }: Gap): string => `${site.owner.name} ${site.member?.name ?? ''} ${type}`;
    const opened = groupBy(
      gaps.filter(({ key }) => !earlier.has(key)),
      topicOf,
    );
    const failures = new Map<Attempt, string>();
    for (const attempt of attempts) {
      const { gap } = attempt;
      const left = open.get(gap.key);
      const harmed = opened
        .get(topicOf(gap))
        ?.find(({ place }) => round >= Round.typePositions || place.source !== gap.place.source);
      if (left) failures.set(attempt, effective.has(attempt) ? this.whyUnlike(left) : whyIdle(gap));
      else if (harmed && effective.has(attempt))
        failures.set(attempt, `a rule would also change ${printSelector(harmed.site)} in ${harmed.place.source}`);
    }
    return failures;
  }

  private whyUnlike({ type, place, before: [got], after: [wanted] }: Gap): string {
    if (!got || !wanted || got.visible === wanted.visible) return 'a rule gives another result';
    const stored = `it is ${wanted.visible ? 'visible' : 'invisible'} in the second input`;
    return this.declarationsAt(place).annotationType(type)
      ? `${stored}, against the @Retention of its declaration`
      : `${stored}, which only its declaration can tell a rule; pass --classpath`;
  }
}

function whyIdle({ site, before }: Gap): string {
  if (site.position && before.length === 0) return 'the declaration in the first input has no such type position';
  return 'a rule finds nothing to change there';
}

/**
 * Finds the attempts to blame for the engine's errors. An error that names a rule fails the attempt with that rule.
 * Any other error fails the attempts in the class where it occurred, or all attempts if that class has none.
 */
function refused(
  refusals: readonly Refusal[],
  attempts: readonly Attempt[],
  attemptOf: (rule: number) => Attempt | undefined,
): Map<Attempt, string> {
  const failures = new Map<Attempt, string>();
  for (const { rule, fault } of refusals) {
    const own = rule === undefined ? undefined : attemptOf(rule);
    const isInClass = ({ gap: { site, place } }: Attempt): boolean =>
      place.source === fault.source || printSelector({ owner: site.owner }) === fault.target?.split('#')[0];
    const suspects = own ? [own] : attempts.filter(isInClass);
    for (const attempt of suspects.length > 0 ? suspects : attempts)
      cached(failures, attempt, () => `the rule is refused: ${fault.message}`);
  }
  return failures;
}

/** Adds the selection to a rule, after the key that says what the rule does, where a person would write it. */
function withSelection(edit: Edit, selection: Selection): Edit {
  return { ...Object.fromEntries(Object.entries(edit).slice(0, 'unset' in edit ? 2 : 1)), ...selection, ...edit };
}
