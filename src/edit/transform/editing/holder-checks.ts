// Checks that an annotation stays valid when an annotation nested in it is edited.
import { guessAdvice } from '../../../language/resolve/values/names.js';
import type { Annotation } from '../../../model/annotation.js';
import { baseTypeOf } from '../../../model/descriptor.js';
import { fail } from '../../../model/diagnostic.js';
import { withNested } from '../../../model/nested-annotation.js';
import type { Instance } from '../../select/instances.js';
import type { Step } from '../step.js';

/** Two aliased elements can hold equal annotations. Fails if an edit has changed only one of them, so they conflict. */
export function assertAliasesAgree(before: Annotation, after: Annotation, { declarations }: Step): void {
  const conflictsIn = (outer: Annotation): string[] =>
    withNested(outer).flatMap((annotation) => {
      const conflict = declarations.aliasConflict(annotation);
      return conflict ? `in @${annotation.type}, ${conflict.message}` : [];
    });
  const [conflict] = conflictsIn(after);
  if (conflict && conflictsIn(before).length === 0) fail('duplicate', conflict);
}

/** An item can always be removed from an array. Other removals, and a new type, must fit the holder's declaration. */
export function assertHolderAllows(value: Instance, result: Annotation | undefined, step: Step): void {
  const { annotation, holder, path } = value;
  const last = path.at(-1);
  if (!holder || !last || result?.type === annotation.type || (!result && last.index !== undefined)) return;
  const declared = step.declarations.annotationType(holder.type);
  const subject = `\`${last.element}\` of @${holder.type}`;
  if (!declared && !step.setting.unchecked) {
    const question = result ? `can hold @${result.type}` : 'has a default';
    const message = `the declaration was not found, so it is unknown whether ${subject} ${question}; ${guessAdvice}`;
    fail('unknown-type', message);
  }
  const element = declared?.elements.get(last.element);
  if (!element) return;
  if (!result && !element.defaultValue)
    fail('missing-element', `${subject} has no default, so its value cannot be removed; remove @${holder.type} itself`);
  if (result && baseTypeOf(element.type) !== result.type) {
    const message = `${subject} is of type ${element.type}, so it cannot hold @${result.type}; replace @${holder.type} itself`;
    fail('wrong-type', message);
  }
}
