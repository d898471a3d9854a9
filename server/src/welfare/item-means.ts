import type { Note } from '../market/notes';
import type { Options } from '../market/options';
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
  const markets = options.method === 'sample' ? undefined : space.itemMarkets();
  return markets && Float64Array.from(markets, ({ optimum }) => optimum);
}
