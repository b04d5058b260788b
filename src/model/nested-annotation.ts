// Annotations that are values of other annotations.
import { containedIn, type Annotation, type Value } from './annotation.js';
import type { ClassModel } from './class-model.js';

/** One step into an annotation: an element, and an item of it if it is an array. */
export interface Descent {
  readonly element: string;
  readonly index?: number | undefined;
}

export interface NestedAnnotation {
  readonly annotation: Annotation;
  /** The steps from the stored annotation down to this one. Empty if this is the stored annotation. */
  readonly path: readonly Descent[];
}

/** An annotation and, if it has the shape of a container, its repetitions. A container can itself be repeated. */
export function withRepetitions(annotation: Annotation): Annotation[] {
  if (!holdsAnnotations(annotation)) return [annotation];
  return [annotation, ...containedIn(annotation).flatMap(withRepetitions)];
}

/** Whether any value is an annotation, or an array of them. Few are, so this is the quick way out of a search. */
export function holdsAnnotations({ elements }: Annotation): boolean {
  return elements.some(({ value }) => (value.kind === 'array' ? value.items[0] : value)?.kind === 'annotation');
}

/** The annotations that are values of this one, or items of its arrays. */
export function annotationsIn({ elements }: Annotation): { annotation: Annotation; descent: Descent }[] {
  const found = [];
  for (const { name: element, value } of elements) {
    if (value.kind === 'annotation') found.push({ annotation: value.annotation, descent: { element } });
    if (value.kind !== 'array' || value.items[0]?.kind !== 'annotation') continue;
    for (const [index, item] of value.items.entries())
      if (item.kind === 'annotation') found.push({ annotation: item.annotation, descent: { element, index } });
  }
  return found;
}

/** An annotation and all that are in it, at any depth. */
export function withNested(annotation: Annotation): Annotation[] {
  if (!holdsAnnotations(annotation)) return [annotation];
  return [annotation, ...annotationsIn(annotation).flatMap((inner) => withNested(inner.annotation))];
}

/** The types of all annotations in a class, also of those that are values. */
export function annotationTypesIn({ annotations }: ClassModel): Set<string> {
  const types = new Set<string>();
  for (const list of annotations.values()) {
    for (const { annotation } of list) {
      types.add(annotation.type);
      if (holdsAnnotations(annotation)) for (const { type } of withNested(annotation)) types.add(type);
    }
  }
  return types;
}

/** A copy in which `edit` has replaced each value and array item. Nested annotations go to `editNested` instead. */
export function mapValues(
  { type, elements }: Annotation,
  edit: (value: Value) => Value,
  editNested = (nested: Annotation): Annotation => mapValues(nested, edit),
): Annotation {
  const mapped = (value: Value): Value => {
    if (value.kind === 'array') return { kind: 'array', items: value.items.map(mapped) };
    return value.kind === 'annotation' ? { kind: 'annotation', annotation: editNested(value.annotation) } : edit(value);
  };
  return { type, elements: elements.map(({ name, value }) => ({ name, value: mapped(value) })) };
}

/** Where an annotation is within the stored one. A selector ends in it as `@com.acme.Link/keys/0`. */
export interface Address {
  /** The type of the stored annotation. */
  readonly type: string;
  /** The names of elements, and the numbers of their items. */
  readonly steps: readonly string[];
}

export function addressOf({ type }: Annotation, path: readonly Descent[]): Address {
  return { type, steps: path.flatMap(({ element, index }) => (index === undefined ? element : [element, `${index}`])) };
}
