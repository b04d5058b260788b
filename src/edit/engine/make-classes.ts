// Runs the part of a rule that generates classes, and puts those classes on the timeline for the later rules.
import { addTo } from '../../model/collections.js';
import { fail, faultsOf, hasCode, type Fault } from '../../model/diagnostic.js';
import { sameType } from '../transform/generate/generated-class.js';
import { Step } from '../transform/step.js';
import { StepLog } from '../transform/step-log.js';
import type { ActiveRule } from './active-rule.js';
import type { Run } from './run.js';
import { runRules } from './run-rules.js';
import type { MadeClass } from './timeline.js';

export async function makeClasses(rule: ActiveRule, run: Run): Promise<void> {
  const { transform } = rule;
  if (!transform?.generate || rule.faults.length) return;
  const { source, timeline, tally } = run;
  const log = new StepLog();
  let faults: Fault[] = [];
  try {
    const classes = await transform.generate({
      source,
      rootsOfGenerated: (name) => timeline.made.get(name)?.[0]?.roots ?? [],
      stepOn: ({ model, place }) => {
        const subject = timeline.subjectOf(model, place);
        const edited = runRules(subject, timeline, { before: rule.number }).model;
        const state = timeline.stateBefore(rule.number, subject, edited);
        return new Step(state, transform.filter, timeline.declarationsFor(rule.number, place), rule.setting, log);
      },
    });
    for (const made of classes) admit({ ...made, rule }, run);
  } catch (error) {
    if (hasCode(error, 'aborted')) throw error;
    faults = faultsOf(error);
  }
  tally.fail(rule, tally.addLog(rule, log) ?? faults);
}

function admit(made: MadeClass, { source, timeline, tally }: Run): void {
  const { model, rule } = made;
  const [earlier, ...others] = timeline.made.get(model.name) ?? [];
  if (made.isImplied) {
    const first = earlier ? { ...earlier, roots: [...earlier.roots, ...made.roots] } : made;
    timeline.made.set(model.name, [first, ...others]);
    return;
  }
  const found = timeline.declarationsFor(rule.number).finder.find(model.name);
  const existing = found && !found.isOutOfReach && found.origin === 'input' && found.model;
  // If the input has several applications, one of them may have the type while another still needs it.
  if (existing && sameType(existing, model) && (earlier || !source.layout.hasApplications())) tally.count(rule, false);
  else if (earlier && !made.overwrite) refuseExisting(model.name);
  else addTo(timeline.made, model.name, made);
}

export function refuseExisting(name: string, source?: string): never {
  return fail('class-exists', `a different class ${name} is already there; pass --overwrite to replace it`, { source });
}
