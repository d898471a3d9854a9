// The ceiling: the highest worst case of any item prices, by branch and bound over polyhedra of prices.

import { range } from '../../market/bundle';
import { TIE } from '../../market/valuations/ties';
import { WorkBudget } from '../../numerics/budget';
import { shareOfTime } from '../../numerics/clock';
import type { TypeSpace } from '../../sale/type-space';
import { exactWorstCase } from '../../sale/worst-case';
import type { Inequality } from '../../solve/polyhedron';
import { roundPrices } from './rounding';
import { ROUNDING, Search } from './search';
import { sizeOf } from './size';
import { type MarketTables, tabulate } from './tables';

export { stepsToProve } from './size';

export interface Ceiling {
  prices: Float64Array;
  /** The exact worst case of `prices`. */
  value: number;
  /** No prices have a higher worst case. It equals `value` when `proved`. */
  bound: number;
  proved: boolean;
}

/** The share of the budget that is kept for rounding the prices and checking them. */
const RESERVE = 0.05;

/** Swapping the prices of identical items changes no worst case, so those prices may as well ascend. */
function ascendingPrices(space: TypeSpace, { types }: MarketTables): Inequality[] {
  const scale = types.reduce((least, { top }) => (top > 0 ? Math.min(least, top) : least), Infinity);
  return space
    .identicalItems()
    .flatMap(items =>
      range(items.length - 1).map(at => ({ plus: 1 << items[at], minus: 1 << items[at + 1], limit: 0, scale })),
    );
}

/**
 * The best item prices found, with a bound on all others. `start` must come with its exact worst case, and is kept
 * unless strictly beaten. Undefined if the types cannot be listed, or the market is too large for the budget.
 */
export function proveCeiling(
  space: TypeSpace,
  start: { prices: Float64Array; value: number },
  budget: WorkBudget,
): Ceiling | undefined {
  const size = sizeOf(space);
  if (!size || size.stepsToStart > budget.left) return undefined;
  const market = tabulate(space, size.types);
  // The range of prices and the margins rest on v(M) being the highest value, which the checks may leave in doubt.
  if (market.types.some(({ values, top }) => values.some(value => value > top * (1 + TIE)))) return undefined;
  if (market.types.every(({ top }) => top === 0)) return { ...start, bound: start.value, proved: true };

  const searching = new WorkBudget(
    (1 - RESERVE) * budget.left,
    shareOfTime(budget.deadline, 1 - RESERVE),
    budget.progress,
  );
  const search = new Search(market, start.value, searching);
  const open = search.run(ascendingPrices(space, market));
  budget.charge(searching.spent);

  let { prices, value } = start;
  if (search.best) {
    const rounding = new WorkBudget(Math.max(budget.left, size.stepsToStart), budget.deadline);
    const rounded = roundPrices(market, search.best, rounding);
    rounding.renew(Infinity);
    const exact = exactWorstCase(space, rounded, rounding)?.value ?? -Infinity;
    budget.charge(rounding.spent);
    if (exact > value) [prices, value] = [rounded, exact];
  }
  // Polyhedra were closed against the search's own figure, so the proof holds only if the exact one confirms it.
  const bound = Math.max(open, search.value);
  const proved = bound <= value * (1 + 2 * ROUNDING);
  return { prices, value, bound: proved ? value : bound * (1 + 2 * ROUNDING), proved };
}
