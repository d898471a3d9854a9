import { ceil, floor, mod, TOLERANCE } from '../numerics/decimals';
import { memoise } from '../numerics/memo';
import type { Operator } from './expression';

export { TOLERANCE };

export function exceeds(a: number, b: number): boolean {
  return a * (1 - TOLERANCE) > b;
}

/** Cancelling takes a pass for each pair, so it is kept to short sums. */
const FEW_TERMS = 32;

/** A sum in which 0.1 + 0.7 - 0.8 is 0, but 6 + 1e13 - 1e13 is 6: terms that cancel exactly leave no rounding. */
export function decimalSum(terms: readonly number[]): number {
  let sum = 0;
  let largest = 0;
  for (const term of terms) {
    sum += term;
    largest = Math.max(largest, Math.abs(term));
  }
  if (!(Math.abs(sum) < TOLERANCE * largest)) return sum;
  const [plus, minus] = [terms.indexOf(largest), terms.indexOf(-largest)];
  if (plus < 0 || minus < 0 || terms.length > FEW_TERMS) return 0;
  return decimalSum(terms.filter((_, at) => at !== plus && at !== minus));
}

/** Holds every value that a random number takes. Each flag errs on the safe side. */
export interface Interval {
  low: number;
  high: number;
  /** May be exactly 0 with positive probability, unlike `uniform(0, 1)`. */
  zero: boolean;
  /** Always an integer. */
  whole: boolean;
  /** May be NaN or infinite. */
  broken: boolean;
  /** No one value has a positive probability, so the ends are never taken: `floor(uniform(0, 1))` is 0. */
  atomless?: boolean;
}

export function singleton(value: number): Interval {
  const broken = !Number.isFinite(value);
  return { low: value, high: value, zero: value === 0, whole: Number.isInteger(value), broken };
}

export function between(low: number, high: number): Interval {
  return { low, high, zero: false, whole: false, broken: false };
}

/** The support of a continuous draw. */
export function continuum(low: number, high: number): Interval {
  return { ...between(low, high), atomless: low < high };
}

/** For ascending values. Remembered by the array, since a data column may hold a million and outlives a check. */
export const rangeOfList = memoise((values: Float64Array): Interval => {
  const ends = hull([singleton(values[0]), singleton(values[values.length - 1])]);
  return { ...ends, zero: values.includes(0), whole: values.every(Number.isInteger) };
});

export function hull(parts: readonly Interval[]): Interval {
  return parts.reduce((a, b) => ({
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
    zero: a.zero || b.zero,
    whole: a.whole && b.whole,
    broken: a.broken || b.broken,
    atomless: a.atomless && b.atomless,
  }));
}

export function isBounded({ low, high }: Interval): boolean {
  return Number.isFinite(low) && Number.isFinite(high);
}

const ANYTHING: Interval = { low: -Infinity, high: Infinity, zero: true, whole: false, broken: true };

function spanning(ends: number[], { zero, whole, broken, atomless }: Omit<Interval, 'low' | 'high'>): Interval {
  return { low: Math.min(...ends), high: Math.max(...ends), zero, whole, broken, atomless };
}

/** Unlike a second continuous number, which may be the first one again, such a number cannot make an atom of it. */
function isDiscrete({ low, high, whole }: Interval): boolean {
  return whole || low === high;
}

/** An infinite end is never reached, so 0 times it is 0. */
function times(a: Interval, b: Interval): Interval {
  const ends = [a.low * b.low || 0, a.low * b.high || 0, a.high * b.low || 0, a.high * b.high || 0];
  const product = spanning(ends, hull([a, b]));
  product.broken ||= isBounded(a) && isBounded(b) && !isBounded(product);
  product.atomless = !product.zero && ((a.atomless && isDiscrete(b)) || (b.atomless && isDiscrete(a)));
  return product;
}

function reciprocal({ low, high, zero, broken, atomless }: Interval): Interval {
  const flags = { zero: false, whole: false, broken: broken || zero, atomless };
  if (low >= 0) return spanning([1 / Math.abs(low), 1 / Math.abs(high)], flags);
  return spanning(high <= 0 ? [1 / low, -1 / Math.abs(high)] : [-Infinity, Infinity], flags);
}

function power(base: Interval, exponent: Interval): Interval {
  if (base.low < 0 && !exponent.whole) return ANYTHING;
  const flags = {
    zero: base.zero,
    whole: base.whole && exponent.whole && exponent.low >= 0,
    broken: base.broken || exponent.broken || (base.zero && exponent.low < 0),
    atomless: base.atomless && isDiscrete(exponent) && !exponent.zero,
  };
  const sizes = [Math.max(0, base.low, -base.high), Math.max(-base.low, base.high)];
  const ends = sizes.flatMap(size => (size === 1 ? [1] : [size ** exponent.low, size ** exponent.high]));
  const size = spanning(ends, flags);
  size.broken ||= isBounded(base) && isBounded(exponent) && !isBounded(size) && (sizes[0] > 0 || exponent.low >= 0);
  const even = exponent.low === exponent.high && exponent.low % 2 === 0;
  return base.low >= 0 || even ? size : { ...size, low: -size.high };
}

function sum(parts: readonly Interval[]): Interval {
  const low = decimalSum(parts.map(part => part.low));
  const high = decimalSum(parts.map(part => part.high));
  if (Number.isNaN(low) || Number.isNaN(high)) return ANYTHING;
  const all = hull(parts);
  const atomless = parts.some(part => part.atomless) && parts.filter(part => !isDiscrete(part)).length === 1;
  const zero = !atomless && low <= 0 && high >= 0 && (all.low < 0 || parts.every(part => part.zero));
  const overflows = isBounded(all) && !Number.isFinite(high - low);
  return { low, high, zero, whole: all.whole, broken: all.broken || overflows, atomless };
}

function extreme(parts: readonly Interval[], pick: (a: number, b: number) => number): Interval {
  const low = parts.map(part => part.low).reduce((a, b) => pick(a, b));
  const high = parts.map(part => part.high).reduce((a, b) => pick(a, b));
  const all = hull(parts);
  return { ...all, low, high, zero: all.zero && low <= 0 && high >= 0 };
}

function exponential(a: Interval): Interval {
  const [low, high] = [Math.exp(a.low), Math.exp(a.high)];
  const [underflows, overflows] = [low === 0 && a.low > -Infinity, high === Infinity && a.high < Infinity];
  // A broken operand may be minus infinity.
  const zero = underflows || (a.broken && low === 0);
  return { low, high, zero, whole: false, broken: a.broken || overflows, atomless: a.atomless && !zero };
}

function logarithm(a: Interval, log: (x: number) => number): Interval {
  const [low, high] = [a.low, a.high].map(end => log(Math.max(0, end)));
  const zero = !a.atomless && low <= 0 && high >= 0;
  return { low, high, zero, whole: false, broken: a.broken || a.zero || a.low < 0, atomless: a.atomless };
}

function negated(a: Interval): Interval {
  return { ...a, low: 0 - a.high, high: 0 - a.low };
}

function roundedDown(a: Interval): Interval {
  const low = floor(a.low);
  const missesHigh = a.atomless || (a.high === 0 && !a.zero);
  const high = missesHigh ? Math.max(low, ceil(a.high) - 1) : floor(a.high);
  return { low, high, zero: a.whole ? a.zero : low <= 0 && high >= 0, whole: true, broken: a.broken };
}

function absolute(a: Interval): Interval {
  return { ...a, low: Math.max(0, a.low, -a.high), high: Math.max(-a.low, a.high) };
}

function remainder(a: Interval, b: Interval): Interval {
  const [whole, atomless] = [a.whole && b.whole, a.atomless && isDiscrete(b)];
  const flags = { whole, atomless, broken: a.broken || b.broken || b.zero };
  const [first, last] = [mod(a.low, b.low), mod(a.high, b.low)];
  // Within one period the remainder rises as the dividend does. Passing into the next would take most of that back.
  if (b.low === b.high && last - first >= 0.75 * (a.high - a.low))
    return { ...flags, low: first, high: last, zero: !atomless && (first === 0 || last === 0) };
  const [low, high] = [Math.min(0, b.low + Number(whole)), Math.max(0, b.high - Number(whole))];
  return { ...flags, low, high: a.low >= 0 ? Math.min(high, a.high) : high, zero: !atomless };
}

const RULES: Record<Operator, (operands: readonly Interval[]) => Interval> = {
  sum,
  product: operands => operands.reduce(times),
  quotient: ([a, b]) => times(a, reciprocal(b)),
  power: ([a, b]) => power(a, b),
  negate: ([a]) => negated(a),
  min: operands => extreme(operands, Math.min),
  max: operands => extreme(operands, Math.max),
  sqrt: ([a]) =>
    spanning(
      [a.low, a.high].map(end => Math.sqrt(Math.max(0, end))),
      { zero: a.zero, whole: false, broken: a.broken || a.low < 0, atomless: a.atomless },
    ),
  exp: ([a]) => exponential(a),
  log: ([a]) => logarithm(a, Math.log),
  log2: ([a]) => logarithm(a, Math.log2),
  floor: ([a]) => roundedDown(a),
  ceil: ([a]) => negated(roundedDown(negated(a))),
  abs: ([a]) => absolute(a),
  mod: ([a, b]) => remainder(a, b),
};

export function applyToIntervals(operator: Operator, operands: readonly Interval[]): Interval {
  return RULES[operator](operands);
}
