import type { GenericType } from '../../../classfile/format/signature.js';
import type { Value } from '../../../model/annotation.js';
import { lastNameOf } from '../../../model/class-model.js';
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

const boxes: Readonly<Record<string, string>> = {
  boolean: 'Boolean',
  byte: 'Byte',
  char: 'Character',
  short: 'Short',
  int: 'Integer',
  long: 'Long',
  float: 'Float',
  double: 'Double',
  void: 'Void',
};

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
  const type = Object.hasOwn(boxes, literal) ? `java.lang.${boxes[literal] ?? ''}` : literal;
  const fits =
    relation === 'extends'
      ? declarations.isSubtype(type, bound)
      : relation
        ? declarations.isSubtype(bound, type)
        : type === bound;
  return fits === false
    ? `${lastNameOf(literal)}.class is not a Class<${relation ? `? ${relation} ` : ''}${bound}>`
    : undefined;
}

function erasureOf(type: GenericType | undefined): string | undefined {
  if (type?.kind === 'class' || type?.kind === 'primitive') return type.name;
  const element = type?.kind === 'array' ? erasureOf(type.element) : undefined;
  return element && `${element}[]`;
}
