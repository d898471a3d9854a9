import { tidy } from '../../numerics/figure';
import { descendingOrder } from '../thresholds';

/** Identical buyers' values for one thing, by type. */
export interface Bidders {
  copies: number;
  values: ArrayLike<number>;
  probabilities: ArrayLike<number>;
}

/** Some of a prior's types, with their total probability. */
export interface TypeMass {
  prior: number;
  copies: number;
  probability: number;
}

/** Types that share an ironed virtual value, highest value first. */
export interface Interval extends TypeMass {
  types: number[];
  lowestValue: number;
  /** What the interval adds to the revenue curve. Its slope is the virtual value. */
  rise: number;
}

export const virtualValue = ({ rise, probability }: Interval): number => rise / probability;

/** Virtual values are equal within this share of a value, so that the unit of money decides nothing. */
const MARGIN = 1e-12;

/** The concave hull of one buyer's revenue curve. */
export function ironedIntervals({ copies, values, probabilities }: Bidders, prior = 0): Interval[] {
  const hull: Interval[] = [];
  let above = 0;
  let lastValue = 0;
  for (const type of descendingOrder(values)) {
    const [lowestValue, probability] = [values[type], probabilities[type]];
    const rise = lowestValue * probability - (lastValue - lowestValue) * above;
    let interval: Interval = { prior, copies, probability, rise, lowestValue, types: [type] };
    while (hull.length > 0 && virtualValue(hull[hull.length - 1]) <= virtualValue(interval) + MARGIN * lowestValue) {
      const before = hull.pop() as Interval;
      for (const member of interval.types) before.types.push(member);
      before.probability += interval.probability;
      before.rise += interval.rise;
      before.lowestValue = lowestValue;
      interval = before;
    }
    hull.push(interval);
    above += probability;
    lastValue = lowestValue;
  }
  return hull;
}

/** `spread` is how far its highest virtual value lies above its mean one. */
export function isServed(interval: Interval, { values }: Bidders, spread = 0): boolean {
  return virtualValue(interval) + spread > MARGIN * values[interval.types[0]];
}

/** The intervals with a positive virtual value, highest first. A tie goes to the earlier prior. */
export function servedIntervals(bidders: Bidders[]): Interval[] {
  return bidders
    .flatMap(ironedIntervals)
    .filter(interval => isServed(interval, bidders[interval.prior]))
    .map(interval => ({ interval, rank: tidy(virtualValue(interval)) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ interval }) => interval);
}
