import type { GenericType } from '../../../classfile/format/signature.js';
import type { Value } from '../../../model/annotation.js';
import { lastNameOf } from '../../../model/class-model.js';
import { isPrimitive } from '../../../model/descriptor.js';
import { capitalised } from '../../syntax/name-pattern.js';
import type { Declarations } from '../types/declarations.js';

/** The type of an element that would hold this value. An empty array does not show its type. */
export function typeOfValue(value: Value): string | undefined {
  switch (value.kind) {
    case 'string':
      return 'java.lang.String';
    case 'class':
      return 'java.lang.Class';
    case 'enum':
      return value.type;
    case 'annotation':
      return value.annotation.type;
    case 'array': {
      const itemType = value.items[0] && typeOfValue(value.items[0]);
      return itemType && `${itemType}[]`;
    }
    default:
      return value.kind;
  }
}

/** A type as messages give it. */
export function describeType(type: string | undefined): string {
  return type?.replace(/^java\.lang\.(?=\w+(?:\[\])*$)/, '') ?? 'an array';
}

function boxOf(primitive: string): string {
  return `java.lang.${{ char: 'Character', int: 'Integer' }[primitive] ?? capitalised(primitive)}`;
}

/**
 * Explains why a class literal does not fit its element, as `String.class` does not fit `Class<? extends Number>`.
 * Undefined if it fits, or if that is unknown.
 */
export function classBoundFault(
  literal: string,
  argument: GenericType | undefined,
  declarations: Declarations,
): string | undefined {
  const relation = argument?.kind === 'wildcard' ? argument.relation : undefined;
  const bound = erasureOf(argument?.kind === 'wildcard' ? argument.bound : argument);
  if (bound === undefined) return undefined;
  // `int.class` is a `Class<Integer>` (JLS 15.8.2).
  const type = isPrimitive(literal) ? boxOf(literal) : literal;
  const [lower, upper] = relation === 'super' ? [bound, type] : [type, bound];
  const fits = relation ? declarations.isSubtype(lower, upper) : type === bound;
  if (fits !== false) return undefined;
  return `${lastNameOf(literal)}.class is not a Class<${relation ? `? ${relation} ` : ''}${bound}>`;
}

function erasureOf(type: GenericType | undefined): string | undefined {
  if (type?.kind === 'class' || type?.kind === 'primitive') return type.name;
  const element = type?.kind === 'array' ? erasureOf(type.element) : undefined;
  return element && `${element}[]`;
}
