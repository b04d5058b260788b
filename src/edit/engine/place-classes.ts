// Runs the later rules on each generated class, and decides where in the input to put the class.
import type { ClassModel, Member } from '../../model/class-model.js';
import type { EditedClass, GeneratedClass } from '../../model/plan.js';
import { sameType } from '../transform/generate/generated-class.js';
import { refuseExisting } from './make-classes.js';
import { withMovedUses } from './retention.js';
import type { Run } from './run.js';
import { runRules } from './run-rules.js';
import { lastRuleBefore, viewpointOf, type MadeClass } from './timeline.js';

export function placeMadeClasses(edited: readonly EditedClass[], run: Run): GeneratedClass[] {
  const generated: GeneratedClass[] = [];
  const changing = new Set(edited.map(({ place }) => place.archive));
  for (const versions of run.timeline.made.values()) {
    // All but the last were overwritten by a later rule.
    for (const { rule } of versions.slice(0, -1)) run.tally.count(rule, true);
    const made = versions.at(-1);
    if (!made) continue;
    run.tally.attempt(made.rule, () => {
      for (const each of finish(made, changing, run)) {
        generated.push(each);
        if (each.place) changing.add(each.place.archive);
      }
    });
  }
  return generated;
}

function finish(made: MadeClass, changing: ReadonlySet<number>, run: Run): GeneratedClass[] {
  const { source, timeline, tally } = run;
  const viewpoint = viewpointOf(made);
  const range = { after: lastRuleBefore(made), failed: tally.failed };
  const result = withMovedUses(runRules(timeline.subjectOf(made.model, viewpoint), timeline, range), viewpoint, run);
  const { model } = result;
  tally.addLogs(result, model.name);
  if (made.isImplied && [...model.annotations.values()].every((stored) => stored.length === 0)) {
    tally.addOutcomes(result, model.name);
    return [];
  }
  const generated = source.hasInput
    ? placesOf(made, model, changing, run)
    : [{ model, place: undefined, replaces: false }];
  if (generated.length === 0) {
    // The input already has this very class, with the same annotations, as after an earlier run of the same rules.
    tally.count(made.rule, false);
    for (const { rule, outcomes } of result.steps) {
      for (const { isMatch } of outcomes) if (isMatch) tally.count(rule, false);
    }
  }
  for (const { place } of generated) {
    const label = place?.source ?? model.name;
    if (!made.isImplied) tally.addGenerated(made.rule, model, label);
    tally.addOutcomes(result, label);
  }
  return generated;
}

/** The places where the class is missing or different. `model` is the class after the later rules. */
function placesOf(made: MadeClass, model: ClassModel, changing: ReadonlySet<number>, run: Run): GeneratedClass[] {
  const { layout } = run.source;
  const existing = made.isImplied ? [] : layout.classesNamed(model.name);
  const different = existing.filter((old) => !sameType(old.model, model));
  for (const { model: old, place } of different) {
    if (!sameType(old, made.model) && !made.overwrite) refuseExisting(model.name, place.source);
    const isKept = (was: Member): boolean =>
      model.members.some((is) => is.name === was.name && is.descriptor === was.descriptor);
    if (old.members.every(isKept)) continue;
    const message = `the new ${model.name} drops or changes elements that existing uses may hold; \`check\` lists them`;
    run.notices.warn('old-uses', message, { source: place.source });
  }
  const holders = existing.map(({ place }) => place);
  const changed = new Set([...changing, ...different.map(({ place }) => place.archive)]);
  const roots = made.roots.length ? made.roots : layout.rootsFor(model.name, holders, changed);
  const missing = roots.filter((root) => !holders.some((holder) => layout.canSee(root, holder)));
  return [
    ...different.map(({ place }) => ({ model, place, replaces: true })),
    ...missing.map((root) => ({ model, place: layout.placeFor(model.name, root), replaces: false })),
  ];
}
