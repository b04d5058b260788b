// Whether each rule matched what it was meant to.
import { failIfAny, fault, type Fault } from '../../model/diagnostic.js';
import { counted } from '../../model/suggest.js';
import type { Filter } from '../select/filter.js';
import {
  describePassedOver,
  explainNoMatch,
  explainSelector,
  warnOfIdleExclusions,
  type Question,
} from '../select/no-match.js';
import { ruleKinds } from '../transform/rule-kinds.js';
import type { ActiveRule } from './active-rule.js';
import type { Run } from './run.js';
import type { Tally } from './tally.js';
import { afterAllRules } from './timeline.js';

/** Each explanation reads the input again. */
const mostExplanations = 10;

/**
 * Throws every fault of every rule. Those about matches come last, and only where they cannot follow from the others: a
 * rule may find nothing just because an earlier one, which has failed, was to put it there.
 */
export async function judgeRules(
  rules: readonly ActiveRule[],
  earlier: readonly Fault[],
  allowNoMatch: boolean,
  run: Run,
): Promise<void> {
  const { tally } = run;
  for (const rule of rules) {
    const { counts, observations } = tally.of(rule);
    if (!tally.failed.has(rule)) tally.attempt(rule, () => rule.transform?.conclude?.(observations));
    if (counts.matched === 0) tally.attempt(rule, () => rule.transform?.verify?.());
  }
  const faults = allFaults(rules, earlier, tally);

  let unmatched = 0;
  const mayExplain = (): boolean => unmatched++ < mostExplanations;
  let hasFailure = earlier.some(({ code }) => code !== 'bad-rules');
  for (const [index, rule] of rules.entries()) {
    // A rule of the wrong shape is not in the list, and leaves a gap in the numbers.
    hasFailure ||= tally.failed.has(rule) || rule.number !== index + 1;
    if (rule.kind === 'generate' && tally.failed.has(rule)) break;
    const found = hasFailure
      ? await mistakenSelectors(rule, allowNoMatch, mayExplain, run)
      : [...countFaults(rule, tally), ...(await matchFaults(rule, allowNoMatch, mayExplain, run))];
    faults.push(...found.map((each) => located(each, rule)));
  }
  failIfAny(faults);
}

/** A fault that points at no text points at its rule. */
function located(each: Fault, rule: ActiveRule): Fault {
  return { ...each, location: each.location ?? rule.setting.origin?.locationOf([rule.kind]) };
}

/** The selectors that name no declaration, which no failure of an edit can be the cause of. */
async function mistakenSelectors(
  rule: ActiveRule,
  allowNoMatch: boolean,
  mayExplain: () => boolean,
  run: Run,
): Promise<Fault[]> {
  const question = questionOf(rule, run);
  if (!question || isOptional(rule, allowNoMatch)) return [];
  const faults = [];
  for (const selector of question.filter.selectors) {
    if (run.tally.usedSelectors.has(selector) || (selector.classes.isWildcard && !mayExplain())) continue;
    const { fault: unused, namesSomething } = await explainSelector({ ...question, matcher: undefined }, selector);
    if (!namesSomething) faults.push(unused);
  }
  return faults;
}

function isOptional({ options }: ActiveRule, allowNoMatch: boolean): boolean {
  return options.optional === true || allowNoMatch || options.expect === 0;
}

function questionOf({ transform, setting: { declarations } }: ActiveRule, { source }: Run): Question | undefined {
  if (!transform) return undefined;
  const { filter, needs } = transform;
  return { source, filter, matcher: needs ?? filter.annotatedWith[0], declarations };
}

/** In the order of the rules file. */
function allFaults(rules: readonly ActiveRule[], earlier: readonly Fault[], tally: Tally): Fault[] {
  // After a `generate` that failed, a type that is not found is most likely the one that it was to make.
  const failedGeneration = rules.find((rule) => rule.kind === 'generate' && tally.failed.has(rule))?.number ?? Infinity;
  const own = rules.flatMap((rule) =>
    tally
      .of(rule)
      .faults.filter(({ code }) => rule.number <= failedGeneration || code !== 'unknown-type')
      .map((each) => located(each, rule)),
  );
  const place = ({ location }: Fault): string => [location?.file, location?.line, location?.column].join(':');
  const isRepeated = (each: Fault, index: number): boolean =>
    !!each.location &&
    (earlier.some((other) => place(other) === place(each)) ||
      // `verify` finds again what has already stopped a rule at its first match.
      own.slice(0, index).some((other) => place(other) === place(each) && other.code === each.code));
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

async function matchFaults(
  rule: ActiveRule,
  allowNoMatch: boolean,
  mayExplain: () => boolean,
  run: Run,
): Promise<Fault[]> {
  const { tally, notices } = run;
  const question = questionOf(rule, run);
  if (!question) return [];
  await warnOfIdleExclusions(question, tally.usedSelectors, notices);
  const { counts, observations, passedOver } = tally.of(rule);
  if (passedOver > 0 && 'deep' in ruleKinds[rule.kind].keys) {
    const message = `${rule.description} ${describePassedOver(passedOver)}`;
    if (counts.matched === 0 && !isOptional(rule, allowNoMatch)) return [fault('no-match', message)];
    notices.note('nested-skipped', message, { location: rule.setting.origin?.locationOf([rule.kind]) });
  }
  if (isOptional(rule, allowNoMatch)) return [];

  if (counts.matched === 0) {
    const reason = rule.transform?.whyNoMatch?.(observations);
    if (reason === undefined && mayExplain()) return explainNoMatch(question);
    return [fault('no-match', reason ?? `${rule.description} matched nothing`)];
  }
  const faults = [];
  for (const selector of question.filter.selectors.filter((each) => !tally.usedSelectors.has(each))) {
    const { fault: unused, namesSomething } = await explainSelector(question, selector);
    if (namesSomething) notices.warn('unused-selector', unused.message, { location: unused.location });
    else faults.push(unused);
  }
  return faults;
}

/** The selection that narrows all rules need not give each of them work, but must name what is there. */
export async function judgeSelection(filter: Filter, allowNoMatch: boolean, run: Run): Promise<void> {
  const { source, timeline, tally, notices } = run;
  const question = { source, filter, matcher: undefined, declarations: timeline.declarationsFor(afterAllRules) };
  await warnOfIdleExclusions(question, tally.usedSelectors, notices);
  const faults = [];
  for (const selector of allowNoMatch ? [] : filter.selectors.filter((each) => !tally.usedSelectors.has(each))) {
    const { fault: unused, namesSomething } = await explainSelector(question, selector);
    if (!namesSomething) faults.push(unused);
  }
  failIfAny(faults);
}
