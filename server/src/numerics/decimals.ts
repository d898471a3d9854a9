// Arithmetic that is not thrown off by the rounding of decimals, which floor, ceil and mod would turn into whole steps.

/** Differences this small, relative to the numbers compared, are the rounding of decimals and count as none. */
export const TOLERANCE = 1e-12;

/** The error that a few operations leave, relative to their operands. */
const ROUNDING = 16 * Number.EPSILON;

/** The power of ten that moves a number's first 12 digits before the point. Powers up to 22 are exact. */
const shiftFor = (size: number): number => 10 ** Math.min(22, 11 - Math.floor(Math.log10(size)));

/** a + b. Where the two nearly cancel, a short decimal within their rounding is meant: 1000.3 − 1000 is 0.3. */
export function addDecimals(a: number, b: number): number {
  const sum = a + b;
  const size = Math.abs(a);
  if (!(8 * Math.abs(sum) < size && size < 1e12) || Number.isInteger(sum)) return sum;
  const shift = shiftFor(size);
  const decimal = Math.round(sum * shift) / shift + 0;
  return Math.abs(decimal - sum) <= ROUNDING * size ? decimal : sum;
}

/** The whole number that x is but for rounding, or else x. A large number keeps its fraction, and a tiny one is not 0. */
function snapped(x: number): number {
  const [nearest, size] = [Math.round(x), Math.abs(x)];
  return Math.abs(x - nearest) <= Math.min(TOLERANCE * size, 1e-9 + (ROUNDING / 4) * size, 1e-3) ? nearest : x;
}

export function floor(x: number): number {
  return Math.floor(snapped(x)) + 0;
}

export function ceil(x: number): number {
  return Math.ceil(snapped(x)) + 0;
}

/** The remainder with the sign of the divisor. NaN for a divisor of 0. */
export function mod(a: number, b: number): number {
  if (Number.isInteger(a) && Number.isInteger(b)) {
    const rest = a % b;
    return rest * b < 0 ? rest + b : rest + 0;
  }
  const quotient = snapped(a / b);
  return Number.isInteger(quotient) ? 0 : addDecimals(a, -b * Math.floor(quotient));
}
