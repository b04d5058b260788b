// A variable that stands alone is one value of its element's type. Its text is never parsed as anything larger.
import { constantKindOf, type Constant, type ConstantKind } from '../../../model/annotation.js';
import { lazyRegExp } from '../../../model/collections.js';
import { baseTypeOf, dimensionsOf } from '../../../model/descriptor.js';
import type { Expression } from '../../syntax/expression.js';
import { readNumber } from '../../syntax/number-literal.js';
import { failAt, type Span } from '../../syntax/source-text.js';
import { printQuoted } from '../../syntax/string-literal.js';
import { fromInteger, integerOf, isFloatingPoint } from './conversions.js';

const qualifiedName = lazyRegExp(
  String.raw`^[\p{L}\p{Sc}_][\p{L}\p{N}\p{Sc}_]*(?:\.[\p{L}\p{Sc}_][\p{L}\p{N}\p{Sc}_]*)*$`,
  'u',
);

/** If the type is unknown, text that reads as a Java number or boolean becomes one. Any other text is a string. */
export function variableAsExpression(text: string, type: string | undefined, span: Span): Expression {
  const literal = (constant: Constant): Expression => ({ kind: 'literal', constant, span });
  const trimmed = text.trim();
  if (type === undefined) {
    return literal(readConstant(text, 'boolean', span) ?? readSigned(trimmed, span) ?? { kind: 'string', value: text });
  }
  const kind = constantKindOf(type);
  const constant = kind && readConstant(text, kind, span);
  if (constant) return literal(constant);
  const className = trimmed.replace(/\.class$/, '');
  if (type === 'java.lang.Class' && qualifiedName().test(baseTypeOf(className))) {
    return { kind: 'class', name: baseTypeOf(className), dimensions: dimensionsOf(className), span };
  }
  if (!kind && type !== 'java.lang.Class' && qualifiedName().test(trimmed))
    return { kind: 'name', name: trimmed, span };
  const hint = text.includes('${')
    ? '; a ${...} in a value is not filled in, so write {{env.NAME:DEFAULT}} in the rule'
    : '';
  return failAt(span, 'wrong-type', `the value ${printQuoted(text, '"')} is not one value of type ${type}${hint}`);
}

function readConstant(text: string, kind: ConstantKind, span: Span): Constant | undefined {
  const trimmed = text.trim();
  if (kind === 'string') return { kind, value: text };
  if (kind === 'char') return text.length === 1 ? { kind, value: text } : undefined;
  if (kind === 'boolean') return /^(?:true|false)$/i.test(trimmed) ? { kind, value: /^t/i.test(trimmed) } : undefined;
  if (isFloatingPoint(kind)) {
    if (/^(?:NaN|[+-]?Infinity)$/.test(trimmed)) return { kind, value: Number(trimmed) };
    return readSigned(/[\d.]$/.test(trimmed) && !/0x[^p]*$/i.test(trimmed) ? trimmed + kind.charAt(0) : trimmed, span);
  }
  // As for `Integer.parseInt`, a leading zero does not make a number octal.
  const decimal = trimmed.replace(/^([+-]?)0+(?=\d)/, '$1');
  return readSigned(kind === 'long' && !/l$/i.test(decimal) ? `${decimal}L` : decimal, span);
}

function readSigned(text: string, span: Span): Constant | undefined {
  const negated = text.startsWith('-');
  const number = readNumber(text.replace(/^[+-]/, ''), negated);
  if (number.kind === 'out-of-range') failAt(span, 'out-of-range', `the value ${number.why.replace(/;.*/, '')}`);
  if (number.kind === 'malformed') return undefined;
  if (!negated) return number;
  if (number.kind === 'float' || number.kind === 'double') return { kind: number.kind, value: -number.value };
  return fromInteger(-integerOf(number), number.kind === 'long' ? 'long' : 'int');
}
