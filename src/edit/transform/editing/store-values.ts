// Puts what a rule made of annotations that are values back into the annotations that hold them.
import { guessAdvice } from '../../../language/resolve/values/names.js';
import { sameAnnotation, type Annotation } from '../../../model/annotation.js';
import { groupBy } from '../../../model/collections.js';
import { baseTypeOf } from '../../../model/descriptor.js';
import { fail } from '../../../model/diagnostic.js';
import { addressOf, withNested, withNestedEdits } from '../../../model/nested-annotation.js';
import type { Instance, Target } from '../../select/instances.js';
import type { Step } from '../step.js';
import type { Results } from './store.js';
import { movedVisibility, visibilityOf } from './visibility.js';

export function areValues(results: Results): boolean {
  return [...results.keys()].some(({ instances }) => instances.some(({ depth }) => depth > 0));
}

export function storeValues(step: Step, target: Target, results: Results): void {
  const edits = [];
  for (const [{ annotation: old, instances }, result] of results) {
    const [first] = instances as [Instance];
    const { annotation: outer } = first.stored;
    const changed = !result || !sameAnnotation(old, result);
    if (result?.type !== old.type) assertHolderAllows(first, result, step);
    const inner = { address: addressOf(outer, first.path), old, new: result };
    const nowVisible = changed ? movedVisibility(instances, step.declarations) : undefined;
    step.record(target, {
      old: outer,
      new: withNestedEdits(outer, [{ ...first, result }]),
      inner,
      nowVisible,
      changed,
    });
    if (changed) edits.push(...instances.map((instance) => ({ ...instance, result })));
  }
  for (const [stored, group] of groupBy(edits, (edit) => edit.stored)) {
    const [{ site }] = group as [(typeof group)[number]];
    const outer = withNestedEdits(stored.annotation, group);
    assertAliasesAgree(stored.annotation, outer, step);
    step.editor.replace(site, stored, outer, visibilityOf(stored, step.declarations));
  }
}

/** Two aliases can hold equal annotations, and an address leads into only one of them. */
function assertAliasesAgree(before: Annotation, after: Annotation, { declarations }: Step): void {
  const conflictsIn = (outer: Annotation): string[] =>
    withNested(outer).flatMap((annotation) => {
      const conflict = declarations.aliasConflict(annotation);
      return conflict ? `in @${annotation.type}, ${conflict.message}` : [];
    });
  const [conflict] = conflictsIn(after);
  if (conflict && conflictsIn(before).length === 0) fail('duplicate', conflict);
}

/** An array can lose any item. Anything else is for the declaration of the holder to allow. */
function assertHolderAllows({ holder, path }: Instance, result: Annotation | undefined, step: Step): void {
  const last = path.at(-1);
  if (!holder || !last || (!result && last.index !== undefined)) return;
  const declared = step.declarations.annotationType(holder.type);
  const subject = `\`${last.element}\` of @${holder.type}`;
  if (!declared && !step.setting.unchecked) {
    const question = result ? `can hold @${result.type}` : 'has a default';
    fail(
      'unknown-type',
      `the declaration was not found, so it is unknown whether ${subject} ${question}; ${guessAdvice}`,
    );
  }
  const element = declared?.elements.get(last.element);
  if (!element) return;
  if (!result && !element.defaultValue)
    fail('missing-element', `${subject} has no default, so its value cannot be removed; remove @${holder.type} itself`);
  if (result && baseTypeOf(element.type) !== result.type)
    fail(
      'wrong-type',
      `${subject} is of type ${element.type}, so it cannot hold @${result.type}; replace @${holder.type} itself`,
    );
}
