import type { Note } from '../market/notes';
import type { Options } from '../market/options';
import type { Outcome } from '../market/outcomes';
import { byClass } from '../market/symmetry/classes';
import { type Figure, marginOf } from '../numerics/figure';
import type { Intervals } from '../sale/intervals';
import type { TypeSpace } from '../sale/type-space';
import type { CertifiedAt } from './guarantee';

/** Prices that are expectations. `errors` holds the half-width of each interval when they were sampled. */
export interface MeanPrices {
  prices: Float64Array;
  errors?: Float64Array;
}

/** Without `prices` when the pricing cannot be built; `notes` then says why. */
export interface Proposal extends Partial<MeanPrices> {
  /** False when the prices depend on samples. */
  exact?: boolean;
  notes?: Note[];
  /** Given when a theorem covers these prices. */
  certified?: CertifiedAt;
  /** Given by the search for the highest worst case: what it knows that no prices can pass, or infinity. */
  ceiling?: number;
}

/** Reads the class means that start at `offset` back into prices. A price moves by at most `sensitivity` times a value. */
export function meanPrices(space: TypeSpace, intervals: Intervals, offset: number, sensitivity: number): MeanPrices {
  const figures = space.itemClasses().map((_, position) => intervals.figure({ at: offset + position, sensitivity }));
  const perItem = (amountOf: (figure: Figure) => number): Float64Array =>
    byClass(space.itemClasses(), space.itemCount, (_, position) => amountOf(figures[position]));
  const prices = perItem(figure => figure.value);
  return figures.every(figure => figure.exact) ? { prices } : { prices, errors: perItem(marginOf) };
}

/** For additive buyers, each item's expected highest value: its share of the optimum, and its dual on every rung. */
export function expectedHighestValues(space: TypeSpace, options: Options): Float64Array | undefined {
  const marginals = options.method === 'sample' ? undefined : space.marginals();
  const counts = space.cohorts.map(cohort => cohort.members.length);
  return marginals && Float64Array.from(marginals, distributions => expectedHighest(distributions, counts));
}

/** Integrates the chance that someone's value is above x, from the top down and in logarithms, to keep rare values. */
function expectedHighest(distributions: Outcome<number>[][], counts: number[]): number {
  const outcomes = distributions
    .flatMap((list, cohort) =>
      list.map(({ value, probability }, at) => ({ value, probability, cohort, lowest: at === 0 })),
    )
    .sort((a, b) => b.value - a.value);
  const above = counts.map(() => 0);
  let logNobody = 0;
  let mean = 0;
  for (const [at, { value, probability, cohort, lowest }] of outcomes.entries()) {
    if (lowest || above[cohort] + probability >= 1) return mean + value;
    logNobody += counts[cohort] * Math.log1p(-probability / (1 - above[cohort]));
    above[cohort] += probability;
    mean -= (value - outcomes[at + 1].value) * Math.expm1(logNobody);
  }
  return mean;
}
