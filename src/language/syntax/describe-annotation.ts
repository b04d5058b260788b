// Annotations as the operations report them.
import type { Annotation, Value } from '../../model/annotation.js';
import type { AnnotationState } from '../../model/change.js';
import { cached } from '../../model/collections.js';
import { javaDecimal } from './number-literal.js';
import { printAnnotation } from './print-annotation.js';

export type PlainValue =
  boolean | number | string | readonly PlainValue[] | { readonly type: string; readonly values: PlainValues };

/** Element values as JSON can hold them. A long past 2^53, a NaN and an infinity are strings. */
export interface PlainValues {
  readonly [element: string]: PlainValue;
}

export function plainValues({ elements }: Annotation): PlainValues {
  return elements.length ? Object.fromEntries(elements.map(({ name, value }) => [name, plainValue(value)])) : {};
}

function plainValue(value: Value): PlainValue {
  switch (value.kind) {
    case 'long':
      return Number.isSafeInteger(Number(value.value)) ? Number(value.value) : value.value.toString();
    case 'float':
    case 'double':
      return Number.isFinite(value.value) ? Number(javaDecimal(value.value, value.kind)) : String(value.value);
    case 'enum':
      return value.name;
    case 'class':
      return value.type;
    case 'annotation':
      return { type: value.annotation.type, values: plainValues(value.annotation) };
    case 'array':
      return value.items.map(plainValue);
    default:
      return value.value;
  }
}

/** Shares one state among equal annotations, since a large edit makes the same change many times. */
export class States {
  private readonly byText = new Map<string, AnnotationState>();

  sides(old: Annotation | undefined, next: Annotation | undefined): { old?: AnnotationState; new?: AnnotationState } {
    return { ...(old && { old: this.of(old) }), ...(next && { new: this.of(next) }) };
  }

  of(annotation: Annotation): AnnotationState {
    const text = printAnnotation(annotation);
    return cached(this.byText, text, () => ({ text, annotation }));
  }
}
