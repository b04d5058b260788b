// What `{{.name}}` and `{{@Type.element}}` come to at one declaration. Such a value is data, and is never parsed as Java.
import { isConstant, itemsOf, type Constant, type TextPart, type Value } from '../../../model/annotation.js';
import { stringOfParts } from '../../../model/deferred.js';
import { applyFilters } from '../../syntax/case-filters.js';
import { isReference, type DeclarationReference, type Expression, type TemplatePart } from '../../syntax/expression.js';
import { failAt, textOf, type Span } from '../../syntax/source-text.js';
import { stringOf } from './conversions.js';
import { assertNotDeferred } from './deferred-value.js';

/** Gives the value that a reference names at one declaration. Undefined means that the reference's default applies. */
export type DeclarationReader = (reference: DeclarationReference) => Value | undefined;

/** The value after its filters, which make text of a value or of each item. */
export function referencedValue(reference: DeclarationReference, read: DeclarationReader): Value {
  const { filters, fallback = '', span } = reference;
  const filtered = (value: Value): Value =>
    value.kind === 'array'
      ? { kind: 'array', items: value.items.map(filtered) }
      : { kind: 'string', value: applyFilters(textOfValue(value, span), filters) };
  const found = read(reference);
  if (!found) return { kind: 'string', value: fallback };
  return filters.length ? filtered(found) : found;
}

/** Where one value is needed, an array gives its only item. An empty array gives empty text, as an empty list does. */
export function singleItemOf(value: Value, span: Span): Value {
  const items = itemsOf(value);
  if (items.length > 1) {
    const message = `${textOf(span)} has ${items.length} items, and one value is needed here; it can stand alone for an array`;
    failAt(span, 'wrong-type', message);
  }
  return items[0] ?? { kind: 'string', value: '' };
}

/** A single value as a variable would give it: an enum constant or class by its name, and a number without a suffix. */
export function textOfValue(value: Value, span: Span): string {
  assertNotDeferred(value, textOf(span));
  if (value.kind === 'enum') return value.name;
  if (value.kind === 'class') return value.type;
  if (isConstant(value)) return stringOf(value);
  return failAt(span, 'wrong-type', `${textOf(span)} is an annotation, which fits only an element of its own type`);
}

/** A reference as an operand. A constant keeps its type, so that `{{@Size.max}} + 1` is a sum. */
export function referencedConstant(reference: DeclarationReference, read: DeclarationReader): Constant {
  const value = singleItemOf(referencedValue(reference, read), reference.span);
  if (isConstant(value) && (value.kind === 'string' || !value.deferred)) return value;
  return { kind: 'string', value: textOfValue(value, reference.span) };
}

/** What one part of a string comes to. That is several parts if an earlier rule has left a deferred variable in it. */
export function filledPart(part: TemplatePart, read: DeclarationReader): readonly TextPart[] {
  if (!isReference(part)) return [part];
  const constant = referencedConstant(part, read);
  return constant.deferred?.parts ?? [stringOf(constant)];
}

export function filledString(parts: readonly TemplatePart[], read: DeclarationReader): Constant {
  return stringOfParts(parts.flatMap((part) => filledPart(part, read)));
}

export function hasReferences(expression: Expression): boolean {
  switch (expression.kind) {
    case 'reference':
    case 'template':
      return true;
    case 'array':
      return expression.items.some(hasReferences);
    case 'annotation':
      return expression.annotation.elements.some(({ value }) => hasReferences(value));
    case 'unary':
    case 'cast':
      return hasReferences(expression.operand);
    case 'binary':
      return [expression.left, expression.right].some(hasReferences);
    case 'conditional':
      return [expression.test, expression.ifTrue, expression.ifFalse].some(hasReferences);
    default:
      return false;
  }
}
