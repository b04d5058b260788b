// Edits to the defaults that an annotation type declares.
import type { AnnotationMatcher } from '../../../language/resolve/annotation-matcher.js';
import { sameValue, type Annotation, type Value } from '../../../model/annotation.js';
import { Access, hasAccess } from '../../../model/class-model.js';
import type { Target } from '../../select/instances.js';
import type { Step } from '../step.js';

/** The step's class, if it is a selected annotation type that the matcher names. */
export function selectedType(step: Step, matcher: AnnotationMatcher): Target | undefined {
  const { model } = step.state.source;
  if (!hasAccess(model, Access.annotation)) return undefined;
  const [reading] = matcher.findIn(
    { annotation: { type: model.name, elements: [] }, visible: true },
    step.declarations,
  );
  if (!reading) return undefined;
  const [target] = step.select([{ site: { owner: model } }]);
  if (!target || !step.selection.satisfiesWhere(target)) return undefined;
  step.log.meet(matcher, reading.type, target.site);
  return target;
}

/** `edit` gives the new default from the old one. */
export function editDefault(
  step: Step,
  target: Target,
  { name, isMatch }: { name: string; isMatch: boolean },
  edit: (old: Value | undefined) => Value,
): void {
  const { model } = step.editor;
  const member = model.members.find((each) => each.kind === 'method' && each.name === name);
  if (!member) return;
  const old = model.defaults.get(member);
  const value = edit(old);
  const changed = !sameValue(old, value);
  if (changed) step.editor.setDefault(member, value);
  const holding = (held: Value): Annotation => ({ type: model.name, elements: [{ name, value: held }] });
  const site = { ...target.site, member };
  step.record(target, { site, subject: 'default', isMatch, old: old && holding(old), new: holding(value), changed });
}

export function undeclaredTypeMessage({ syntax }: AnnotationMatcher): string {
  return `the input does not declare the annotation type ${syntax.type.name}; defaults can only be changed in the JAR that does`;
}
