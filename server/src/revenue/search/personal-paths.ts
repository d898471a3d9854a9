import { maximise } from '../../compute/search';
import { allItems } from '../../model/bundle';
import { pickItem, type PersonalPrices } from '../mechanisms/rspm';
import { typicalValue, type Population, type Prior } from '../priors';
import { tidy } from '../thresholds';
import type { Stage, Workshop } from '../workshop';
import { SEARCH_STEPS } from './anonymous';
import { drawPaths, patienceOf } from './paths';
import { byClass, valuesFor } from './starts';

const EVALUATIONS = 200;
const MOST_LEVELS = 6;
const MOST_PATHS = 2048;

function revenueOn({ priorOf, m }: Population, paths: number[][], prices: PersonalPrices): number {
  let revenue = 0;
  for (let path = 0; path < paths[0].length; path++) {
    const left = allItems(m);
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
  const types = allItems(all.length)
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
 * For markets with too many sets to follow. A few dials set all prices: how likely each kind of buyer is to find an
 * item worth its price, how that changes along the queue, and a reserve in proportion to `keeping`.
 */
export function searchOnPaths(
  workshop: Workshop,
  classes: number[][],
  keeping: Float64Array,
  starts: PersonalPrices[],
  stage: Stage,
): PersonalPrices {
  const { wide } = workshop;
  const { m, priors, priorOf } = wide;
  const cost = priorOf.length * (2 * m + 30);
  const paths = drawPaths(wide, Math.min(MOST_PATHS, 4 + SEARCH_STEPS / (EVALUATIONS * cost)), stage.random);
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
      const patience = patienceOf(buyer, priorOf.length);
      const chance = (4 * m * priorOf.length) ** -(point[2 + level] * (1 - point[0] * (1 - patience)));
      return byClass(classes, m, ([item]) =>
        priceFor(tails.get(item)!, chance, 1.5 * point[1] * patience * keeping[item]),
      );
    });

  const tolerance = 1e-10 * typicalValue(wide);
  const found = maximise({
    upper: new Array<number>(2 + levels).fill(1),
    starts: [0.1, 0.25, 0.4, 0.55, 0.7].map(level => [0.2, 0.5, ...new Array<number>(levels).fill(level)]),
    score: point => revenueOn(wide, paths, pricesAt(point)),
    evaluations: Math.min(
      2 * EVALUATIONS,
      SEARCH_STEPS / (cost * paths[0].length + 50 * priorOf.length * classes.length),
    ),
    tolerance,
    ...stage,
  });
  workshop.hurried ||= found.cutShort;
  const scored = [pricesAt(found.point), ...starts].map(prices => ({
    prices,
    revenue: revenueOn(wide, paths, prices),
  }));
  return scored.reduce((best, other) => (other.revenue > best.revenue + tolerance ? other : best)).prices;
}
