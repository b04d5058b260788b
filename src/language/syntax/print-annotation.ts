// Annotations as Java text that reads back as the same annotation.
import type { Annotation, Value } from '../../model/annotation.js';
import { lazyRegExp, memoized } from '../../model/collections.js';
import { textOfPart } from '../../model/deferred.js';
import { baseTypeOf, dimensionsOf } from '../../model/descriptor.js';
import { javaDecimal } from './number-literal.js';
import { printQuoted, unicodeEscapes } from './string-literal.js';
import { shorteningMark } from './tokens.js';

const plainName = /^[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)*$/;
const notInName = lazyRegExp(
  String.raw`(?<=^|\.)[\p{Nd}\p{M}]|[^\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}.]|(?<=^|\.)(?=(?:class|true|false|null)(?:$|\.)).`,
  'gu',
);
const [longestString, longestArray] = [120, 24];

/**
 * `shorten` cuts long strings and arrays. The cut is marked with `…`, which does not parse, so it cannot be pasted back
 * by mistake.
 */
export function printAnnotation({ type, elements }: Annotation, shorten = false): string {
  const first = elements[0];
  if (!first) return printMarker(type);
  const values =
    elements.length === 1 && first.name === 'value'
      ? printValue(first.value, shorten)
      : elements.map(({ name, value }) => `${printName(name)} = ${printValue(value, shorten)}`).join(', ');
  return `@${printName(type)}(${values})`;
}

export function printValue(value: Value, shorten = false): string {
  if (value.deferred) return value.kind === 'string' ? printQuoted(value.value, '"') : textOfPart(value.deferred);
  switch (value.kind) {
    case 'boolean':
    case 'int':
      return String(value.value);
    case 'byte':
    case 'short':
      return `(${value.kind}) ${value.value}`;
    case 'long':
      return `${value.value.toString()}L`;
    case 'float':
    case 'double':
      return printFloatingPoint(value.value, value.kind);
    case 'char':
      return printQuoted(value.value, "'");
    case 'string':
      return shorten ? printShortString(value.value) : printQuoted(value.value, '"');
    case 'enum':
      return `${printName(value.type)}.${printName(value.name)}`;
    case 'class':
      return `${printName(baseTypeOf(value.type))}${'[]'.repeat(dimensionsOf(value.type))}.class`;
    case 'annotation':
      return printAnnotation(value.annotation, shorten);
    case 'array': {
      const shown = shorten && value.items.length > longestArray ? value.items.slice(0, longestArray / 2) : value.items;
      const rest = shown === value.items ? '' : `, ${shorteningMark} ${value.items.length - shown.length} more`;
      return `{${shown.map((item) => printValue(item, shorten)).join(', ')}${rest}}`;
    }
  }
}

/** A name, qualified or not, with escapes for what Java does not allow in one. */
const printName = memoized((name) =>
  plainName.test(name) && !/\b(?:class|true|false|null)\b/.test(name)
    ? name
    : name.replace(notInName(), unicodeEscapes),
);

const printMarker = memoized((type) => `@${printName(type)}`);

function printShortString(value: string): string {
  const whole = printQuoted(value.slice(0, longestString + 1), '"');
  if (whole.length <= longestString + 2) return whole;
  // Escapes make the text longer than the value, so fewer characters are kept of a value that has many.
  const kept = Math.ceil((Math.min(value.length, longestString) * longestString) / 2 / whole.length);
  return `${printQuoted(value.slice(0, kept), '"')}${shorteningMark} ${value.length - kept} more`;
}

function printFloatingPoint(value: number, kind: 'float' | 'double'): string {
  if (Number.isFinite(value)) return javaDecimal(value, kind) + (kind === 'float' ? 'f' : '');
  const constant = Number.isNaN(value) ? 'NaN' : value > 0 ? 'POSITIVE_INFINITY' : 'NEGATIVE_INFINITY';
  return `${kind === 'float' ? 'Float' : 'Double'}.${constant}`;
}
