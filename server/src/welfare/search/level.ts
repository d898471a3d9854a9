import { totalOver } from '../../market/bundle';
import type { WorkBudget } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import type { TypeSpace } from '../../sale/type-space';
import { gapsAlong, type GapSearch, within, withPrice } from './break-points';

/** Gives each class of identical items one price, where one is found that loses nothing. */
export function levelled(space: TypeSpace, start: Float64Array, search: GapSearch, budget: WorkBudget): Float64Array {
  const uneven = space.identicalItems().filter(items => items.some(item => start[item] !== start[items[0]]));
  if (uneven.length === 0) return start;
  const least = search.score(start, -Infinity) - search.tolerance;
  return uneven.reduce((prices, items) => {
    const losesNothing = (price: number): boolean => {
      budget.charge(search.stepsEach);
      return !budget.isExhausted && search.score(withPrice(prices, items, price), least) >= least;
    };
    const mean = totalOver(items, prices) / items.length;
    const price =
      [tidy(mean, 6), mean, ...new Set(items.map(item => prices[item]))].find(losesNothing) ??
      gapsAlong(space, prices, items, budget)?.map(within).find(losesNothing);
    return price === undefined ? prices : withPrice(prices, items, price);
  }, start);
}
