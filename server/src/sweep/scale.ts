// A parameter's range laid along the unit interval.

import { endsOf, type ParameterRange } from '../market/family';
import type { SweepAxis } from './results';

/** Positive ends this many times apart are joined by equal ratios. The slack is for ends such as 0.07 and 7. */
const WIDE = 100 * (1 - 1e-12);
/** Values are kept this short, so that they can be quoted and typed in again. */
export const DIGITS = 6;

export function spacingOf(range: ParameterRange): SweepAxis['spacing'] {
  if ('values' in range) return 'list';
  return range.low > 0 && range.high >= WIDE * range.low ? 'ratio' : 'difference';
}

/** The value a share `unit` of the way along. An interval's is rounded to `digits`, or more if the interval is narrow. */
export function valueAt(range: ParameterRange, unit: number, digits = DIGITS): number {
  const [low, high] = endsOf(range);
  if (unit <= 0) return low;
  if (unit >= 1) return high;
  if ('values' in range) return range.values[Math.floor(unit * range.values.length)];
  const byRatio = spacingOf(range) === 'ratio';
  const value = byRatio ? low ** (1 - unit) * high ** unit : low + unit * (high - low);
  // What is left of 0 after rounding errors.
  if (!byRatio && Math.abs(value) < 1e-13 * (high - low)) return Math.max(low, Math.min(high, 0));
  const sharedDigits = Math.max(0, Math.ceil(Math.log10(Math.abs(value) / (high - low))));
  return Math.max(low, Math.min(high, Number(value.toPrecision(Math.min(17, digits + sharedDigits)))));
}

/** The inverse, for a value in the range or the nearest to it. */
export function unitOf(range: ParameterRange, value: number): number {
  const [low, high] = endsOf(range);
  if (value <= low) return 0;
  if (value >= high) return 1;
  if ('values' in range) return (range.values.findIndex(each => each >= value) + 0.5) / range.values.length;
  if (spacingOf(range) === 'difference') return (value - low) / (high - low);
  return (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low));
}

/** A list's values, or `points` of an interval's with its ends. */
export function valuesOf(range: ParameterRange, points: number): number[] {
  if ('values' in range) return [...range.values];
  return [...new Set(Array.from({ length: points }, (_, at) => valueAt(range, at / (points - 1))))];
}
