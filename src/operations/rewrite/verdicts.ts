// Whether each rule matched what it was meant to.
import type { Container } from '../../archive/container.js';
import { failIfAny, fault, type Fault } from '../../model/diagnostic.js';
import { counted } from '../../model/suggest.js';
import type { Job } from '../job.js';
import { explainNoMatch, explainSelector, warnOfIdleExclusions, type Question } from '../no-match.js';
import type { ActiveRule } from './active-rule.js';

/** Each explanation reads the input again. */
const mostExplanations = 10;

/** Throws every fault of every rule. What did not match is judged only if all else is right, since it may follow from that. */
export async function judgeRules(
  rules: readonly ActiveRule[],
  earlier: readonly Fault[],
  root: Container | undefined,
  allowNoMatch: boolean,
  job: Job,
): Promise<void> {
  for (const { transform, reader, tally, hasFailed } of rules) {
    if (!hasFailed)
      reader.attempt(() => (tally.matched ? transform?.conclude?.() : transform?.verify?.(reader.declarations)));
  }
  const failedGeneration = rules.find(({ kind, hasFailed }) => kind === 'generate' && hasFailed)?.number ?? Infinity;
  const own = rules.flatMap((rule) =>
    rule.faults.filter(({ code }) => rule.number <= failedGeneration || code !== 'unknown-type'),
  );
  const place = ({ location }: Fault): string =>
    `${location?.file ?? ''}:${location?.line ?? ''}:${location?.column ?? ''}`;
  const faults = [
    ...earlier,
    ...own.filter((each) => !earlier.some((other) => place(other) === place(each) && each.location)),
  ];
  failIfAny(
    faults.sort((a, b) =>
      a.location?.file && a.location.file === b.location?.file ? a.location.line - b.location.line : 0,
    ),
  );

  let explanations = 0;
  for (const active of rules) {
    const { rule, filter, transform, reader, tally } = active;
    const isOptional = rule.optional === true || allowNoMatch;
    const question: Question | undefined = filter && {
      roots: root ? [root] : [],
      filter,
      matcher: transform?.needs ?? filter.annotatedWith[0],
      declarations: reader.declarations,
      job,
    };
    if (rule.expect !== undefined && rule.expect !== tally.matched && tally.matched > 0) {
      const message = `expected ${counted(rule.expect, 'match', 'matches')}, but found ${tally.matched}; --dry-run without \`expect\` lists them`;
      reader.faults.push(
        fault('unexpected-count', message, { location: reader.setting.origin?.locationOf(['expect']) }),
      );
    }
    if (question) await warnOfIdleExclusions(question);
    if (isOptional || rule.expect === 0 || !question) continue;
    if (tally.matched === 0) {
      const reason = transform?.whyNoMatch?.();
      if (reason === undefined && explanations++ < mostExplanations)
        reader.faults.push(...(await explainNoMatch(question)));
      else reader.faults.push(fault('no-match', reason ?? `${active.description} matched nothing`));
      continue;
    }
    for (const selector of question.filter.selectors.filter((each) => !question.filter.used.has(each))) {
      const { fault: unused, namesSomething } = await explainSelector(question, selector);
      if (namesSomething) job.notices.warn('unused-selector', unused.message, { location: unused.location });
      else reader.faults.push(unused);
    }
  }
  failIfAny(rules.flatMap((rule) => rule.faults));
}

/** The selection that narrows all rules need not give each of them work, but must name what is there. */
export async function judgeSelection(question: Question, allowNoMatch: boolean): Promise<void> {
  const { filter } = question;
  await warnOfIdleExclusions(question);
  const faults = [];
  for (const selector of allowNoMatch ? [] : filter.selectors.filter((each) => !filter.used.has(each))) {
    const { fault: unused, namesSomething } = await explainSelector(question, selector);
    if (!namesSomething) faults.push(unused);
  }
  failIfAny(faults);
}
