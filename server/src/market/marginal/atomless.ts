// Distributions without atoms: a family's own, and those that scaling, shifting, conditioning and comparing make.

import { integrate } from '../../numerics/quadrature';
import type { Law } from '../distributions/distribution';

/** Its functions take any x. */
export interface Atomless extends Law {
  /** The ends of the support, which may be infinite. */
  low: number;
  high: number;
  /** The points between them where the density may jump. */
  kinks: number[];
  /** How many families' distribution functions one call evaluates. */
  size: number;
}

/** The absolute error of a chance that is a difference of others. No integral of it can be more accurate. */
const ROUNDING = 1e-13;
/** A difference may lose this factor of its accuracy before an integral takes its place. */
const MOST_CANCELLATION = 1e3;

/** Extends a law that is given only on its support. */
export function atomless(law: Law, low: number, high: number, kinks: number[] = [], size = 1): Atomless {
  const chance = (amount: number): number => Math.max(0, Math.min(1, amount));
  let excessAtLow: number | undefined;
  return {
    low,
    high,
    kinks: [...new Set(kinks)].filter(x => low < x && x < high).sort((a, b) => a - b),
    size,
    above: x => (x <= low ? 1 : x >= high ? 0 : chance(law.above(x))),
    below: x => (x <= low ? 0 : x >= high ? 1 : chance(law.below(x))),
    excess: x => (x <= low ? low - x + (excessAtLow ??= law.excess(low)) : x >= high ? 0 : Math.max(0, law.excess(x))),
  };
}

function area(above: Law['above'], kinks: number[], from: number, to: number, slack: number): number {
  if (to === Infinity) return Infinity;
  const inner = kinks.filter(x => from < x && x < to).sort((a, b) => a - b);
  return from < to ? integrate(above, [from, ...inner, to], slack) : 0;
}

/** V·factor + shift, for a factor other than 0. */
export function affine(inner: Atomless, factor: number, shift: number): Atomless {
  const forth = (x: number): number => x * factor + shift;
  const back = (x: number): number => (x - shift) / factor;
  const [low, high] = (factor > 0 ? [inner.low, inner.high] : [inner.high, inner.low]).map(forth);
  const [upper, lower] = factor > 0 ? [inner.above, inner.below] : [inner.below, inner.above];
  const law: Law = {
    above: x => upper(back(x)),
    below: x => lower(back(x)),
    excess: x =>
      factor > 0
        ? factor * inner.excess(back(x))
        : -factor * area(y => inner.below(-y), mirrored, -back(x), -inner.low, ROUNDING * (back(x) - inner.low)),
  };
  const mirrored = inner.kinks.map(x => -x);
  return atomless(law, low, high, inner.kinks.map(forth), inner.size);
}

/** V given that it is above `low`, which must be possible. */
export function givenAbove(inner: Atomless, low: number): Atomless {
  if (low <= inner.low) return inner;
  const [mass, lost] = [inner.above(low), inner.below(low)];
  const law: Law = {
    above: x => inner.above(x) / mass,
    below: x => (lost < mass ? inner.below(x) - lost : mass - inner.above(x)) / mass,
    excess: x => inner.excess(x) / mass,
  };
  return atomless(law, low, inner.high, inner.kinks, inner.size);
}

/** V given that it is below `high`, which must be possible. */
export function givenBelow(inner: Atomless, high: number): Atomless {
  if (high >= inner.high) return inner;
  const [mass, lost] = [inner.below(high), inner.above(high)];
  const between = (x: number): number => (lost < mass ? inner.above(x) - lost : mass - inner.below(x));
  let beyond: number | undefined;
  const excess = (x: number): number => {
    const whole = inner.excess(x);
    const capped = whole - (beyond ??= inner.excess(high));
    return whole <= MOST_CANCELLATION * (capped + Math.abs(x) * inner.above(x))
      ? capped - (high - x) * lost
      : area(between, inner.kinks, x, high, ROUNDING * (high - x) * Math.min(lost, mass));
  };
  const law: Law = { above: x => between(x) / mass, below: x => inner.below(x) / mass, excess: x => excess(x) / mass };
  return atomless(law, inner.low, high, inner.kinks, inner.size);
}

function kinksOf(a: Atomless, b: Atomless): number[] {
  return [a, b].flatMap(({ low, high, kinks }) => [low, ...kinks, high]);
}

/** E (min(A, B) − x)⁺, given the excess of each over x. */
function commonExcess(a: Atomless, b: Atomless, x: number, ofA: number, ofB: number): number {
  if (ofA === 0 || ofB === 0) return 0;
  const above = (y: number): number => a.above(y) * b.above(y);
  const high = Math.min(a.high, b.high);
  let reach = Math.min(ofA / a.above(x), ofB / b.above(x), high - x);
  const slack = high < Infinity ? ROUNDING * Math.min(reach, Math.abs(x)) : 0;
  // What lies beyond y is at most one's chance of passing y times the other's excess.
  const isNegligible = (y: number, beside: number): boolean => a.above(y) * ofB <= beside || b.above(y) * ofA <= beside;
  for (let least = 0; x + reach < high; reach *= 2) {
    least = Math.max(least, reach * above(x + reach));
    if (isNegligible(x + reach, ROUNDING * least)) break;
  }
  return area(above, kinksOf(a, b), x, Math.min(high, x + reach), slack);
}

/** The lesser of two independent draws. */
export function lesser(a: Atomless, b: Atomless): Atomless {
  const law: Law = {
    above: x => a.above(x) * b.above(x),
    below: x => b.below(x) + b.above(x) * a.below(x),
    excess: x => commonExcess(a, b, x, a.excess(x), b.excess(x)),
  };
  return atomless(law, Math.min(a.low, b.low), Math.min(a.high, b.high), kinksOf(a, b), a.size + 2 * b.size);
}

/** The greater of two independent draws. */
export function greater(a: Atomless, b: Atomless): Atomless {
  const law: Law = {
    above: x => b.above(x) + b.below(x) * a.above(x),
    below: x => a.below(x) * b.below(x),
    excess(x) {
      const [ofA, ofB] = [a.excess(x), b.excess(x)];
      return ofA + ofB < Infinity ? ofA + ofB - commonExcess(a, b, x, ofA, ofB) : Infinity;
    },
  };
  return atomless(law, Math.max(a.low, b.low), Math.max(a.high, b.high), kinksOf(a, b), a.size + 2 * b.size);
}
