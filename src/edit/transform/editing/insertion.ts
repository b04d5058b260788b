// Puts one annotation on one target, as if it had been written last among its annotations.
import type { AnnotationType } from '../../../language/resolve/types/annotation-type.js';
import { Meta } from '../../../language/resolve/types/builtins.js';
import { guessAdvice } from '../../../language/resolve/values/names.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import {
  containedIn,
  elementValue,
  itemsOf,
  sameAnnotation,
  withElement,
  type Annotation,
  type Value,
} from '../../../model/annotation.js';
import { firstAnnotatedVersion, lastNameOf } from '../../../model/class-model.js';
import { fail } from '../../../model/diagnostic.js';
import { sameSite, type Site } from '../../../model/site.js';
import type { Instance, Target } from '../../select/instances.js';
import type { Step } from '../step.js';
import { fitsAt, sitesFor, type Predecessor } from './placement.js';
import { Repetitions } from './repetitions.js';

interface InsertionOptions {
  readonly overwrite?: boolean | undefined;
  /** Whether an annotation equal to an existing one is added again, as in source. Otherwise nothing is changed. */
  readonly repeatsEqual?: boolean;
  readonly predecessor?: Predecessor;
}

export function assertRetained(declared: AnnotationType | undefined): void {
  if (declared?.retention !== 'SOURCE') return;
  fail('source-retention', `@${declared.name} has SOURCE retention, so javac never writes it to a class file`);
}

interface Inserted {
  readonly changed: boolean;
  /** The annotation that was overwritten, or the equal annotation that was already there. */
  readonly old: Annotation | undefined;
}

/** The caller records the result. If the target's copies had different annotations, the others are recorded here. */
export function insert(step: Step, target: Target, annotation: Annotation, options: InsertionOptions): Inserted {
  const { declarations } = step;
  const declared = declarations.annotationType(annotation.type);
  assertRetained(declared);
  const allowed = declared
    ? sitesFor(step, target, declared, options.predecessor)
    : (options.predecessor?.sites ?? target.copies);
  const copies = allowed.filter((copy) => step.state.source.receives(target.site, copy, annotation.type));
  const existing = step.selection.instances.of(target);
  const results = copies.map((copy) => {
    // An annotation that is already on the declaration's type may stand before an enclosing class: `@A Outer.Inner`.
    const isOnSameType = ({ site }: Instance): boolean =>
      site.member === copy.member && site.parameter === copy.parameter && !!site.position;
    const here = existing.filter((each) =>
      copy.position && !target.site.position ? isOnSameType(each) : sameSite(each.site, copy),
    );
    return insertAt(step, copy, here, annotation, options);
  });
  const changed = results.some((result) => result.changed);
  if (changed && !options.repeatsEqual) warnOfOldUses(annotation.type, target, step);
  const [old, ...others] = results
    .flatMap((result) => result.old ?? [])
    .filter((each, index, all) => all.findIndex((other) => sameAnnotation(other, each)) === index);
  for (const other of others.filter((each) => !sameAnnotation(each, annotation)))
    step.record(target, { old: other, new: undefined, changed: true, isMatch: false });
  return { changed, old };
}

function insertAt(
  step: Step,
  copy: Site,
  here: readonly Instance[],
  annotation: Annotation,
  { overwrite, repeatsEqual, predecessor }: InsertionOptions,
): Inserted {
  const { editor, declarations } = step;
  const declared = declarations.annotationType(annotation.type);
  const visible = declarations.isVisible(annotation.type) ?? true;
  const single = here.find((each) => each.annotation.type === annotation.type);
  const container = here.find((each) =>
    declared ? each.annotation.type === declared.container : containedIn(each.annotation)[0]?.type === annotation.type,
  );
  const contained = container && Repetitions.in(container.annotation);
  const joined = (into: Annotation, items: readonly Value[], holder: Instance): Annotation => {
    const index = editor.takeLeadingIndex(copy, holder.stored) ?? items.length;
    return withElement(into, 'value', { kind: 'array', items: items.toSpliced(index, 0, valueOf(annotation)) });
  };

  if (!repeatsEqual && single && sameAnnotation(single.annotation, annotation)) {
    const isDormant = single.stored.visible && editor.model.majorVersion < firstAnnotatedVersion;
    const isMisfiled = isDormant || (declared !== undefined && single.stored.visible !== visible);
    if (isMisfiled) editor.replace(single.site, single.stored, annotation, visible);
    return { changed: isMisfiled, old: annotation };
  }
  if (!repeatsEqual && contained?.has(annotation)) return { changed: false, old: annotation };

  if (container && contained) {
    const value = elementValue(container.annotation, 'value');
    const isSound = !contained.isEmpty || !value || (value.kind === 'array' && value.items.length === 0);
    if (!isSound)
      fail('wrong-type', `the container @${container.annotation.type} holds other values than @${annotation.type}`);
    const extended = joined(container.annotation, itemsOf(value), container);
    editor.replace(container.site, container.stored, extended);
    contained.moveTo(extended, annotation);
    // An empty `@Tags` was written in the source. Once filled, it looks like javac's own, so it is reported as
    // replaced.
    if (container.annotation.elements.length === 0) return { changed: true, old: container.annotation };
  } else if (!single) {
    if (copy.parameter !== undefined && copy.member?.parameters?.certain === false) refuseUnknownParameters();
    editor.insert(copy, annotation, visible, predecessor?.stored);
  } else if (declared?.container) {
    assertContainerFits(copy, declared.container, step);
    const wrapped = joined({ type: declared.container, elements: [] }, [valueOf(single.annotation)], single);
    editor.replace(single.site, single.stored, wrapped, declarations.isVisible(declared.container) ?? visible);
  } else if (overwrite) {
    editor.replace(single.site, single.stored, annotation, visible);
    return { changed: true, old: single.annotation };
  } else {
    const advice = repeatsEqual ? '' : '; pass --overwrite to replace it, or use `set` to change some of its values';
    const why = declared ? 'is not repeatable' : 'is not known to be repeatable';
    fail('duplicate', `@${annotation.type} is already here, and ${why}${advice}`);
  }
  return { changed: true, old: undefined };
}

function assertContainerFits(copy: Site, name: string, step: Step): void {
  const declared = step.declarations.annotationType(name);
  if (!declared && !step.setting.unchecked)
    fail('unknown-type', `the container type ${name} was not found; ${guessAdvice}`);
  if (declared && !fitsAt(declared, copy, step.state.source)) {
    const message = `the annotation cannot be repeated here, because the @Target of its container @${name} does not allow it`;
    fail('not-applicable', message);
  }
}

function refuseUnknownParameters(): never {
  const message =
    'the class file does not say which parameters of this constructor are in the source and which hold captured variables; compile it with -parameters';
  return fail('unknown-parameters', message);
}

/** @Target and @Repeatable decide how javac stores a type's uses. Editing them does not move the existing uses. */
export function warnOfOldUses(type: string, { site }: Target, step: Step): void {
  if (type !== Meta.target && type !== Meta.repeatable) return;
  const message = `uses of this type stay as they were compiled, whatever its @${lastNameOf(type)} now says`;
  step.notices.warn('old-uses', message, { target: printSelector(site) });
}

function valueOf(annotation: Annotation): Value {
  return { kind: 'annotation', annotation };
}
