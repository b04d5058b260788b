// Takes the classes of the input through the rules.
import { annotationTypeOf } from '../../language/resolve/types/annotation-type.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import type { ScannedClass } from '../../loading/class-source.js';
import { Access, hasAccess, type ClassModel } from '../../model/class-model.js';
import { fail } from '../../model/diagnostic.js';
import type { Place } from '../../model/place.js';
import type { EditedClass, GeneratedClass } from '../../model/plan.js';
import { repetitionFault } from '../transform/generate/declaration-checks.js';
import { ClassPathCopies } from './class-path-copies.js';
import { CopySearch, type CopyScan } from './copy-search.js';
import { Finisher, mayWait, placeBeside } from './finish-classes.js';
import { mayHaveUses, withMovedUses } from './retention.js';
import type { Run } from './run.js';
import { runRules } from './run-rules.js';
import { SideEffects } from './side-effects.js';
import { afterAllRules, type Timeline } from './timeline.js';

/** `created` are extra classes that the compiler would have written for the edited source. */
export async function editClasses(run: Run): Promise<{ edited: EditedClass[]; created: GeneratedClass[] }> {
  const { source, tally, timeline, retentionChanges } = run;
  const edited: EditedClass[] = [];
  const created: GeneratedClass[] = [];
  const sideEffects = new SideEffects(source.layout);
  const copySearch = new CopySearch(source);
  const classPathCopies = run.classPath && new ClassPathCopies(run, run.classPath);
  const finisher = new Finisher(run, (scanned, { model, created: sibling, stale }) => {
    const { place } = scanned;
    edited.push(scanned.keep(model));
    if (sibling) {
      const beside = placeBeside(place, sibling.name);
      created.push({ model: sibling, place: beside, replaces: false, reportedUnder: place.source });
    }
    if (stale) sideEffects.addStale(model.name, place, stale);
  });
  const visit = (scanned: ScannedClass, wantsClass?: CopyScan['wantsClass']): void => {
    const { model: before, place } = scanned;
    // A class that `generate` overwrites goes through the rules in its new form.
    if (timeline.made.get(before.name)?.some(({ isImplied }) => !isImplied)) return;
    const subject = timeline.subjectOf(before, place);
    if (wantsClass?.(subject.source) === false) return;
    const result = withMovedUses(runRules(subject, timeline, { failed: tally.failed }), place, run);
    tally.addLogs(result, place.source);
    tally.addOutcomes(result, place.source);
    copySearch.follow(subject.source, place, result);
    classPathCopies?.follow(subject.source, result);
    if (result.model === subject.source.model) return;
    assertStillRepeatable(before, result.model, place, timeline);
    finisher.take(scanned, result.model, subject.source);
    sideEffects.consider(subject.source, place, result, timeline.declarationsFor(0, place));
  };

  await source.scan({
    failsOnDamage: true,
    mayHold: mayWait,
    wantsPath: (path, archive) => retentionChanges.size > 0 || timeline.index.mayConcernPath(path, archive),
    wantsBytes: (bytes, path) => timeline.index.mayConcernBytes(bytes, path) || mayHaveUses(bytes, retentionChanges),
    visit: (scanned) => {
      if (retentionChanges.size > 0 || timeline.index.mayConcernClass(scanned.model)) visit(scanned);
    },
  });
  for (let scan; (scan = copySearch.nextScan());) {
    const { wantsClass } = scan;
    await source.scan({ ...scan, mayHold: mayWait, visit: (scanned) => visit(scanned, wantsClass) });
  }
  await finisher.finishWaiting();
  sideEffects.report(run.notices);
  await classPathCopies?.report();
  return { edited, created };
}

/** Checks that a repeatable type and its container still fit. This runs last, as a rule may mend what another broke. */
function assertStillRepeatable(before: ClassModel, after: ClassModel, place: Place, timeline: Timeline): void {
  if (!hasAccess(before, Access.annotation)) return;
  const fault = repetitionFault(annotationTypeOf(after), timeline.declarationsFor(afterAllRules, place));
  if (!fault || repetitionFault(annotationTypeOf(before), timeline.declarationsFor(0, place))) return;
  fail('bad-declaration', fault, { target: printSelector({ owner: after }) });
}
