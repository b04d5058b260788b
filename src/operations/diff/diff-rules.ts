// `diff --rules`: the rules that give one input the annotations of another, and a warning for each difference left.
import { delimiter, resolve } from 'node:path';
import { printSelector } from '../../language/syntax/print-selector.js';
import { ModulePath } from '../../loading/module-path.js';
import type { Change } from '../../model/change.js';
import { listOf } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import type { RuleSet } from '../../model/rule.js';
import { exceedsFileLimits, printRules } from '../../rules/print-rules.js';
import type { Archive } from '../../storage/archive/archive.js';
import { InputClasses } from '../input-classes.js';
import type { Job } from '../job.js';
import { printType } from './gap-edits.js';
import type { Gap } from './gaps.js';
import { withLiteralBraces } from './literal-braces.js';
import { readSide } from './pairs.js';
import { RuleSearch } from './rule-search.js';
import type { TrialInput } from './rule-trial.js';

/** If `only` is given, the rules are for these differences and no others. */
export async function diffRules(
  [before, after]: readonly [Archive, Archive],
  only: readonly Change[] | undefined,
  options: TrialInput['options'],
  job: Job,
): Promise<{ rules: RuleSet; rulesFile: string }> {
  const source = new InputClasses([before], options, job);
  const classes = await readSide(before, job, ({ model }) => model);
  const wanted = await readSide(after, job, ({ model }) => model);
  const search = new RuleSearch(
    { root: before, classes, options },
    wanted,
    (place) => source.declarationsAt(place),
    only,
  );
  await search.run();
  warnOfRemainder(search, job.notices);

  // The paths are made absolute. A relative one would start from the rules file's folder, which is not known here.
  const modules = job.own(new ModulePath(listOf(options.modulePath))).archives();
  const classpath = [...modules.map(({ label }) => label), ...listOf(options.classpath)]
    .flatMap((list) => list.split(delimiter))
    .flatMap((path) => (path === '' ? [] : resolve(path)));
  const rules: RuleSet = { version: 1, ...(classpath.length > 0 && { classpath }), rules: search.rules };
  const rulesFile = printRules(withLiteralBraces(rules));
  if (exceedsFileLimits(rulesFile)) {
    const message = 'these rules are too many for one rules file; split them, and apply the parts in their order';
    job.notices.warn('no-rule', message);
  }
  return { rules, rulesFile };
}

function warnOfRemainder({ remaining, reasons }: RuleSearch, notices: Notices): void {
  for (const { site, place, side } of remaining.unshared) {
    const what = site.member?.kind.replace('-', ' ') ?? 'class';
    const message = `only the ${side} input has this ${what}, so no rule covers its annotations`;
    notices.warn('unshared-declaration', message, { source: place.source, target: printSelector(site) });
  }
  for (const gap of remaining.gaps) {
    const reason = reasons.get(gap.key) ?? 'it follows from the rule for another declaration';
    const where = { source: gap.place.source, target: printSelector(gap.site) };
    notices.warn('no-rule', `no rule ${describe(gap)}: ${reason}`, where);
  }
}

function describe({ type, isDefault, before, after }: Gap): string {
  const verb = before.length === 0 ? 'adds' : after.length === 0 ? 'removes' : 'changes';
  return `${verb} ${isDefault ? 'the default' : printType(type)}`;
}
