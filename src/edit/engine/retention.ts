// A type's @Retention decides whether javac stores its uses as visible, as invisible or not at all (JLS 9.6.4.2). When
// a rule changes the retention, we move the uses as recompiling would.
import { mayHaveAnnotations, mentions } from '../../classfile/quick-look.js';
import { Meta } from '../../language/resolve/types/builtins.js';
import { printSelectorName } from '../../language/syntax/print-selector.js';
import type { Outcome } from '../../model/change.js';
import { lastNameOf } from '../../model/class-model.js';
import type { Viewpoint } from '../../model/place.js';
import type { Plan } from '../../model/plan.js';
import { storedAnnotations } from '../../model/site.js';
import { ClassEditor } from '../transform/editing/class-editor.js';
import { visibilityOf } from '../transform/editing/store.js';
import { StepLog } from '../transform/step-log.js';
import type { ActiveRule } from './active-rule.js';
import type { Run } from './run.js';
import type { ClassResult } from './run-rules.js';
import { afterAllRules } from './timeline.js';

/** The types whose retention a run changes, each with the rule that does it. */
export type RetentionChanges = Run['retentionChanges'];

export function retentionChangesOf(plan: Plan, rules: readonly ActiveRule[], run: Run): RetentionChanges {
  const { timeline, notices } = run;
  const changes = new Map<string, ActiveRule>();
  const causes = plan.changes.filter(
    (change) =>
      change.subject === 'class' || [change.old, change.new].some((side) => side?.annotation.type === Meta.retention),
  );
  if (causes.length === 0) return changes;
  const replaced = plan.generated
    .filter(({ replaces }) => replaces)
    .map(({ model: { name }, place }) => ({ name, place }));
  for (const { name, place } of [...plan.edited, ...replaced]) {
    const cause = causes.findLast(({ source }) => source === place?.source);
    const rule = cause && rules.find(({ number }) => number === cause.rule);
    if (!rule) continue;
    const [before, after] = [0, afterAllRules].map(
      (number) => timeline.declarationsFor(number, place).annotationType(name)?.retention,
    );
    // Even if a later rule restores the retention, the rules in between have stored uses under the changed one.
    if (before !== after || cause.subject !== 'class') changes.set(name, rule);
    if (before === after) continue;
    const where = { target: printSelectorName(name) };
    const leftOut = 'javac left the uses of this type out of the class files; `add` them, or compile again';
    if (before === 'SOURCE') notices.warn('old-uses', leftOut, where);
    else if (after === 'RUNTIME')
      notices.note('old-uses', 'uses of this type outside the input stay invisible to reflection', where);
  }
  return changes;
}

export function mayHaveUses(bytes: Buffer, changes: RetentionChanges): boolean {
  if (changes.size === 0) return false;
  const marks = [...changes.keys()].map((name) => `${lastNameOf(name)};`);
  return marks.some((mark) => (/^[ -~]+$/.test(mark) ? mentions(bytes, mark) : mayHaveAnnotations(bytes)));
}

/** Moves the uses of each type whose retention changes. The moves are reported under the rule, but are not matches. */
export function withMovedUses(result: ClassResult, viewpoint: Viewpoint | undefined, run: Run): ClassResult {
  let { model, steps } = result;
  for (const [type, rule] of run.retentionChanges) {
    const declarations = run.timeline.declarationsFor(afterAllRules, viewpoint);
    const editor = new ClassEditor(model);
    const outcomes: Outcome[] = [];
    for (const { site, stored } of storedAnnotations(model)) {
      const { annotation: old } = stored;
      if (old.type !== type) continue;
      const isDropped = declarations.annotationType(type)?.retention === 'SOURCE';
      if (isDropped) editor.remove(site, stored);
      else if (stored.visible === visibilityOf(stored, declarations)) continue;
      else editor.replace(site, stored, old, !stored.visible);
      const result = isDropped ? { new: undefined } : { new: old, nowVisible: !stored.visible };
      outcomes.push({ site, subject: 'annotation', old, ...result, changed: true, isMatch: false });
    }
    model = editor.finish();
    if (outcomes.length) steps = [...steps, { rule, outcomes, log: new StepLog(), faults: [] }];
  }
  return { model, steps };
}
