// Runs the rules on one class, in order, and returns what each rule did.
import type { SourceView } from '../../language/compilers/source-view.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { Outcome } from '../../model/change.js';
import type { ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { faultsOf, hasCode, type Fault } from '../../model/diagnostic.js';
import type { Viewpoint } from '../../model/place.js';
import type { ClassState } from '../select/class-state.js';
import { Step } from '../transform/step.js';
import { StepLog } from '../transform/step-log.js';
import type { Transform } from '../transform/transform.js';
import type { ActiveRule } from './active-rule.js';
import { annotationNamesIn, markerOf, nextRule, type RuleIndex } from './rule-index.js';

export interface Rulebook {
  readonly index: RuleIndex;
  /** The type declarations as the rules before rule `number` left them, seen from `viewpoint`. */
  declarationsFor(number: number, viewpoint: Viewpoint | undefined): Declarations;
  /** A class as rule `number` sees it. `model` is the class with the edits of the earlier rules. */
  stateBefore(number: number, subject: Subject, model: ClassModel): ClassState;
}

/** A class that the rules run on. */
export interface Subject {
  readonly source: SourceView;
  readonly viewpoint: Viewpoint | undefined;
}

export interface ClassResult {
  /** The same object as the original model if no rule changed the class. */
  readonly model: ClassModel;
  readonly steps: readonly StepResult[];
}

/** A step with faults has changed nothing. */
interface StepResult {
  readonly rule: ActiveRule;
  readonly outcomes: readonly Outcome[];
  readonly log: StepLog;
  readonly faults: readonly Fault[];
}

/** Which rules to run: those numbered above `after` and below `before`, except the `failed` ones. */
interface RuleRange {
  readonly after?: number;
  readonly before?: number;
  readonly failed?: ReadonlySet<ActiveRule>;
}

/** `start` is the class with the edits of the rules up to `range.after`; by default the unedited class. */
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
    if (!mayFindMarker(rule, state)) continue;
    const [step, edited] = runRule(rule, rule.transform, state, rules.declarationsFor(rule.number, subject.viewpoint));
    steps.push(step);
    if (edited !== model) lists = [...byName, ...index.listsForAnnotations(edited, rule.number)];
    model = edited;
  }
  return { model, steps };
}

const knownNames = new WeakMap<ClassModel, ReadonlySet<string>>();

/** A step is costly, so a rule that goes by `annotatedWith` runs only where the class or an original has that marker. */
function mayFindMarker(rule: ActiveRule, { model, source, stateOf }: ClassState): boolean {
  const marker = markerOf(rule);
  if (marker === undefined) return true;
  const hasMarker = (each: ClassModel): boolean => cached(knownNames, each, () => annotationNamesIn(each)).has(marker);
  return hasMarker(model) || source.originalOwners().some((owner) => hasMarker(stateOf(owner).model));
}

/** Also gives the class after the step. */
function runRule(
  rule: ActiveRule,
  transform: Transform,
  state: ClassState,
  declarations: Declarations,
): [StepResult, ClassModel] {
  const log = new StepLog();
  try {
    const step = new Step(state, transform.filter, declarations, rule.setting, log);
    transform.apply?.(step);
    return [{ rule, outcomes: step.outcomes, log, faults: [] }, step.editor.finish()];
  } catch (error) {
    // Damage is the input's fault and not the rule's, and ends the run at once.
    if (hasCode(error, 'damaged-class', 'damaged-archive')) throw error;
    return [{ rule, outcomes: [], log, faults: faultsOf(error) }, state.model];
  }
}
