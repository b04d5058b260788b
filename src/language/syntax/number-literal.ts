// Integer and floating-point literals (JLS 3.10.1, 3.10.2).
import type { Constant } from '../../model/annotation.js';

const run = (digit: string): string => `${digit}(?:[${digit.slice(1, -1)}_]*${digit})?`;
const [decimal, hex] = [run('[0-9]'), run('[0-9a-f]')];
const integer = new RegExp(`^(0x${hex}|0b${run('[01]')}|0(?:[0-7_]*[0-7])?|(?!0)${decimal})(l?)$`, 'i');
const decimalFloat = new RegExp(`^(?=\\.?\\d)(${decimal})?(?:\\.(${decimal})?)?(?:e([+-]?${decimal}))?([fd]?)$`, 'i');
const hexFloat = new RegExp(`^0x(?=\\.?[0-9a-f])(${hex})?(?:\\.(${hex})?)?p([+-]?${decimal})([fd]?)$`, 'i');

const formats = {
  float: { precision: 24, leastExponent: -149, largest: 3.4028234663852886e38 },
  double: { precision: 53, leastExponent: -1074, largest: Number.MAX_VALUE },
};

type NumberReading =
  Constant | { readonly kind: 'malformed' } | { readonly kind: 'out-of-range'; readonly why: string };

/**
 * `negated` is true after a minus sign, since `-2147483648` is a valid int and `2147483648` is not. The caller applies
 * the minus.
 */
export function readNumber(text: string, negated: boolean): NumberReading {
  const [, digits, suffix] = integer.exec(text) ?? [];
  if (digits !== undefined) return readInteger(digits.replaceAll('_', ''), suffix ? 64 : 32, negated);
  const isHex = /^0x/i.test(text);
  const match = /^[\d_]*$/.test(text) ? null : (isHex ? hexFloat : decimalFloat).exec(text);
  if (!match) return { kind: 'malformed' };
  const [whole = '', fraction = '', exponent = '0', type = ''] = [1, 2, 3, 4].map((i) => match[i]?.replaceAll('_', ''));
  const kind = type.toLowerCase() === 'f' ? 'float' : 'double';
  const significand = BigInt((isHex ? '0x' : '') + whole + fraction);
  if (significand === 0n) return { kind, value: 0 };
  const power = Number(exponent) - fraction.length * (isHex ? 4 : 1);
  // Caps the exponent to keep the arithmetic cheap. Beyond the cap, the value is out of range whatever its digits are.
  const bounded = Math.min(Math.abs(power), 1200 + 4 * text.length);
  const scale = (isHex ? 2n : 10n) ** BigInt(bounded);
  const value = power < 0 ? roundRatio(significand, scale, kind) : roundRatio(significand * scale, 1n, kind);
  if (value !== 0 && value !== Infinity) return { kind, value };
  return { kind: 'out-of-range', why: `${text} is too ${value ? 'large' : 'small'} for a ${kind}` };
}

function readInteger(digits: string, bits: 32 | 64, negated: boolean): NumberReading {
  const isDecimal = digits === '0' || !digits.startsWith('0');
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const largest = isDecimal ? (1n << BigInt(bits - 1)) - (negated ? 0n : 1n) : (1n << BigInt(bits)) - 1n;
  if (value > largest) {
    const advice = bits === 32 && value < 1n << 63n ? `; a long is written ${digits}L` : '';
    return { kind: 'out-of-range', why: `${digits} is out of range for ${bits === 32 ? 'an int' : 'a long'}${advice}` };
  }
  const wrapped = BigInt.asIntN(bits, value);
  return bits === 64 ? { kind: 'long', value: wrapped } : { kind: 'int', value: Number(wrapped) };
}

/** The nearest float or double to a positive ratio. Going through a double first would round a float twice. */
export function roundRatio(numerator: bigint, denominator: bigint, kind: 'float' | 'double'): number {
  const { precision, leastExponent, largest } = formats[kind];
  const scaled = (exponent: number): [bigint, bigint] =>
    exponent < 0 ? [numerator << BigInt(-exponent), denominator] : [numerator, denominator << BigInt(exponent)];
  let exponent = Math.max(numerator.toString(2).length - denominator.toString(2).length - precision, leastExponent);
  let [top, bottom] = scaled(exponent);
  if (top / bottom >= 1n << BigInt(precision)) [top, bottom] = scaled(++exponent);
  const [quotient, twiceTheRest] = [top / bottom, 2n * (top % bottom)];
  const roundsUp = twiceTheRest > bottom || (twiceTheRest === bottom && quotient % 2n === 1n);
  const half = Math.trunc(exponent / 2);
  const value = Number(quotient + (roundsUp ? 1n : 0n)) * 2 ** half * 2 ** (exponent - half);
  return value > largest ? Infinity : value;
}

/** The shortest digits that read back as the same number, laid out as `Double.toString` lays them out. */
export function javaDecimal(value: number, kind: 'float' | 'double'): string {
  if (!Number.isFinite(value)) return String(value);
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(value);
  if (size === 0) return `${sign}0.0`;
  let shortest = size.toExponential();
  // Java prints at least two digits, and picks the closest two: `Double.MIN_VALUE` is 4.9E-324, not 5E-324.
  for (let decimals = 1; decimals < (kind === 'float' ? 9 : 2); decimals++) {
    const reading = readNumber(size.toExponential(decimals) + kind.charAt(0), false);
    if (reading.kind !== kind || reading.value !== size) continue;
    shortest = size.toExponential(decimals);
    break;
  }
  const [mantissa = '', exponent = ''] = shortest.split('e');
  const withPoint = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  return (
    sign +
    (size >= 1e-3 && size < 1e7 ? withPoint(String(Number(shortest))) : `${withPoint(mantissa)}E${Number(exponent)}`)
  );
}
