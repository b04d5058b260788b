// The engine's step: from the rules, one class and a way to look up declarations, to what happens to that class.
import { withPropertyMembers } from '../../language/compilers/compilers.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { Outcome } from '../../model/change.js';
import type { ClassModel } from '../../model/class-model.js';
import { faultsOf, hasCode, type Fault } from '../../model/diagnostic.js';
import type { Viewpoint } from '../../model/place.js';
import { Copies } from '../select/copies.js';
import { Step } from '../transform/step.js';
import { StepLog } from '../transform/step-log.js';
import type { Transform } from '../transform/transform.js';
import type { ActiveRule } from './active-rule.js';
import { nextRule, type RuleIndex } from './rule-index.js';

export interface Rulebook {
  readonly index: RuleIndex;
  /** The types as rule `number` finds them, seen from a class. */
  declarationsFor(number: number, viewpoint: Viewpoint | undefined): Declarations;
}

export interface ClassResult {
  /** The very model that came in, if no rule changed it. */
  readonly model: ClassModel;
  readonly steps: readonly StepResult[];
}

/** A step with faults has changed nothing. */
export interface StepResult {
  readonly rule: ActiveRule;
  /** The class after this step. */
  readonly model: ClassModel;
  readonly outcomes: readonly Outcome[];
  readonly log: StepLog;
  readonly faults: readonly Fault[];
}

/** Which rules to run: those with numbers between the two, and not given up on. */
export interface RuleRange {
  readonly after?: number;
  readonly before?: number;
  readonly failed?: ReadonlySet<ActiveRule>;
}

export function runRules(
  start: ClassModel,
  viewpoint: Viewpoint | undefined,
  rules: Rulebook,
  range: RuleRange,
): ClassResult {
  const { index } = rules;
  const { after = 0, before = Infinity, failed } = range;
  // A rule that names a method also concerns the copies of it in other classes.
  const foreignOwners = index.namesClasses
    ? new Copies(start, rules.declarationsFor(0, viewpoint)).foreignOwners()
    : [];
  const byName = index.listsForNames([start.name, ...foreignOwners]);
  const steps: StepResult[] = [];
  const unedited = index.namesProperties ? withPropertyMembers(start, rules.declarationsFor(0, viewpoint)) : start;
  let model = unedited;
  let lists = [...byName, ...index.listsForAnnotations(model)];
  for (let rule = nextRule(lists, after); rule && rule.number < before; rule = nextRule(lists, rule.number)) {
    if (failed?.has(rule) || !rule.transform) continue;
    const step = runRule(rule, rule.transform, model, rules.declarationsFor(rule.number, viewpoint));
    steps.push(step);
    if (step.model !== model) lists = [...byName, ...index.listsForAnnotations(step.model)];
    model = step.model;
  }
  return { model: model === unedited ? start : model, steps };
}

function runRule(rule: ActiveRule, transform: Transform, model: ClassModel, declarations: Declarations): StepResult {
  const log = new StepLog();
  try {
    const step = new Step(model, transform.filter, declarations, rule.setting, log);
    transform.apply?.(step);
    return { rule, model: step.editor.finish(), outcomes: step.outcomes, log, faults: [] };
  } catch (error) {
    // Damage is the input's fault and not the rule's, and ends the run at once.
    if (hasCode(error, 'damaged-class', 'damaged-archive')) throw error;
    return { rule, model, outcomes: [], log, faults: faultsOf(error) };
  }
}
