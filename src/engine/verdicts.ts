// Whether each rule matched what it was meant to.
import { failIfAny, fault, type Fault } from '../model/diagnostic.js';
import { counted } from '../model/suggest.js';
import type { Filter } from '../select/filter.js';
import { explainNoMatch, explainSelector, warnOfIdleExclusions } from '../select/no-match.js';
import type { ActiveRule } from './active-rule.js';
import type { Run } from './run.js';
import type { Tally } from './tally.js';
import { afterAllRules } from './timeline.js';

/** Each explanation reads the input again. */
const mostExplanations = 10;

/** Throws every fault of every rule. What did not match is judged only if all else is right, since it may follow from that. */
export async function judgeRules(
  rules: readonly ActiveRule[],
  earlier: readonly Fault[],
  allowNoMatch: boolean,
  run: Run,
): Promise<void> {
  const { tally } = run;
  for (const rule of rules.filter((each) => !tally.failed.has(each))) {
    const { counts, observations } = tally.of(rule);
    tally.attempt(rule, () => (counts.matched ? rule.transform?.conclude?.(observations) : rule.transform?.verify?.()));
  }
  failIfAny(allFaults(rules, earlier, tally));

  let unmatched = 0;
  for (const rule of rules) {
    const mayExplain = (): boolean => unmatched++ < mostExplanations;
    tally.fail(rule, [...countFaults(rule, tally), ...(await matchFaults(rule, allowNoMatch, mayExplain, run))]);
  }
  failIfAny(allFaults(rules, earlier, tally));
}

/** In the order of the rules file. */
function allFaults(rules: readonly ActiveRule[], earlier: readonly Fault[], tally: Tally): Fault[] {
  // After a `generate` that failed, a type that is not found is most likely the one that it was to make.
  const failedGeneration = rules.find((rule) => rule.kind === 'generate' && tally.failed.has(rule))?.number ?? Infinity;
  const own = rules.flatMap((rule) =>
    tally
      .of(rule)
      .faults.filter(({ code }) => rule.number <= failedGeneration || code !== 'unknown-type')
      .map((each) => ({ ...each, location: each.location ?? rule.setting.origin?.locationOf([rule.kind]) })),
  );
  const place = ({ location }: Fault): string => [location?.file, location?.line, location?.column].join(':');
  const isRepeated = (each: Fault): boolean => !!each.location && earlier.some((other) => place(other) === place(each));
  return [...earlier, ...own.filter((each) => !isRepeated(each))].sort((a, b) =>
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
  { source, tally, notices }: Run,
): Promise<Fault[]> {
  const { transform, options, setting } = rule;
  if (!transform) return [];
  const { filter } = transform;
  const question = {
    source,
    filter,
    matcher: transform.needs ?? filter.annotatedWith[0],
    declarations: setting.declarations,
  };
  await warnOfIdleExclusions(question, tally.usedSelectors, notices);
  if (options.optional === true || allowNoMatch || options.expect === 0) return [];

  const { counts, observations } = tally.of(rule);
  if (counts.matched === 0) {
    const reason = transform.whyNoMatch?.(observations);
    if (reason === undefined && mayExplain()) return explainNoMatch(question);
    return [fault('no-match', reason ?? `${rule.description} matched nothing`)];
  }
  const faults = [];
  for (const selector of filter.selectors.filter((each) => !tally.usedSelectors.has(each))) {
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
