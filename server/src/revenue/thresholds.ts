import { range } from '../market/bundle';
import { TIE } from '../market/valuations/ties';
import { binsOf, FEWEST_BINNED, MOST_BINS } from './bins';

/** The positions of `values`, greatest first. */
export function descendingOrder(values: ArrayLike<number>): number[] {
  return range(values.length).sort((a, b) => values[b] - values[a]);
}

const binWeights = new Float64Array(MOST_BINS);
const binBonuses = new Float64Array(MOST_BINS);
const binLeast = new Float64Array(MOST_BINS);

/** The least x ≥ 0 such that the amounts above x have a total weight of at most `limit`. */
export function leastThreshold(amounts: Float64Array, weights: ArrayLike<number>, limit: number): number {
  const most = limit * (1 + TIE);
  const { binOf, count } = binsOf(amounts, weights);
  binWeights.fill(0, 0, count);
  for (let at = 0; at < amounts.length; at++) binWeights[binOf[at]] += weights[at];
  let total = 0;
  for (let bin = 0; bin < count; bin++) {
    if (total + binWeights[bin] <= most) {
      total += binWeights[bin];
      continue;
    }
    // Only the bin in which the total passes the limit has to be sorted.
    const members: number[] = [];
    for (let at = 0; at < amounts.length; at++) if (binOf[at] === bin) members.push(at);
    for (const position of members.sort((a, b) => amounts[b] - amounts[a])) {
      total += weights[position];
      if (total > most) return Math.max(0, amounts[position]);
    }
  }
  return 0;
}

/** The greatest δ such that the amount is at least δ with probability 1/2 or more. */
export function upperMedian(amounts: Float64Array, probabilities: ArrayLike<number>): number {
  return leastThreshold(amounts, probabilities, 0.5 * (1 - 2 * TIE));
}

/** The ways in which an offer may be met. Each takes it when the price is at most its limit, give or take a tie. */
export interface Takers {
  limits: Float64Array;
  weights: ArrayLike<number>;
  /** v(M) of each, the measure for ties. */
  wholes: Float64Array;
  /** What the seller gains by a sale, besides the price. */
  bonuses: Float64Array;
}

export interface PriceAndGain {
  price: number;
  gain: number;
}

/**
 * The price that maximises the weighted sum of price plus bonus over those who take it; the lowest, on a tie.
 * It is infinite when no sale is better than any. `order` has the positions by falling limit.
 */
export function bestPrice(
  { limits, weights, wholes, bonuses }: Takers,
  tolerance: number,
  order: ArrayLike<number> = descendingOrder(limits),
): PriceAndGain {
  let price = Infinity;
  let gain = 0;
  let weight = 0;
  let bonus = 0;
  for (let rank = 0; rank < order.length; rank++) {
    const position = order[rank];
    weight += weights[position];
    bonus += weights[position] * bonuses[position];
    const next = rank + 1 < order.length ? order[rank + 1] : -1;
    if (next >= 0 && limits[next] + TIE * wholes[next] >= limits[position]) continue;
    const limit = limits[position] > TIE * wholes[position] ? limits[position] : 0;
    if (weight * limit + bonus < gain - tolerance) continue;
    price = limit;
    gain = weight * limit + bonus;
  }
  return { price, gain };
}

const binWholes = new Float64Array(MOST_BINS);
const BINS = { limits: binLeast, weights: binWeights, wholes: binWholes, bonuses: binBonuses };

/**
 * `bestPrice` in linear time, for takers that are a sample: only the least limit in each bin is tried as the price.
 * Revenue is flat near its peak, so that loses far less than the sample's own error. Weights must be positive.
 */
export function bestBinnedPrice(takers: Takers, tolerance: number): PriceAndGain {
  const { limits, weights, wholes, bonuses } = takers;
  if (limits.length < FEWEST_BINNED) return bestPrice(takers, tolerance);
  const { binOf, count } = binsOf(limits, weights);
  binWeights.fill(0, 0, count);
  binBonuses.fill(0, 0, count);
  binLeast.fill(Infinity, 0, count);
  for (let at = 0; at < limits.length; at++) {
    const bin = binOf[at];
    binWeights[bin] += weights[at];
    binBonuses[bin] += weights[at] * bonuses[at];
    if (limits[at] >= binLeast[bin]) continue;
    binLeast[bin] = limits[at];
    binWholes[bin] = wholes[at];
  }
  const order: number[] = [];
  for (let bin = 0; bin < count; bin++) {
    if (binWeights[bin] === 0) continue;
    binBonuses[bin] /= binWeights[bin];
    order.push(bin);
  }
  return bestPrice(BINS, tolerance, order);
}
