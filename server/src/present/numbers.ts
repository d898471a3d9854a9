import { smallFraction } from '../numerics/fraction';

export type Rounding = 'nearest' | 'down' | 'up';

/** Significant digits, unless the user asks for others. */
export const DEFAULT_DIGITS = 3;
export const MOST_DIGITS = 12;

/** Relative. Without it a guarantee of 6, computed as 5.999999999999999, would read 5.99. */
const ALLOWANCE = 1e-9;

/** How a number is written: its last digit counts 10^place, and it ends in `e<exponent>` unless that is 0. */
export interface Notation {
  place: number;
  exponent: number;
}

export function clampDigits(digits: number): number {
  return Number.isFinite(digits) ? Math.min(MOST_DIGITS, Math.max(1, Math.round(digits))) : DEFAULT_DIGITS;
}

/** The value as a whole number of 10^place. */
function unitsOf(value: number, place: number, rounding: Rounding): number {
  // Shifting the decimal text is exact, where multiplying by a power of ten is not.
  const [mantissa, exponent] = value.toExponential().split('e');
  const units = Number(`${mantissa}e${Number(exponent) - place}`);
  // A half that was computed slightly too low must still round up, or the last digit would depend on the solver's path.
  const nearest = Math.sign(units) * Math.round(Math.abs(units) + Math.min(0.01, 1e-13 * Math.abs(units)));
  if (rounding === 'nearest' || Math.abs(units - nearest) <= ALLOWANCE * Math.abs(units)) return nearest;
  return rounding === 'down' ? Math.floor(units) : Math.ceil(units);
}

function magnitudeOf(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}

/** Plain from 0.001 to 999999, with every digit before the point; otherwise as in a market file, `1.25e6`. */
export function notationFor(value: number, digits: number, rounding: Rounding = 'nearest'): Notation {
  const kept = clampDigits(digits);
  const at = (magnitude: number): Notation => {
    const place = magnitude - kept + 1;
    return magnitude >= -3 && magnitude < 6
      ? { place: Math.min(0, place), exponent: 0 }
      : { place, exponent: magnitude };
  };
  const magnitude = magnitudeOf(value);
  const { place } = at(magnitude);
  const carries = Math.abs(unitsOf(value, place, rounding)) >= 10 ** (magnitude + 1 - place);
  return at(carries ? magnitude + 1 : magnitude);
}

export function writeNumber(value: number, { place, exponent }: Notation, rounding: Rounding): string {
  const units = unitsOf(value, place, rounding);
  const decimals = exponent - place;
  const text = BigInt(Math.abs(units))
    .toString()
    .padStart(decimals + 1, '0');
  const mantissa = decimals > 0 ? `${text.slice(0, -decimals)}.${text.slice(-decimals)}` : text;
  return `${units < 0 ? '-' : ''}${mantissa}${exponent === 0 ? '' : `e${exponent}`}`;
}

/** `13.0`, `2.50`, `1234`, `1.25e6`, `0`. */
export function formatNumber(value: number, digits = DEFAULT_DIGITS, rounding: Rounding = 'nearest'): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : `${value < 0 ? '-' : ''}∞`;
  return value === 0 ? '0' : writeNumber(value, notationFor(value, digits, rounding), rounding);
}

/** A decimal with up to this many significant digits is still short enough to write out. */
const SHORT_DECIMAL = 8;

/** `4`, `2.5`, `7/3`, or with `fractions` first `5/2`. Undefined when the number has no short form that is exact. */
export function formatUnrounded(value: number, prefer: 'decimals' | 'fractions'): string | undefined {
  const fraction = smallFraction(value);
  const ratio = fraction && fraction.denominator > 1 ? `${fraction.numerator}/${fraction.denominator}` : undefined;
  if (Number(value.toPrecision(SHORT_DECIMAL)) !== value || (ratio && prefer === 'fractions')) return ratio;
  return formatNumber(value, value.toExponential().replace(/\.|e.*/g, '').length);
}

/** `97%`, `8.3%`. Only the whole reads 100%, and only nothing reads 0%. */
export function formatPercent(share: number, digits = DEFAULT_DIGITS, rounding: Rounding = 'nearest'): string {
  const kept = Math.max(2, clampDigits(digits) - 1);
  if (Math.abs(share - 1) <= ALLOWANCE) return '100%';
  const text = formatNumber(100 * share, kept, rounding);
  if (share > 1 || Number(text) < 100) return `${text}%`;
  if (rounding !== 'up') return `${formatNumber(100 * share, kept + 1, 'down')}%`;
  return kept + 1 < MOST_DIGITS ? formatPercent(share, kept + 2, 'up') : '100%';
}

/** A confidence level as it was asked for: `95%`, `99.9%`. */
export function formatLevel(confidence: number): string {
  return `${Number((100 * confidence).toPrecision(MOST_DIGITS))}%`;
}

/** A rung of the ladder as a fraction, `1/16`; any other capacity as a decimal. */
export function formatCapacity(q: number, digits = DEFAULT_DIGITS): string {
  const power = -Math.log2(q);
  if (!Number.isInteger(power) || power < 1) return String(Number(formatNumber(q, digits)));
  return power <= 16 ? `1/${2 ** power}` : `2^-${power}`;
}
