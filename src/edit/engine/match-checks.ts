// Whether each rule matched what it was meant to.
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { failIfAny, fault, type Fault } from '../../model/diagnostic.js';
import { counted } from '../../model/suggest.js';
import type { Filter } from '../select/filter.js';
import {
  describePassedOver,
  explainNoMatch,
  explainSelector,
  mistakenSelection,
  mistakenSelectors,
  warnOfIdleExclusions,
  type Question,
} from '../select/no-match.js';
import { doubtsAboutNames, missingTypesWarning, missingTypesThatMatter } from '../select/unknown-types.js';
import { ruleKinds } from '../transform/rule-kinds.js';
import type { ActiveRule } from './active-rule.js';
import type { Run } from './run.js';
import type { Tally } from './tally.js';
import { afterAllRules } from './timeline.js';

/** Explaining why nothing matched takes another scan of the input, so only this many are explained. */
const mostExplanations = 10;

export class MatchChecks {
  private explanations = 0;

  constructor(
    private readonly run: Run,
    private readonly allowNoMatch: boolean,
    /** What the selection that narrows all rules looks for. */
    private readonly outerMatchers: readonly AnnotationMatcher[],
  ) {}

  /**
   * The faults of all rules together. Once a rule has failed, later rules are not blamed for matching nothing,
   * because the failed rule may have been meant to add what they look for. Only their selectors are still checked.
   */
  async faultsOfRules(rules: readonly ActiveRule[], earlier: readonly Fault[]): Promise<Fault[]> {
    const { tally } = this.run;
    for (const rule of rules) {
      const { counts, observations } = tally.of(rule);
      if (!tally.failed.has(rule)) tally.attempt(rule, () => rule.transform?.conclude?.(observations));
      if (counts.matched === 0) tally.attempt(rule, () => rule.transform?.verify?.());
    }
    const faults = allFaults(rules, earlier, tally);

    let hasFailure = earlier.some(({ code }) => code !== 'bad-rules');
    for (const [index, rule] of rules.entries()) {
      // A rule of the wrong shape is not in the list, and leaves a gap in the numbers.
      hasFailure ||= tally.failed.has(rule) || rule.number !== index + 1;
      if (rule.kind === 'generate' && tally.failed.has(rule)) break;
      const found = hasFailure
        ? await this.selectorFaults(rule)
        : [...countFaults(rule, tally), ...(await this.missingTypeFaults(rule)), ...(await this.matchFaults(rule))];
      faults.push(...found.map((each) => located(each, rule)));
    }
    return faults;
  }

  /** The selection that narrows all rules need not give each of them work, but its selectors must name something. */
  async judgeSelection(filter: Filter): Promise<void> {
    const { source, timeline, tally, notices } = this.run;
    const question = { source, filter, matcher: undefined, declarations: timeline.declarationsFor(afterAllRules) };
    await warnOfIdleExclusions(question, tally.usedSelectors, notices);
    if (!this.allowNoMatch) failIfAny(await mistakenSelection(question, this.unusedSelectors(filter)));
  }

  /** A missing type makes the matches uncertain. That is a warning, but a gate must not pass by it. */
  private async missingTypeFaults(rule: ActiveRule): Promise<Fault[]> {
    const { source, timeline, notices } = this.run;
    const filter = rule.transform?.filter;
    if (!filter) return [];
    const declarations = timeline.declarationsFor(afterAllRules);
    const matchers = [...rule.matchers, ...this.outerMatchers];
    const isGate = this.isGate(rule) && !rule.setting.unchecked;
    const ofSupertypes = isGate ? filter.supertypes.flatMap(({ sought }) => [...sought.missingTypes]) : [];
    const doubts = [
      ...missingTypesWarning([...missingTypesThatMatter(matchers, declarations), ...ofSupertypes]),
      ...(await doubtsAboutNames({ matchers, filter, source, declarations }, isGate)),
    ];
    const failing = doubts.filter(({ severity }) => isGate && severity === 'warning');
    for (const doubt of doubts) if (!failing.includes(doubt)) notices.add(doubt);
    return failing.map(({ message, location }) => fault('uncertain-count', message, { location }));
  }

  /**
   * A rule with `expect` is checked as a gate if it has `+`, `!`, `within`, `own` or `archive`. Any other passes on its
   * count alone, because stored rules files rely on that.
   */
  private isGate({ options, matchers, transform }: ActiveRule): boolean {
    if (options.expect === undefined || !transform) return false;
    const { notAnnotatedWith, within, supertypes, asksForPlace } = transform.filter;
    const hasPlus = [...matchers, ...this.outerMatchers].some(({ syntax }) => syntax.orMeta);
    const hasNegation = notAnnotatedWith.length > 0 || supertypes.some(({ isNegated }) => isNegated);
    return hasPlus || hasNegation || within.length > 0 || asksForPlace;
  }

  private async selectorFaults(rule: ActiveRule): Promise<Fault[]> {
    const question = questionOf(rule, this.run);
    if (!question || this.isOptional(rule)) return [];
    const unused = this.unusedSelectors(question.filter).filter(
      ({ classes }) => !classes.isWildcard || this.mayExplain(),
    );
    return mistakenSelectors({ ...question, matcher: undefined }, unused);
  }

  private async matchFaults(rule: ActiveRule): Promise<Fault[]> {
    const { tally, notices } = this.run;
    const question = questionOf(rule, this.run);
    if (!question) return [];
    await warnOfIdleExclusions(question, tally.usedSelectors, notices);
    const { counts, observations, passedOver } = tally.of(rule);
    if (passedOver > 0 && 'deep' in ruleKinds[rule.kind].keys) {
      const message = `${rule.description} ${describePassedOver(passedOver)}`;
      if (counts.matched === 0 && !this.isOptional(rule)) return [fault('no-match', message)];
      notices.note('nested-skipped', message, { location: rule.setting.origin?.locationOf([rule.kind]) });
    }
    if (this.isOptional(rule)) {
      // `expect: 0` would always hold for a class or an archive that is not there.
      const mustNameSomething = this.isGate(rule) && !rule.options.optional && !this.allowNoMatch;
      return mustNameSomething ? mistakenSelection(question) : [];
    }

    if (counts.matched === 0) {
      const reason = rule.transform?.whyNoMatch?.(observations);
      if (reason === undefined && this.mayExplain()) return explainNoMatch(question);
      return [fault('no-match', reason ?? `${rule.description} matched nothing`)];
    }
    const faults = question.filter.unmatchedPlaces;
    for (const selector of this.unusedSelectors(question.filter)) {
      const { fault: unused, namesSomething } = await explainSelector(question, selector);
      if (namesSomething) notices.warn('unused-selector', unused.message, { location: unused.location });
      else faults.push(unused);
    }
    return faults;
  }

  private unusedSelectors({ selectors }: Filter): Selector[] {
    return selectors.filter((each) => !this.run.tally.usedSelectors.has(each));
  }

  private isOptional({ options }: ActiveRule): boolean {
    return options.optional === true || this.allowNoMatch || options.expect === 0;
  }

  private mayExplain(): boolean {
    return this.explanations++ < mostExplanations;
  }
}

/** A fault without a location gets the location of its rule. */
function located(each: Fault, rule: ActiveRule): Fault {
  return { ...each, location: each.location ?? rule.setting.origin?.locationOf([rule.kind]) };
}

function questionOf({ transform, setting: { declarations } }: ActiveRule, { source }: Run): Question | undefined {
  if (!transform) return undefined;
  const { filter, needs } = transform;
  return { source, filter, matcher: needs ?? filter.annotatedWith[0], declarations };
}

/** The faults so far, without repeats, in the order of the rules file. */
function allFaults(rules: readonly ActiveRule[], earlier: readonly Fault[], tally: Tally): Fault[] {
  // After a `generate` that failed, a type that is not found is most likely the one that it was to make.
  const failedGeneration = rules.find((rule) => rule.kind === 'generate' && tally.failed.has(rule))?.number ?? Infinity;
  const own = rules.flatMap((rule) =>
    tally
      .of(rule)
      .faults.filter(({ code }) => rule.number <= failedGeneration || code !== 'unknown-type')
      .map((each) => located(each, rule)),
  );
  const locationKey = ({ location }: Fault): string => [location?.file, location?.line, location?.column].join(':');
  const isRepeated = (each: Fault, index: number): boolean =>
    !!each.location &&
    (earlier.some((other) => locationKey(other) === locationKey(each)) ||
      // `verify` can repeat the fault that already stopped the rule at its first match.
      own.slice(0, index).some((other) => locationKey(other) === locationKey(each) && other.code === each.code));
  return [...earlier, ...own.filter((each, index) => !isRepeated(each, index))].sort((a, b) =>
    a.location?.file && a.location.file === b.location?.file ? a.location.line - b.location.line : 0,
  );
}

function countFaults(rule: ActiveRule, tally: Tally): Fault[] {
  const [{ expect }, { matched }] = [rule.options, tally.of(rule).counts];
  if (expect === undefined || expect === matched || matched === 0) return [];
  const message = `expected ${counted(expect, 'match', 'matches')}, but found ${matched}; --dry-run without \`expect\` lists them`;
  return [fault('unexpected-count', message, { location: rule.setting.origin?.locationOf(['expect']) })];
}
