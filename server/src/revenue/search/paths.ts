import { range } from '../../market/bundle';
import { TIE } from '../../market/valuations/ties';
import { tidy } from '../../numerics/figure';
import { picker, type Random, shuffled } from '../../numerics/random';
import type { FeeLine } from '../formats/linear-fees';
import { allowsShortcuts, type JointPrior, type Prior, prohibitivePrice } from '../priors';
import { bestBinnedPrice, bestPrice, type Takers } from '../thresholds';
import { PathSales } from './path-sales';

/** Sampled profiles, as each buyer's type on each path. One path is the whole market when nothing is random. */
export function drawPaths(joint: JointPrior, wanted: number, random: Random): number[][] {
  const { priorOf, priors } = joint;
  const count = priors.every(prior => prior.types.length === 1) ? 1 : Math.ceil(wanted);
  const pickers = new Map(priors.map(prior => [prior, picker(prior.probabilities)]));
  return priorOf.map(prior =>
    // Drawn types are equally likely and evenly spread, and a shuffle keeps them so.
    allowsShortcuts(joint) && !prior.exact && count === prior.types.length
      ? shuffled(range(count), random)
      : range(count).map(() => pickers.get(prior)!(random)),
  );
}

export function costOfPath({ priorOf, m }: JointPrior): number {
  return priorOf.reduce((total, prior) => total + prior.queryCost + m + 100, 0);
}

/** What is lost by selling an item now, as a share of its worth to later buyers: nothing for the last of them. */
export function continuationWeight(buyer: number, buyers: number): number {
  return buyers === 1 ? 0 : (1 - buyer / (buyers - 1)) ** 0.25;
}

const TYPES_FOR_MEAN_SURPLUS = 128;
/** Beyond this many pairs of a buyer and an item, fees are flat. */
const MOST_WEIGHTS = 1e6;

/** Each item's mean surplus when it stands alone, which is how a fee that depends on the items is spread over them. */
function meanSurplusOf({ singles, probabilities }: Prior, prices: Float64Array, classes: number[][]): Float64Array {
  const meanSurplus = new Float64Array(prices.length);
  const stride = Math.ceil(probabilities.length / TYPES_FOR_MEAN_SURPLUS) | 1;
  for (const items of classes) {
    let total = 0;
    for (let type = 0; type < probabilities.length; type += stride) {
      for (const item of items)
        total += probabilities[type] * Math.max(0, singles[type * prices.length + item] - prices[item]);
    }
    for (const item of items) meanSurplus[item] = total / items.length;
  }
  return meanSurplus;
}

export interface FeePolicy {
  /** What each item is worth if it is kept for later buyers. */
  continuationValue: Float64Array;
  classes: number[][];
  /** Where known, exactly the buyers to let in. */
  admitted?: boolean[];
}

/** Restates takers of a flat fee as takers of a rate for each unit of size. False when every size is 0. */
function writePerUnit(flat: Takers, sizes: Float64Array, into: Takers & { weights: Float64Array }): boolean {
  let largest = 0;
  for (let path = 0; path < sizes.length; path++) if (sizes[path] > largest) largest = sizes[path];
  const least = 1e-6 * largest;
  for (let path = 0; path < sizes.length; path++) {
    const size = (into.weights[path] = Math.max(sizes[path], least));
    into.limits[path] = flat.limits[path] / size;
    into.wholes[path] = flat.wholes[path] / size;
    into.bonuses[path] = flat.bonuses[path] / size;
  }
  return least > 0;
}

/**
 * Runs the sale on all paths at once. With a policy, each buyer in turn gets the fee that does best on the paths:
 * a flat one, or one in proportion to the mean surplus on the items left.
 */
export function runPaths(
  joint: JointPrior,
  paths: number[][],
  prices: Float64Array,
  policy?: FeePolicy,
): { revenue: number; fees: FeeLine[] } {
  const { priorOf, priors, m } = joint;
  const count = paths[0].length;
  const sales = new PathSales(joint, prices, count);
  const { utilities, payments, wholes } = sales;
  const spread = policy && priorOf.length * m <= MOST_WEIGHTS && count > 1;
  const meanSurpluses = new Map(
    spread ? priors.map(prior => [prior, meanSurplusOf(prior, prices, policy.classes)]) : [],
  );
  const priceFor = allowsShortcuts(joint) ? bestBinnedPrice : bestPrice;
  const [bonuses, sizes, asked] = range(3).map(() => new Float64Array(count));
  const flatTakers = { limits: utilities, weights: new Float64Array(count).fill(1), wholes, bonuses };
  const slopedTakers = { limits: sizes.slice(), weights: sizes.slice(), wholes: sizes.slice(), bonuses: sizes.slice() };

  /** Also writes the fee on each path to `asked`. */
  const bestFee = (prior: Prior, buyer: number, { admitted, continuationValue }: FeePolicy): FeeLine => {
    const tolerance = TIE * prior.meanWhole;
    const weight = admitted ? 0 : continuationWeight(buyer, priorOf.length);
    for (let path = 0; path < count; path++)
      bonuses[path] = payments[path] - weight * sales.totalChosen(path, continuationValue);
    const flat = admitted?.[buyer] === false ? { price: Infinity, gain: 0 } : priceFor(flatTakers, tolerance);
    const meanSurplus = meanSurpluses.get(prior);
    if (meanSurplus) sales.writeTotalsLeft(meanSurplus, sizes);
    const sloped = meanSurplus && writePerUnit(flatTakers, sizes, slopedTakers) && priceFor(slopedTakers, tolerance);
    if (sloped && sloped.gain > flat.gain + tolerance) {
      for (let path = 0; path < count; path++) asked[path] = sizes[path] * sloped.price;
      return { base: 0, rate: sloped.price, meanSurplus };
    }
    asked.fill(flat.price);
    return { base: tidy(Math.min(flat.price, prohibitivePrice(joint))), rate: 0 };
  };

  const fees: FeeLine[] = [];
  priorOf.forEach((prior, buyer) => {
    sales.choose(prior, paths[buyer]);
    if (policy) fees.push(bestFee(prior, buyer, policy));
    sales.sell(asked);
  });
  return { revenue: sales.revenue / count, fees };
}
