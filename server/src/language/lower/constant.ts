import Fraction from 'fraction.js';
import { applyOperator, jumps, type Operator } from '../../market/expression';
import { TOLERANCE } from '../../numerics/decimals';

/** A number known without drawing, with its exact value where that is rational and not huge. */
export interface Constant {
  type: 'constant';
  value: number;
  /** Few constants are ever needed as fractions, so a safe integer stays a number and a decimal keeps its digits. */
  exact: Fraction | number | string | undefined;
}

/** Longer fractions fall back to floating point, so that arithmetic stays linear in the size of the file. */
const MAX_DIGITS = 60;
const HUGE = 10n ** BigInt(MAX_DIGITS);

export function literal(digits: string): Constant {
  const value = Number(digits);
  // So few digits cannot round to a whole number that they do not equal, unless it is 0.
  const isWhole = digits.length < 16 && Number.isSafeInteger(value) && (value !== 0 || digits === '0');
  return { type: 'constant', value, exact: isWhole ? value : digits };
}

/** For a safe integer. */
export function whole(value: number): Constant {
  return { type: 'constant', value, exact: value };
}

function parseDecimal(digits: string): Fraction | undefined {
  const [mantissa, power = '0'] = digits.split(/e/i);
  const [units, decimals = ''] = mantissa.split('.');
  const exponent = Number(power) - decimals.length;
  if (mantissa.length > MAX_DIGITS || Math.abs(exponent) > MAX_DIGITS) return undefined;
  const [numerator, scale] = [BigInt(units + decimals), 10n ** BigInt(Math.abs(exponent))];
  return exponent < 0 ? new Fraction(numerator, scale) : new Fraction(numerator * scale, 1n);
}

export function fractionOf(constant: Constant): Fraction | undefined {
  if (typeof constant.exact === 'string') constant.exact = parseDecimal(constant.exact);
  return typeof constant.exact === 'number' ? new Fraction(BigInt(constant.exact), 1n) : constant.exact;
}

function fromFraction(exact: Fraction): Constant {
  const value = Number(exact.s * exact.n) / Number(exact.d);
  if (exact.d === 1n && Number.isSafeInteger(value)) return whole(value);
  return { type: 'constant', value, exact: exact.n < HUGE && exact.d < HUGE ? exact : undefined };
}

function exactPower(base: Fraction, exponent: Fraction): Fraction | undefined {
  const digits = Math.log10(Number(base.n > base.d ? base.n : base.d)) * Number(exponent.n);
  if (exponent.d !== 1n || digits > MAX_DIGITS || exponent.n > 1000n) return undefined;
  return base.n === 0n && exponent.s < 0n ? undefined : base.pow(exponent);
}

function exactRoot(square: Fraction): Fraction | undefined {
  const [n, d] = [square.n, square.d].map(part => BigInt(Math.round(Math.sqrt(Number(part)))));
  return square.s >= 0n && n * n === square.n && d * d === square.d ? new Fraction(n, d) : undefined;
}

function exactFloor({ s, n, d }: Fraction): Fraction {
  return new Fraction(s < 0n ? -((n + d - 1n) / d) : n / d, 1n);
}

/** Only a power of two has a rational logarithm. */
function exactLog2({ s, n, d }: Fraction): Fraction | undefined {
  const [above, below] = [n, d].map(part => BigInt(part.toString(2).length - 1));
  return s * n === 1n << above && d === 1n << below ? new Fraction(above - below, 1n) : undefined;
}

const EXACTLY: Record<Operator, (a: Fraction, b: Fraction) => Fraction | undefined> = {
  sum: (a, b) => a.add(b),
  product: (a, b) => a.mul(b),
  quotient: (a, b) => (b.n === 0n ? undefined : a.div(b)),
  power: exactPower,
  negate: a => a.neg(),
  min: (a, b) => (a.lte(b) ? a : b),
  max: (a, b) => (a.gte(b) ? a : b),
  mod: (a, b) => (b.n === 0n ? undefined : a.sub(b.mul(exactFloor(a.div(b))))),
  sqrt: exactRoot,
  exp: a => (a.n === 0n ? new Fraction(1n, 1n) : undefined),
  log: a => (a.equals(1) ? new Fraction(0n, 1n) : undefined),
  log2: exactLog2,
  floor: exactFloor,
  ceil: a => exactFloor(a.neg()).neg(),
  abs: a => a.abs(),
};

const KEEP_WHOLE: ReadonlySet<Operator> = new Set([
  'sum',
  'product',
  'negate',
  'min',
  'max',
  'mod',
  'floor',
  'ceil',
  'abs',
]);

/** Decimals mean what they say: 0.3 - 0.1 - 0.2 is 0. Leave `right` out for an operator with one operand. */
export function fold(operator: Operator, left: Constant, right: Constant = left): Constant {
  if (typeof left.exact === 'number' && typeof right.exact === 'number' && KEEP_WHOLE.has(operator)) {
    const value = applyOperator(operator, [left.value, right.value]) + 0;
    if (Number.isSafeInteger(value)) return { type: 'constant', value, exact: value };
  }
  const a = fractionOf(left);
  const b = a && fractionOf(right);
  const exact = a && b && EXACTLY[operator](a, b);
  if (exact) return fromFraction(exact);
  const value = applyOperator(operator, [left.value, right.value]);
  return { type: 'constant', value, exact: jumps(operator) && Number.isSafeInteger(value) ? value : undefined };
}

/** Negative if `a` is less, and 0 if the two are equal: exactly, or but for rounding where floating point took over. */
export function compare(a: Constant, b: Constant): number {
  if (typeof a.exact === 'number' && typeof b.exact === 'number') return a.value - b.value;
  const [left, right] = [fractionOf(a), fractionOf(b)];
  if (left && right) return left.compare(right);
  const difference = a.value - b.value;
  return Math.abs(difference) <= TOLERANCE * Math.max(Math.abs(a.value), Math.abs(b.value)) ? 0 : difference;
}

export function total(constants: readonly Constant[]): Constant {
  return constants.reduce((sum, next) => fold('sum', sum, next), literal('0'));
}

/** Text that reads back as the constant: a decimal where one is exact, or else a fraction. */
export function spell(constant: Constant): string {
  const exact = fractionOf(constant);
  if (!exact || 10n ** 20n % exact.d === 0n) return exact?.toString(20) ?? String(constant.value);
  return exact.toFraction();
}
