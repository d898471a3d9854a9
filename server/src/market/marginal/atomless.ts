// Distributions without atoms: a family's own, and those that scaling, shifting, rising functions, conditioning and
// comparing make.

import { integrate } from '../../numerics/quadrature';
import type { Law } from '../distributions/distribution';

/** Its functions take any x. */
export interface Atomless extends Law {
  /** The ends of the support, which may be infinite. */
  low: number;
  high: number;
  /** The points between them where the density may jump. */
  kinks: number[];
  /** About how many families' distribution functions a chance evaluates, and how many an excess does. */
  size: number;
  excessSize: number;
}

type Shape = Omit<Atomless, keyof Law>;

/** The usual evaluations in an integral. */
const INTEGRAL_SIZE = 300;

/** The absolute error of a chance that is a difference of others. No integral of it can be more accurate. */
const ROUNDING = 1e-13;
/** A difference may lose this factor of its accuracy before an integral takes its place. */
const MOST_CANCELLATION = 1e3;

/** Extends a law that is given only on its support. */
export function atomless(law: Law, { low, high, kinks, size, excessSize }: Shape): Atomless {
  const chance = (amount: number): number => Math.max(0, Math.min(1, amount));
  let excessAtLow: number | undefined;
  return {
    low,
    high,
    kinks: [...new Set(kinks)].filter(x => low < x && x < high).sort((a, b) => a - b),
    size,
    excessSize,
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

/** A tail has faded where its chance times its distance is this share of the most that it has been. */
const FADED = 1e-15;

/** A slower tail may have a part of its mean beyond floating point. It falls as x^−1.17 or so. */
const MOST_POINTS = 110;

/** Points from x on, at distances that grow eightfold, up to where the tail has faded or the numbers end. */
function pointsAlong(above: Law['above'], x: number): number[] {
  const chance = above(x);
  let reach = Math.abs(x) || 1;
  while (above(x + reach) < chance / 2) reach /= 2;
  const points = [x];
  for (let most = 0; x + reach < Infinity; reach *= 8) {
    const part = reach * above(x + reach);
    most = Math.max(most, part);
    points.push(x + reach);
    if (part <= FADED * most) break;
  }
  return points;
}

/** The excess as an integral of `above`. It counts as infinite for a tail that fades too slowly to be integrated. */
function excessByIntegral(above: Law['above'], kinks: number[], low: number, high: number): Law['excess'] {
  if (high < Infinity) return x => area(above, kinks, x, high, ROUNDING * (high - x));
  let fades: boolean | undefined;
  return x => {
    if (!(fades ??= pointsAlong(above, low > -Infinity ? low : 0).length <= MOST_POINTS)) return Infinity;
    const points = pointsAlong(above, x);
    return area(above, [...kinks, ...points], x, points[points.length - 1], ROUNDING * Math.abs(x) * above(x));
  };
}

/** f(V), for a rising function `forth` whose inverse is `back`. */
export function mapped(inner: Atomless, forth: (x: number) => number, back: (x: number) => number): Atomless {
  const [low, high, kinks] = [forth(inner.low), forth(inner.high), inner.kinks.map(forth)];
  const above = (x: number): number => inner.above(back(x));
  const law: Law = { above, below: x => inner.below(back(x)), excess: excessByIntegral(above, kinks, low, high) };
  return atomless(law, { low, high, kinks, size: inner.size, excessSize: 2 * INTEGRAL_SIZE * inner.size });
}

/** V·factor + shift, for a factor other than 0. */
export function affine(inner: Atomless, factor: number, shift: number): Atomless {
  const forth = (x: number): number => x * factor + shift;
  const back = (x: number): number => (x - shift) / factor;
  const [low, high] = (factor > 0 ? [inner.low, inner.high] : [inner.high, inner.low]).map(forth);
  const mirrored = inner.kinks.map(x => -x);
  const mirroredExcess = excessByIntegral(y => inner.below(-y), mirrored, -inner.high, -inner.low);
  const [upper, lower] = factor > 0 ? [inner.above, inner.below] : [inner.below, inner.above];
  const law: Law = {
    above: x => upper(back(x)),
    below: x => lower(back(x)),
    excess: x => (factor > 0 ? factor * inner.excess(back(x)) : -factor * mirroredExcess(-back(x))),
  };
  const excessSize = factor > 0 ? inner.excessSize : INTEGRAL_SIZE * inner.size;
  return atomless(law, { low, high, kinks: inner.kinks.map(forth), size: inner.size, excessSize });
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
  return atomless(law, { ...inner, low });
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
  // Few excesses need the integral.
  return atomless(law, { ...inner, high, excessSize: inner.excessSize + (INTEGRAL_SIZE / 10) * inner.size });
}

function kinksOf(a: Atomless, b: Atomless): number[] {
  return [a, b].flatMap(({ low, high, kinks }) => [low, ...kinks, high]);
}

function shapeOfPair(a: Atomless, b: Atomless, pick: typeof Math.min): Shape {
  return {
    low: pick(a.low, b.low),
    high: pick(a.high, b.high),
    kinks: kinksOf(a, b),
    size: a.size + 2 * b.size,
    excessSize: a.excessSize + b.excessSize + INTEGRAL_SIZE * (a.size + b.size),
  };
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
  return atomless(law, shapeOfPair(a, b, Math.min));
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
  return atomless(law, shapeOfPair(a, b, Math.max));
}
