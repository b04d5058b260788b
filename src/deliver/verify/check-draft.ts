// The checks that need no written file. They run for every destination, and for a dry run too.
import type { StoredAnnotation } from '../../model/class-model.js';
import { addTo, groupBy } from '../../model/collections.js';
import { declarationsOf, type EditedClass, type Transition } from '../../model/plan.js';
import { sameWithinMember } from '../../model/site.js';
import { thresholds } from '../../storage/files/thresholds.js';
import type { Draft } from '../draft.js';
import { plannedClassesOf } from './expected.js';
import { failCheck } from './mismatch.js';
import { ReportCheck, type StoredEdit } from './report.js';
import type { Pause } from './same-bytes.js';

export async function checkDraft(draft: Draft, pause: Pause): Promise<void> {
  const { plan, patch } = draft;
  for (const [archive, classes] of plannedClassesOf(draft)) {
    for (const [entry, { place }] of classes) {
      const isPatched =
        typeof entry === 'string' ? patch.addedTo(archive).has(entry) : patch.replaces({ archive, entry });
      if (!isPatched) failCheck('this class is counted as changed, but has no new content', place?.source);
    }
  }
  for (const edited of plan.edited) checkNoNewRepeat(edited);

  await pause();
  const changes = groupBy(plan.changes, ({ source }) => source);
  const edits: Map<string, StoredEdit[]> = groupBy(plan.edited, ({ place }) => place.source);
  for (const generated of plan.generated) {
    const { model, place, reportedUnder } = generated;
    if (reportedUnder) addTo(edits, reportedUnder, { name: model.name, declarations: declarationsOf(generated) });
    // The report does not list the annotations that a generated class starts with, so its changes cannot be summed up.
    else changes.delete(place?.source ?? model.name);
  }
  const report = new ReportCheck();
  let checked = 0;
  for (const source of new Set([...changes.keys(), ...edits.keys()])) {
    report.check(source, changes.get(source) ?? [], edits.get(source) ?? []);
    if (++checked % thresholds.entriesBetweenPauses === 0) await pause();
  }
}

/**
 * Reflection throws if a site has two annotations of one type. If the input has such a site, `write-class.ts` refuses
 * to edit those annotations. So a newly repeated type can only be a bug of ours.
 */
function checkNoNewRepeat({ declarations, place }: EditedClass): void {
  for (const { member, annotations } of declarations) {
    const type = annotations && newlyRepeatedType(annotations);
    if (type) failCheck(`@${type} is stored twice on ${member?.name ?? 'the class'}`, place.source);
  }
}

function newlyRepeatedType({ before, after }: Transition<readonly StoredAnnotation[]>): string | undefined {
  const countIn = (list: readonly StoredAnnotation[], one: StoredAnnotation): number =>
    list.filter((other) => other.annotation.type === one.annotation.type && sameWithinMember(other, one)).length;
  const mayBeNew = (each: StoredAnnotation): boolean => after.length > 1 && !before.includes(each);
  const repeated = after.find((each) => mayBeNew(each) && countIn(after, each) > Math.max(1, countIn(before, each)));
  return repeated?.annotation.type;
}
