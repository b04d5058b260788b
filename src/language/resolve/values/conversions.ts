// Conversions between constants (JLS 5.1, 5.2).
import { integerRanges, type Constant, type ConstantKind } from '../../../model/annotation.js';
import { javaDecimal, roundRatio } from '../../syntax/number-literal.js';

type NumericKind = Exclude<ConstantKind, 'boolean' | 'string'>;

const widening: readonly ConstantKind[] = ['byte', 'short', 'int', 'long', 'float', 'double'];

export function isNumeric(kind: ConstantKind): kind is NumericKind {
  return kind !== 'boolean' && kind !== 'string';
}

export function isFloatingPoint(kind: ConstantKind): kind is 'float' | 'double' {
  return kind === 'float' || kind === 'double';
}

/** The type in which an operator works (JLS 5.6). */
export function promote(...kinds: NumericKind[]): NumericKind {
  return (['double', 'float', 'long'] as const).find((kind) => kinds.includes(kind)) ?? 'int';
}

/** The value of an integral constant. */
export function integerOf(constant: Constant): bigint {
  return BigInt(constant.kind === 'char' ? constant.value.charCodeAt(0) : constant.value);
}

/** An integer as a constant of any numeric kind, wrapped or rounded to fit. */
export function fromInteger(value: bigint, kind: NumericKind): Constant {
  switch (kind) {
    case 'long':
      return { kind, value: BigInt.asIntN(64, value) };
    case 'char':
      return { kind, value: String.fromCharCode(Number(BigInt.asUintN(16, value))) };
    case 'float':
    case 'double':
      if (value === 0n) return { kind, value: 0 };
      return { kind, value: value < 0n ? -roundRatio(-value, 1n, kind) : roundRatio(value, 1n, kind) };
    default:
      return { kind, value: Number(BigInt.asIntN({ byte: 8, short: 16, int: 32 }[kind], value)) };
  }
}

/** A cast between numeric kinds (JLS 5.1.2, 5.1.3). */
export function castNumber(constant: Constant, kind: NumericKind): Constant {
  if (constant.kind === kind) return constant;
  if (!isFloatingPoint(constant.kind)) return fromInteger(integerOf(constant), kind);
  const value = Number(constant.value);
  if (isFloatingPoint(kind)) return { kind, value: kind === 'float' ? Math.fround(value) : value };
  const bound = 2n ** (kind === 'long' ? 63n : 31n);
  if (value >= bound) return fromInteger(bound - 1n, kind);
  if (value <= -bound) return fromInteger(-bound, kind);
  return fromInteger(Number.isNaN(value) ? 0n : BigInt(Math.trunc(value)), kind);
}

/** What assigning a constant to a variable of that kind gives, or why javac would not allow it. */
export function assign(constant: Constant, kind: ConstantKind): Constant | 'wrong-type' | 'out-of-range' {
  if (constant.kind === kind) return constant;
  if (!isNumeric(constant.kind) || !isNumeric(kind)) return 'wrong-type';
  if (kind === 'byte' || kind === 'short' || kind === 'char') {
    if (promote(constant.kind) !== 'int') return 'wrong-type';
    const [value, [least, most]] = [integerOf(constant), integerRanges[kind]];
    return value < least || value > most ? 'out-of-range' : castNumber(constant, kind);
  }
  return widening.indexOf(constant.kind) < widening.indexOf(kind) ? castNumber(constant, kind) : 'wrong-type';
}

/** JLS 5.1.11 */
export function stringOf(constant: Constant): string {
  return constant.kind === 'float' || constant.kind === 'double'
    ? javaDecimal(constant.value, constant.kind)
    : String(constant.value);
}
