import { bitCount, totalOver } from '../bundle';
import type { Bundle } from '../expression';
import type { Valuation } from './valuation';

/** Utilities, values and fees are equal when they differ by at most this share of v(M). */
export const TIE = 1e-9;

export interface Purchase {
  bundle: Bundle;
  value: number;
  utility: number;
}

export function purchase(valuation: Valuation, bundle: Bundle, prices: Float64Array): Purchase {
  const value = bundle.length === 0 ? 0 : valuation.value(bundle);
  return { bundle, value, utility: value - totalOver(bundle, prices) };
}

/**
 * The sale's tie rule. Of the options within `tolerance` of the best utility, a buyer keeps those within it of the best
 * value, and takes the first of these under `precedes`. One object serves many choices, as it sits in inner loops.
 */
export class TieRule<Option> {
  /** An option with less utility than this is out of the running, and need not be offered. */
  least = -Infinity;
  private tolerance = 0;
  private count = 0;
  private readonly options: Option[] = [];
  private readonly values: number[] = [];
  private readonly utilities: number[] = [];

  constructor(private readonly precedes: (a: Option, b: Option) => boolean) {}

  /** Begins a choice. Buying `nothing` is always an option. */
  start(nothing: Option, tolerance: number): void {
    this.tolerance = tolerance;
    this.least = -Infinity;
    this.count = 0;
    this.offer(nothing, 0, 0);
  }

  offer(option: Option, value: number, utility: number): void {
    const least = utility - this.tolerance;
    if (least > this.least + this.tolerance) this.count = 0;
    if (least > this.least) this.least = least;
    this.options[this.count] = option;
    this.values[this.count] = value;
    this.utilities[this.count++] = utility;
  }

  winner(): Option {
    const { options, values, utilities, count, least } = this;
    if (count === 1) return options[0];
    let bestValue = 0;
    for (let at = 0; at < count; at++) if (utilities[at] >= least && values[at] > bestValue) bestValue = values[at];
    let best = -1;
    for (let at = 0; at < count; at++) {
      if (utilities[at] < least || values[at] < bestValue - this.tolerance) continue;
      if (best < 0 || this.precedes(options[at], options[best])) best = at;
    }
    return options[best];
  }
}

/** Fewer items first, then the bundle with the earliest item in which the two differ. */
function bundlePrecedes(a: Bundle, b: Bundle): boolean {
  if (a.length !== b.length) return a.length < b.length;
  const position = a.findIndex((item, at) => item !== b[at]);
  return position >= 0 && a[position] < b[position];
}

/** The same order on bit masks. */
export function maskPrecedes(a: number, b: number): boolean {
  const difference = a ^ b;
  const extra = bitCount(a) - bitCount(b);
  return extra < 0 || (extra === 0 && (a & difference & -difference) !== 0);
}

/** The sale's choice among `options` and buying nothing. */
export function preferredAmong(options: Purchase[], tolerance: number): Bundle {
  const rule = new TieRule(bundlePrecedes);
  rule.start([], tolerance);
  for (const { bundle, value, utility } of options) if (utility >= rule.least) rule.offer(bundle, value, utility);
  return rule.winner();
}

/** Sorts different purchases by the same rule, the preferred one first. */
export function preferredFirst(options: Purchase[], tolerance: number): Purchase[] {
  const beyondTie = (difference: number): number => (Math.abs(difference) > tolerance ? difference : 0);
  return options.sort(
    (a, b) =>
      beyondTie(b.utility - a.utility) || beyondTie(b.value - a.value) || (bundlePrecedes(a.bundle, b.bundle) ? -1 : 1),
  );
}

/** A buyer whose surplus ties with the entry fee pays it. `top` is its v(M). */
export function refusesFee(surplus: number, fee: number, top: number): boolean {
  return fee > 0 && surplus < fee - TIE * top;
}
