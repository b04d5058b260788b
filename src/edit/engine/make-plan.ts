// The engine from end to end. It reads classes only through the source that it is given, and writes nothing.
import { RuleReader, type ListedRule, type RuleSetting } from '../../language/resolve/rule-reader.js';
import { parseImport } from '../../language/syntax/parse-source.js';
import type { SourceText } from '../../language/syntax/source-text.js';
import type { ClassPathSource, ClassSource } from '../../loading/class-source.js';
import { failIfAny, type Fault } from '../../model/diagnostic.js';
import type { Plan } from '../../model/plan.js';
import type { Selection } from '../../model/rule.js';
import { Filter } from '../select/filter.js';
import { noteAbsentTypes } from './absent-types.js';
import { activate, type ActiveRule } from './active-rule.js';
import { editClasses } from './edit-classes.js';
import { makeClasses } from './make-classes.js';
import { MatchChecks } from './match-checks.js';
import { warnOfNewerVersions } from './newer-versions.js';
import { placeMadeClasses } from './place-classes.js';
import { reachesOf } from './reaches.js';
import { retentionChangesOf, type RetentionChanges } from './retention.js';
import type { Run } from './run.js';
import { Tally } from './tally.js';
import { Timeline } from './timeline.js';

export interface Request {
  readonly rules: readonly ListedRule[];
  readonly imports: readonly SourceText[];
  /** What is already known to be wrong with the rules, to be reported together with the rest. */
  readonly faults: readonly Fault[];
  /** Narrows every rule. */
  readonly selection: Selection | undefined;
  readonly allowNoMatch: boolean;
  /** If given, it is searched for copies of the edited annotations. That can take a pass over all its classes. */
  readonly classPath?: ClassPathSource | undefined;
  readonly setting: Pick<RuleSetting, 'variables' | 'unchecked' | 'notices' | 'readFile'>;
}

/** Throws every fault of every rule at once. Warnings go to the setting's notices, since a failed run has them too. */
export async function makePlan(request: Request, source: ClassSource): Promise<Plan> {
  const { plan, retentionChanges } = await runAllRules(request, source, new Map());
  // When a rule changes a type's @Retention, the uses of the type must move. That is known only after all classes have
  // been visited, so in this rare case the rules run a second time.
  return retentionChanges.size === 0 ? plan : (await runAllRules(request, source, retentionChanges)).plan;
}

async function runAllRules(
  request: Request,
  source: ClassSource,
  retentionChanges: RetentionChanges,
): Promise<{ plan: Plan; retentionChanges: RetentionChanges }> {
  const { notices } = request.setting;
  const [timeline, tally] = [new Timeline(source), new Tally(notices)];
  const run: Run = { source, classPath: request.classPath, timeline, tally, retentionChanges, notices };

  const basis = { ...request.setting, packaging: source.layout, declarations: timeline.declarationsFor(0) };
  const importReader = new RuleReader({ ...basis, scope: { imports: [] } });
  const scope = { imports: request.imports.flatMap((text) => importReader.attempt(() => parseImport(text)) ?? []) };
  const selectionReader = new RuleReader({ ...basis, scope });
  const outer = request.selection && new Filter(request.selection, selectionReader);

  const rules: ActiveRule[] = [];
  for (const listed of request.rules) {
    const rule = activate(listed, { ...basis, scope, declarations: timeline.declarationsFor(listed.number) }, outer);
    rules.push(rule);
    tally.fail(rule, rule.faults);
    await makeClasses(rule, run);
    if (rule.transform?.apply && !tally.failed.has(rule)) timeline.index.add(rule, rule.transform);
  }

  const { edited, created } = await editClasses(run);
  const generated = [...created, ...placeMadeClasses(edited, run)];

  const checks = new MatchChecks(run, request.allowNoMatch, selectionReader.matchers);
  const faults = await checks.faultsOfRules(rules, [
    ...request.faults,
    ...importReader.faults,
    ...selectionReader.faults,
  ]);
  // A mistaken selection leaves the rules nothing to match, so it is reported in their place.
  if (outer && source.hasInput && faults.every(({ code }) => code === 'no-match')) await checks.judgeSelection(outer);
  failIfAny(faults);
  await noteAbsentTypes(edited, run);
  await source.pause();
  warnOfNewerVersions(edited, run);
  await source.pause();
  const changes = tally.changes.sort((a, b) => a.rule - b.rule);
  const plan: Plan = {
    edited,
    generated,
    changes,
    reaches: () => reachesOf(rules, { edited, changes }),
    rules: rules.map((rule) => ({ rule: rule.number, description: rule.description, ...tally.of(rule).counts })),
  };
  return { plan, retentionChanges: retentionChangesOf(plan, rules, run) };
}
