// The ways to close one gap, as rules that have no selection yet. The way that a person would write comes first.
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { printAnnotation } from '../../language/syntax/print-annotation.js';
import {
  containedIn,
  elementValue,
  itemsOf,
  sameAnnotation,
  sameValue,
  type Annotation,
} from '../../model/annotation.js';
import { baseTypeOf, isPrimitive } from '../../model/descriptor.js';
import type { AddRule, RemoveRule, SetRule, UnsetRule } from '../../model/rule.js';
import type { Gap } from './gaps.js';
import { sameStored } from './pairs.js';

export type Edit = SetRule | UnsetRule | AddRule | RemoveRule;

/** Each item is a list of rules that is meant to close the gap by itself. */
export function waysToClose(gap: Gap, declarations: Declarations): Edit[][] {
  const ways = gap.isDefault ? defaultEdits(gap) : annotationEdits(gap, declarations);
  const isKnown = (annotation: Annotation): boolean => areTypesKnown(annotation, declarations);
  const isChecked = gap.after.every(({ annotation }) => isKnown(annotation));
  const distinct = new Map(ways.filter((way) => way.length > 0).map((way) => [JSON.stringify(way), way]));
  return [...distinct.values()].map((way) =>
    way.map((edit) => (isChecked || 'remove' in edit ? edit : { ...edit, unchecked: true })),
  );
}

function defaultEdits({ after }: Gap): Edit[][] {
  return after.map(({ annotation }) => [{ set: printAnnotation(annotation), default: true }]);
}

function annotationEdits({ type, before, after }: Gap, declarations: Declarations): Edit[][] {
  const ways: Edit[][] = [];
  if (declarations.annotationType(type) && [...before, ...after].some((each) => each.annotation.type !== type)) {
    const uses = (side: Gap['before']): Annotation[] =>
      side.flatMap(({ annotation }) => (annotation.type === type ? annotation : containedIn(annotation)));
    ways.push(...repetitionEdits(type, uses(before), uses(after), declarations));
  }
  const [[old, ...otherOld], [next, ...otherNew]] = [before, after];
  if (old && old.annotation.type === next?.annotation.type && otherOld.length + otherNew.length === 0) {
    ways.push(
      elementEdits(old.annotation, next.annotation, declarations, false),
      // With `where`, a rule can tell apart two classes of the same name whose annotations have different values.
      elementEdits(old.annotation, next.annotation, declarations, true),
      [{ add: printAnnotation(next.annotation), overwrite: true }],
    );
  }
  const anew = (leaving: Gap['before'], arriving: Gap['after']): Edit[] => [
    ...leaving.map(({ annotation }) => ({ remove: printType(annotation.type) })),
    ...arriving.map(({ annotation }) => ({ add: printAnnotation(annotation) })),
  ];
  const notIn = (side: Gap['before'], other: Gap['after']): Gap['before'] =>
    side.filter((each) => !other.some((rival) => sameStored(each, rival)));
  return [...ways, anew(notIn(before, after), notIn(after, before)), anew(before, after)];
}

/** With `byValues`, the rules get a `where` that picks this annotation among others of its type. */
function elementEdits(old: Annotation, next: Annotation, declarations: Declarations, byValues: boolean): Edit[] {
  const { type } = old;
  const changed = next.elements.filter(({ name, value }) => !sameValue(elementValue(old, name), value));
  // `set` removes the aliases of an element (`@AliasFor`) by itself, so those need no `unset`.
  const isReplaced = (name: string): boolean =>
    changed.some((element) => declarations.aliases(type, name).includes(element.name));
  const dropped = old.elements.map(({ name }) => name).filter((name) => !elementValue(next, name) && !isReplaced(name));
  const where = (elements: Annotation['elements']): { where?: string } =>
    byValues && elements.length > 0 ? { where: printAnnotation({ type, elements }) } : {};
  const kept = old.elements.filter(({ name }) => !dropped.includes(name));
  return [
    ...(dropped.length > 0 ? [{ unset: printType(type), elements: dropped, ...where(old.elements) }] : []),
    ...(changed.length > 0 ? [{ set: printAnnotation({ type, elements: changed }), ...where(kept) }] : []),
  ];
}

/** Rules for the repeatable annotations themselves. The engine then adds, updates or removes their container. */
function repetitionEdits(
  type: string,
  old: readonly Annotation[],
  next: readonly Annotation[],
  declarations: Declarations,
): Edit[][] {
  const adding = (annotation: Annotation): Edit => ({ add: printAnnotation(annotation) });
  const anew = [...(old.length > 0 ? [{ remove: printType(type) }] : []), ...next.map(adding)];

  // `add` appends, so an old annotation can stay only if it belongs to the start of the new list.
  let staying = 0;
  const leaving = [];
  for (const annotation of old) {
    const wanted = next[staying];
    if (wanted && sameAnnotation(annotation, wanted)) staying++;
    else leaving.push({ remove: printAnnotation(annotation) });
  }
  const oneByOne = staying > 0 ? [...leaving, ...next.slice(staying).map(adding)] : [];

  const hasMoved = (annotation: Annotation, index: number): boolean =>
    ![-1, index].includes(old.findIndex((other) => sameAnnotation(other, annotation)));
  if (old.length !== next.length || next.some(hasMoved)) return [oneByOne, anew];
  const byElements = old.flatMap((each, index) => elementEdits(each, next[index] ?? each, declarations, true));
  return [byElements, oneByOne, anew];
}

export function printType(type: string): string {
  return printAnnotation({ type, elements: [] });
}

function areTypesKnown({ type, elements }: Annotation, declarations: Declarations): boolean {
  const isFound = (name: string): boolean => isPrimitive(name) || declarations.classNamed(name) !== undefined;
  return (
    isFound(type) &&
    elements
      .flatMap(({ value }) => itemsOf(value))
      .every((item) => {
        if (item.kind === 'annotation') return areTypesKnown(item.annotation, declarations);
        return (item.kind !== 'enum' && item.kind !== 'class') || isFound(baseTypeOf(item.type));
      })
  );
}
