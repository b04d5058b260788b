// The engine's step: from the rules, one class and a way to look up declarations, to what happens to that class.
import type { SourceView } from '../../language/compilers/source-view.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { Outcome } from '../../model/change.js';
import type { ClassModel } from '../../model/class-model.js';
import { faultsOf, hasCode, type Fault } from '../../model/diagnostic.js';
import type { Viewpoint } from '../../model/place.js';
import type { ClassState } from '../select/class-state.js';
import { Step } from '../transform/step.js';
import { StepLog } from '../transform/step-log.js';
import type { Transform } from '../transform/transform.js';
import type { ActiveRule } from './active-rule.js';
import { nextRule, type RuleIndex } from './rule-index.js';

export interface Rulebook {
  readonly index: RuleIndex;
  /** The types as rule `number` finds them, seen from a class. */
  declarationsFor(number: number, viewpoint: Viewpoint | undefined): Declarations;
  /** A class as rule `number` finds it. `model` is the class with the edits of the earlier rules. */
  stateBefore(number: number, subject: Subject, model: ClassModel): ClassState;
}

/** A class that the rules run on. */
export interface Subject {
  readonly source: SourceView;
  readonly viewpoint: Viewpoint | undefined;
}

export interface ClassResult {
  /** The very model that came in, if no rule changed it. */
  readonly model: ClassModel;
  readonly steps: readonly StepResult[];
}

/** A step with faults has changed nothing. */
interface StepResult {
  readonly rule: ActiveRule;
  /** The class after this step. */
  readonly model: ClassModel;
  readonly outcomes: readonly Outcome[];
  readonly log: StepLog;
  readonly faults: readonly Fault[];
}

/** Which rules to run: those with numbers between the two, and not given up on. */
interface RuleRange {
  readonly after?: number;
  readonly before?: number;
  readonly failed?: ReadonlySet<ActiveRule>;
}

/** `start` has the edits of the rules up to `range.after`. */
export function runRules(subject: Subject, rules: Rulebook, range: RuleRange, start?: ClassModel): ClassResult {
  const { index } = rules;
  const { after = 0, before = Infinity, failed } = range;
  const byName = index.listsForClass(subject.source);
  const steps: StepResult[] = [];
  let model = start ?? subject.source.model;
  let lists = [...byName, ...index.listsForAnnotations(model)];
  for (let rule = nextRule(lists, after); rule && rule.number < before; rule = nextRule(lists, rule.number)) {
    if (failed?.has(rule) || !rule.transform) continue;
    const state = rules.stateBefore(rule.number, subject, model);
    const step = runRule(rule, rule.transform, state, rules.declarationsFor(rule.number, subject.viewpoint));
    steps.push(step);
    if (step.model !== model) lists = [...byName, ...index.listsForAnnotations(step.model)];
    model = step.model;
  }
  return { model, steps };
}

function runRule(rule: ActiveRule, transform: Transform, state: ClassState, declarations: Declarations): StepResult {
  const log = new StepLog();
  try {
    const step = new Step(state, transform.filter, declarations, rule.setting, log);
    transform.apply?.(step);
    return { rule, model: step.editor.finish(), outcomes: step.outcomes, log, faults: [] };
  } catch (error) {
    // Damage is the input's fault and not the rule's, and ends the run at once.
    if (hasCode(error, 'damaged-class', 'damaged-archive')) throw error;
    return { rule, model: state.model, outcomes: [], log, faults: faultsOf(error) };
  }
}
