import { range } from '../../market/bundle';
import { provedSubadditive } from '../../market/market';
import type { Run } from '../../market/run';
import { byClass, classMeans } from '../../market/symmetry/classes';
import { singletonsOf, topValue } from '../../market/valuations/tables';
import { randomStream } from '../../numerics/random';
import { maximise } from '../../numerics/search';
import type { TypeSpace } from '../../sale/type-space';

export interface SearchContext {
  /** The prices that the search starts from, and must not fall below. */
  rivals: Float64Array[];
  /** The size of the scores. */
  scale: number;
  deadline: number;
}

export interface FoundPrices {
  prices: Float64Array;
  /** The time limit ended the search. */
  cutShort: boolean;
}

export interface PriceSearch extends Omit<SearchContext, 'rivals'> {
  name: string;
  starts: Float64Array[];
  /** When the result cannot reach `toBeat`, any lower number will do. */
  score(prices: Float64Array, toBeat: number): number;
  /** No prices score more. */
  most?: number;
  /** A rough cost of one score, and what all of them together may cost. */
  stepsEach: number;
  steps: number;
}

/** A gain below this share of the optimum is within a search's own error. */
const WORTH_UNEQUAL = 1e-7;
const MULTIPLES = [1, 1.25, 0.75, 1.6, 0.5];

/** For each item, a price that nobody would pay. */
function prohibitivePrices(space: TypeSpace, seed: number): number[] {
  const highest = new Array<number>(space.itemCount).fill(0);
  const subadditive = provedSubadditive(space.market);
  space.cohorts.forEach((_, cohort) => {
    const random = randomStream(seed, 'ceilings', cohort);
    const valuations =
      space.fewTypesOf(cohort)?.map(type => type.valuation) ?? range(50).map(() => space.draw(cohort, random));
    for (const valuation of valuations) {
      const values = subadditive ? singletonsOf(valuation) : [];
      valuation.items.forEach(
        (item, at) => (highest[item] = Math.max(highest[item], 1.02 * (values[at] ?? topValue(valuation)))),
      );
    }
  });
  return highest;
}

function evaluationsOf({ steps, stepsEach }: PriceSearch, dimensions: number): number {
  return Math.min(steps / stepsEach, 2500 * (dimensions + 1) ** 1.5);
}

/** The best prices found, starting from `starts` and their multiples. Identical items get one price if that does as well. */
export function searchPrices(space: TypeSpace, run: Run, search: PriceSearch): FoundPrices {
  if (search.scale === 0) return { prices: search.starts[0], cutShort: false };
  const { itemCount } = space;
  const evaluations = evaluationsOf(search, itemCount);
  // Interchangeable items can gain from different prices, but only a long search can afford to look.
  if (evaluations < 150 * itemCount) return searchByClass(space, run, search, space.itemClasses(), evaluations);
  const classes = space.identicalItems();
  const singles = range(itemCount).map(item => [item]);
  const found = searchByClass(space, run, search, singles, evaluations);
  if (classes.length === itemCount) return found;
  const again = { ...search, starts: [found.prices, ...search.starts] };
  const level = searchByClass(space, run, again, classes, evaluationsOf(search, classes.length) / 8);
  const gain = search.score(found.prices, -Infinity) - search.score(level.prices, -Infinity);
  return gain > WORTH_UNEQUAL * search.scale ? found : { ...level, cutShort: found.cutShort };
}

function searchByClass(
  space: TypeSpace,
  run: Run,
  search: PriceSearch,
  classes: number[][],
  evaluations: number,
): FoundPrices {
  const { itemCount } = space;
  const starts = MULTIPLES.flatMap(multiple => search.starts.map(start => classMeans(classes, start, multiple)));
  const tops = classMeans(classes, prohibitivePrices(space, run.options.seed), 1);

  // A coordinate is linear up to the starts' prices and logarithmic above, so a rare huge value does not dwarf them.
  const knees = tops.map((top, at) => Math.max(top * 1e-12, ...starts.map(start => start[at])) || 1);
  const ranges = tops.map((top, at) => Math.log1p(Math.max(top / knees[at], 0.1)));
  const pricesAt = (point: Float64Array): Float64Array =>
    byClass(classes, itemCount, (_, at) => (tops[at] === 0 ? 0 : knees[at] * Math.expm1(point[at] * ranges[at])));

  const { point, cutShort } = maximise({
    upper: classes.map(() => 1),
    starts: starts
      .slice(0, Math.max(search.starts.length, evaluations / 2))
      .map(start => start.map((price, at) => Math.log1p(price / knees[at]) / ranges[at])),
    score: (candidate, toBeat) => search.score(pricesAt(candidate), toBeat),
    tolerance: 1e-11 * search.scale,
    most: search.most,
    evaluations,
    random: randomStream(run.options.seed, search.name),
    deadline: search.deadline,
    progress: done => run.progress(`Searching for the ${search.name} prices`, done),
  });
  return { prices: pricesAt(point), cutShort };
}
