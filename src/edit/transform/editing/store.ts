// Stores edited annotations where the originals were found.
import { allowsTarget } from '../../../language/resolve/types/annotation-type.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { guessAdvice } from '../../../language/resolve/values/names.js';
import { containedIn, sameAnnotation, type Annotation, type Element, type Value } from '../../../model/annotation.js';
import type { Outcome } from '../../../model/change.js';
import type { StoredAnnotation } from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import { fail } from '../../../model/diagnostic.js';
import { addressOf, type Descent } from '../../../model/nested-annotation.js';
import { sameSite } from '../../../model/site.js';
import type { Instance, Target } from '../../select/instances.js';
import type { Step } from '../step.js';
import { assertAliasesAgree, assertHolderAllows } from './holder-checks.js';
import { insert, warnOfOldUses } from './insertion.js';

/** One annotation as written in the source, with all its stored copies. */
export interface Occurrence {
  readonly annotation: Annotation;
  readonly instances: readonly Instance[];
}

/** The new form of each occurrence; undefined removes it. */
export type Results = ReadonlyMap<Occurrence, Annotation | undefined>;

/** Whether the occurrences are values of other annotations. One visit never mixes these with top-level annotations. */
export function areValues(results: Results): boolean {
  return [...results.keys()].some(({ instances }) => instances.some(({ depth }) => depth > 0));
}

export function storeAndRecord(step: Step, target: Target, results: Results): void {
  const changes = new Map<Occurrence, Annotation | undefined>();
  for (const [occurrence, result] of results) {
    const { annotation: old, instances } = occurrence;
    const [first] = instances as [Instance];
    const isValue = first.depth > 0;
    const differs = !result || !sameAnnotation(old, result);
    // An edited annotation is stored as its retention says. A function rule that declines returns `old` itself.
    const isEdited = isValue ? differs : result && result !== old;
    const nowVisible = isEdited ? movedVisibility(instances, step.declarations) : undefined;
    const changed = differs || nowVisible !== undefined;
    const sides = isValue ? sidesOfHolder(first, result) : { old, new: result };
    step.record(target, { ...sides, nowVisible, changed });
    if (changed) changes.set(occurrence, result);
    if (changed && !isValue) warnOfOldUses(old.type, target, step);
  }
  store(step, target, changes);
}

function sidesOfHolder(value: Instance, result: Annotation | undefined): Pick<Outcome, 'old' | 'new' | 'inner'> {
  const { annotation: outer } = value.stored;
  const inner = { address: addressOf(outer, value.path), old: value.annotation, new: result };
  return { old: outer, new: withNestedEdits(outer, [{ ...value, result }]), inner };
}

export function store(step: Step, target: Target, results: Results): void {
  const edits = [...results].flatMap(([{ instances }, result]) => instances.map((each) => ({ ...each, result })));
  const before = edits.some(({ path }) => path.length > 0) ? step.selection.instances.of(target) : [];
  const unwrapped: Annotation[] = [];
  for (const [stored, group] of groupBy(edits, (edit) => edit.stored)) {
    const [first] = group as [(typeof group)[number]];
    const { site, path, depth, result } = first;
    let next = path.length === 0 ? result : withNestedEdits(stored.annotation, group);
    if (next && depth > 0) {
      for (const edit of group) assertHolderAllows(edit, edit.result, step);
      assertAliasesAgree(stored.annotation, next, step);
    } else if (next && path.length > 0 && isNeedlessContainer(next, first, before, step)) {
      [next] = containedIn(next);
      if (next && fitsMoreThanContainer(next, step)) unwrapped.push(next);
    }
    if (next) step.editor.replace(site, stored, next, visibilityOf({ ...stored, annotation: next }, step.declarations));
    else step.editor.remove(site, stored);
  }
  // One annotation is left, so it is stored without its container. javac then also copies it to the parts of a record
  // that its own @Target allows, and its container's does not.
  for (const annotation of unwrapped) {
    if (insert(step, target, annotation, {}).changed)
      step.record(target, { old: annotation, new: annotation, changed: true, isMatch: false });
  }
}

/**
 * javac makes a container only for two or more annotations, so one that has shrunk below that is dropped. It stays if
 * the source must have written it out: it has further elements, or it stands beside a single annotation, as in
 * `@Tag("a") @Tags({...})` (JLS 9.7.5).
 */
function isNeedlessContainer(
  container: Annotation,
  edited: Instance,
  before: readonly Instance[],
  step: Step,
): boolean {
  const left = containedIn(container);
  if (left.length >= containedIn(edited.stored.annotation).length) return false;
  assertKnownContainer(edited.annotation, container, step);
  const isBesideSingle = before.some(
    (each) => each.annotation.type === left[0]?.type && sameSite(each.site, edited.site),
  );
  return left.length <= 1 && container.elements.length <= 1 && !isBesideSingle;
}

function assertKnownContainer({ type }: Annotation, container: Annotation, { declarations, setting }: Step): void {
  if (declarations.annotationType(type) ?? setting.unchecked) return;
  const question = `the declaration of @${type} was not found, so it is unknown whether @${container.type} is its container`;
  fail('unknown-type', `${question}; ${guessAdvice}`);
}

function fitsMoreThanContainer({ type }: Annotation, { declarations }: Step): boolean {
  const declared = declarations.annotationType(type);
  const container = declared?.container === undefined ? undefined : declarations.annotationType(declared.container);
  if (!declared || !container) return false;
  const targets = ['FIELD', 'METHOD', 'PARAMETER', 'RECORD_COMPONENT', 'TYPE_USE'];
  return targets.some((target) => allowsTarget(declared, target) && !allowsTarget(container, target));
}

/** Whether to store an annotation as visible. Unchanged if its type is not found or has SOURCE retention. */
export function visibilityOf({ annotation: { type }, visible }: StoredAnnotation, declarations: Declarations): boolean {
  return declarations.annotationType(type)?.retention === 'SOURCE'
    ? visible
    : (declarations.isVisible(type) ?? visible);
}

/** The new visibility of these copies, or undefined if all are already stored as their retention says. */
function movedVisibility(copies: readonly Instance[], declarations: Declarations): boolean | undefined {
  const misfiled = copies.find(({ stored }) => stored.visible !== visibilityOf(stored, declarations));
  return misfiled && !misfiled.stored.visible;
}

/** A copy of `outer` in which each nested annotation at one of these paths is replaced, or without a result removed. */
function withNestedEdits(
  outer: Annotation,
  edits: readonly { readonly path: readonly Descent[]; readonly result: Annotation | undefined }[],
): Annotation {
  const edited = (value: Value, element: string, index?: number): Value[] => {
    const here = edits.filter(({ path: [first] }) => first?.element === element && first.index === index);
    if (value.kind !== 'annotation' || here.length === 0) return [value];
    const direct = here.find(({ path }) => path.length === 1);
    const deeper = here.map(({ path, result }) => ({ path: path.slice(1), result }));
    const annotation = direct ? direct.result : withNestedEdits(value.annotation, deeper);
    return annotation ? [{ kind: 'annotation', annotation }] : [];
  };
  const elements = outer.elements.flatMap(({ name, value }): Element[] =>
    value.kind === 'array'
      ? [{ name, value: { kind: 'array', items: value.items.flatMap((item, index) => edited(item, name, index)) } }]
      : edited(value, name).map((next) => ({ name, value: next })),
  );
  return { type: outer.type, elements };
}
