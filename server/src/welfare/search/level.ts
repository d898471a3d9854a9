import { totalOver } from '../../market/bundle';
import type { WorkBudget } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import type { TypeSpace } from '../../sale/type-space';
import { gapsAlong, type GapSearch, within, withPrice } from './break-points';

/** Samples flatter the prices that were fitted to them, so there a gain must pass this share of the score to count. */
const SAMPLED_GAIN = 0.005;

/** Gives each class of identical items one price, where one is found that loses nothing. */
export function levelled(
  space: TypeSpace,
  start: Float64Array,
  search: GapSearch & { exact: boolean },
  budget: WorkBudget,
): Float64Array {
  const uneven = space.identicalItems().filter(items => items.some(item => start[item] !== start[items[0]]));
  if (uneven.length === 0) return start;
  const score = search.score(start, -Infinity);
  const least = score - (search.exact ? search.tolerance : SAMPLED_GAIN * Math.abs(score));
  return uneven.reduce((prices, items) => {
    const losesNothing = (price: number): boolean => {
      budget.charge(search.stepsEach);
      return !budget.isExhausted && search.score(withPrice(prices, items, price), least) >= least;
    };
    const mean = totalOver(items, prices) / items.length;
    const price =
      [tidy(mean, 6), mean, ...new Set(items.map(item => prices[item]))].find(losesNothing) ??
      (search.exact ? gapsAlong(space, prices, items, budget) : undefined)?.map(within).find(losesNothing);
    return price === undefined ? prices : withPrice(prices, items, price);
  }, start);
}
