// Constant expressions (JLS 15.29).
import type { Constant } from '../../../model/annotation.js';
import { stringOfParts } from '../../../model/deferred.js';
import { within, type Whereabouts } from '../../../model/diagnostic.js';
import type { Expression, NameSyntax } from '../../syntax/expression.js';
import { failAt, locate, type Span } from '../../syntax/source-text.js';
import {
  assign,
  castNumber,
  fromInteger,
  integerOf,
  isFloatingPoint,
  isNumeric,
  promote,
  stringOf,
} from './conversions.js';
import { assertNotDeferred } from './deferred-value.js';
import { filledString, referencedConstant, type DeclarationReader } from './referenced-value.js';

type Operators<T, R = T> = Readonly<Record<string, ((a: T, b: T) => R) | undefined>>;

const comparisons: Operators<number | bigint, boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};
const onBooleans: Operators<boolean> = {
  '&&': (a, b) => a && b,
  '&': (a, b) => a && b,
  '||': (a, b) => a || b,
  '|': (a, b) => a || b,
  '^': (a, b) => a !== b,
  '!=': (a, b) => a !== b,
  '==': (a, b) => a === b,
};
const onFloatingPoint: Operators<number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};
const onIntegers: Operators<bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

/** A variable inside an expression is a string. */
export function evaluate(
  expression: Expression,
  constantNamed: (name: NameSyntax) => Constant,
  readDeclaration: DeclarationReader,
): Constant {
  const valueOf = (operand: Expression): Constant => evaluate(operand, constantNamed, readDeclaration);
  const { span } = expression;
  switch (expression.kind) {
    case 'literal':
      return expression.constant;
    case 'variable':
      return stringOfParts([expression.variable.single()]);
    case 'reference':
      return referencedConstant(expression.reference, readDeclaration);
    case 'template':
      return filledString(expression.parts, readDeclaration);
    case 'name':
      return constantNamed(expression);
    case 'cast': {
      const operand = valueOf(expression.operand);
      if (isNumeric(operand.kind) && isNumeric(expression.to)) return castNumber(operand, expression.to);
      return operand.kind === expression.to ? operand : mismatch(span, `a cast to ${expression.to}`, operand);
    }
    case 'unary': {
      const operand = valueOf(expression.operand);
      return unary(expression.operator, operand) ?? mismatch(span, `\`${expression.operator}\``, operand);
    }
    case 'binary': {
      const { operator } = expression;
      const [left, right] = [valueOf(expression.left), valueOf(expression.right)];
      return binary(operator, left, right, span) ?? mismatch(span, `\`${operator}\``, left, right);
    }
    case 'conditional': {
      const operands = [valueOf(expression.test), valueOf(expression.ifTrue), valueOf(expression.ifFalse)] as const;
      return conditional(...operands) ?? mismatch(span, '`? :`', ...operands);
    }
    default:
      return failAt(span, 'wrong-type', 'only constants can be part of an expression');
  }
}

function mismatch(span: Span, what: string, ...operands: Constant[]): never {
  return failAt(span, 'wrong-type', `${what} does not apply to ${operands.map(({ kind }) => kind).join(' and ')}`);
}

function unary(operator: string, operand: Constant): Constant | undefined {
  if (operator === '!') return operand.kind === 'boolean' ? { kind: 'boolean', value: !operand.value } : undefined;
  if (!isNumeric(operand.kind)) return undefined;
  const kind = promote(operand.kind);
  if (operator === '+') return castNumber(operand, kind);
  if (isFloatingPoint(kind)) return operator === '-' ? { kind, value: -Number(operand.value) } : undefined;
  return fromInteger(operator === '-' ? -integerOf(operand) : ~integerOf(operand), kind);
}

function binary(operator: string, left: Constant, right: Constant, span: Span): Constant | undefined {
  const truth = (value: boolean | undefined): Constant | undefined =>
    value === undefined ? undefined : { kind: 'boolean', value };
  if (left.kind === 'string' || right.kind === 'string') {
    if (operator === '+') return stringOfParts([left, right].flatMap((each) => each.deferred?.parts ?? stringOf(each)));
    const where = (): Whereabouts => ({ location: locate(span) });
    for (const operand of [left, right]) within(where, () => assertNotDeferred(operand, `\`${operator}\``));
    const isComparable = left.kind === right.kind && (operator === '==' || operator === '!=');
    return isComparable ? truth((left.value === right.value) === (operator === '==')) : undefined;
  }
  if (left.kind === 'boolean' && right.kind === 'boolean')
    return truth(onBooleans[operator]?.(left.value, right.value));
  if (!isNumeric(left.kind) || !isNumeric(right.kind)) return undefined;

  const kind = promote(left.kind, right.kind);
  if (isFloatingPoint(kind)) {
    const [a, b] = [Number(castNumber(left, kind).value), Number(castNumber(right, kind).value)];
    const value = onFloatingPoint[operator]?.(a, b);
    return value === undefined
      ? truth(comparisons[operator]?.(a, b))
      : { kind, value: kind === 'float' ? Math.fround(value) : value };
  }
  const [a, b] = [integerOf(left), integerOf(right)];
  if (['<<', '>>', '>>>'].includes(operator)) {
    const bits = left.kind === 'long' ? 64 : 32;
    const distance = b & BigInt(bits - 1);
    const shifted = operator === '<<' ? a << distance : (operator === '>>' ? a : BigInt.asUintN(bits, a)) >> distance;
    return fromInteger(shifted, promote(left.kind));
  }
  if (b === 0n && (operator === '/' || operator === '%'))
    failAt(span, 'wrong-type', 'a division by zero is not a constant');
  const value = onIntegers[operator]?.(a, b);
  return value === undefined ? truth(comparisons[operator]?.(a, b)) : fromInteger(value, kind);
}

/** JLS 15.25 */
function conditional(test: Constant, ifTrue: Constant, ifFalse: Constant): Constant | undefined {
  if (test.kind !== 'boolean') return undefined;
  const chosen = test.value ? ifTrue : ifFalse;
  if (ifTrue.kind === ifFalse.kind) return chosen;
  if (!isNumeric(ifTrue.kind) || !isNumeric(ifFalse.kind)) return undefined;
  const holds = (narrow: Constant, other: Constant): boolean =>
    (other.kind === 'int' && typeof assign(other, narrow.kind) !== 'string') ||
    (narrow.kind === 'short' && other.kind === 'byte');
  if (holds(ifTrue, ifFalse)) return castNumber(chosen, ifTrue.kind);
  return castNumber(chosen, holds(ifFalse, ifTrue) ? ifFalse.kind : promote(ifTrue.kind, ifFalse.kind));
}
