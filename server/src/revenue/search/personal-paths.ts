import { range } from '../../market/bundle';
import { byClass } from '../../market/symmetry/classes';
import { ALLOWANCES } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import { maximise } from '../../numerics/search';
import type { Phase, RevenueContext } from '../context';
import { type PersonalPrices, pickItem } from '../formats/rspm';
import { type JointPrior, type Prior, typicalValue } from '../priors';
import { continuationWeight, drawPaths } from './paths';
import { valuesFor } from './starts';

const EVALUATIONS = 200;
/** With sampled additive buyers, more than these only fit the noise of the paths. */
const SEPARABLE_EVALUATIONS = 100;
const MOST_LEVELS = 6;
const MOST_PATHS = 2048;

function revenueOn({ priorOf, m }: JointPrior, paths: number[][], prices: PersonalPrices): number {
  let revenue = 0;
  for (let path = 0; path < paths[0].length; path++) {
    const left = range(m);
    priorOf.forEach(({ singles, wholes }, buyer) => {
      const type = paths[buyer][path];
      const item = pickItem(singles, type * m, wholes[type], prices[buyer], left);
      if (item < 0) return;
      revenue += prices[buyer][item];
      left.splice(left.indexOf(item), 1);
    });
  }
  return revenue / paths[0].length;
}

/** A prior's positive values for an item, ascending, each with the chance of a value at least as high. */
interface Tail {
  values: number[];
  chances: number[];
}

function tailOf(prior: Prior, item: number): Tail {
  const all = valuesFor(prior, item);
  const types = range(all.length)
    .filter(type => all[type] > 0)
    .sort((a, b) => all[b] - all[a]);
  let chance = 0;
  const chances = types.map(type => (chance += prior.probabilities[type]));
  return { values: types.map(type => tidy(all[type])).reverse(), chances: chances.reverse() };
}

/** The highest value that is reached with at least this chance, raised to the next value if it is below `least`. */
function priceFor({ values, chances }: Tail, chance: number, least: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < least || chances[middle + 1] >= chance) low = middle + 1;
    else high = middle;
  }
  return values[low] ?? Infinity;
}

/**
 * For markets with too many sets to enumerate. A few coordinates set all prices: how likely each kind of buyer is to find an
 * item worth its price, how that changes along the queue, and a reserve in proportion to `continuationValue`.
 */
export function searchOnPaths(
  context: RevenueContext,
  classes: number[][],
  continuationValue: Float64Array,
  starts: PersonalPrices[],
  stage: Phase,
): PersonalPrices {
  const { searchPrior } = context;
  const { m, priors, priorOf } = searchPrior;
  const cost = priorOf.length * (2 * m + 30);
  const pathCount = Math.min(MOST_PATHS, 4 + ALLOWANCES.revenue.search / (EVALUATIONS * cost));
  const paths = drawPaths(searchPrior, pathCount, stage.random);
  const levels = Math.min(MOST_LEVELS, priors.length);
  const kinds = new Map(
    priors.map((prior, index) => [
      prior,
      { level: index % levels, tails: new Map(classes.map(([item]) => [item, tailOf(prior, item)])) },
    ]),
  );
  const pricesAt = (point: ArrayLike<number>): PersonalPrices =>
    priorOf.map((prior, buyer) => {
      const { level, tails } = kinds.get(prior)!;
      const weight = continuationWeight(buyer, priorOf.length);
      const chance = (4 * m * priorOf.length) ** -(point[2 + level] * (1 - point[0] * (1 - weight)));
      return byClass(classes, m, ([item]) =>
        priceFor(tails.get(item)!, chance, 1.5 * point[1] * weight * continuationValue[item]),
      );
    });

  const tolerance = 1e-10 * typicalValue(searchPrior);
  const affordable = ALLOWANCES.revenue.search / (cost * paths[0].length + 50 * priorOf.length * classes.length);
  const found = maximise({
    upper: new Array<number>(2 + levels).fill(1),
    starts: [0.1, 0.25, 0.4, 0.55, 0.7].map(level => [0.2, 0.5, ...new Array<number>(levels).fill(level)]),
    score: point => revenueOn(searchPrior, paths, pricesAt(point)),
    evaluations: Math.min(context.isSeparable ? SEPARABLE_EVALUATIONS : 2 * EVALUATIONS, affordable),
    tolerance,
    ...stage,
  });
  context.timedOut ||= found.cutShort;
  const scored = [pricesAt(found.point), ...starts].map(prices => ({
    prices,
    revenue: revenueOn(searchPrior, paths, prices),
  }));
  return scored.reduce((best, other) => (other.revenue > best.revenue + tolerance ? other : best)).prices;
}
