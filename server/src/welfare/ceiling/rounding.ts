import { range, subsetSums } from '../../market/bundle';
import { TIE } from '../../market/valuations/ties';
import type { WorkBudget } from '../../numerics/budget';
import type { Inequality } from '../../solve/polyhedron';
import { preference } from './candidates';
import { PricedRecursion } from './priced';
import { allPrices } from './region';
import { ROUNDING } from './search';
import { type MarketTables, nextSubset, type TypeTable } from './tables';

const MOST_DIGITS = 15;
/** Ways of rounding the prices up or down that are tried for each number of digits. */
const MOST_ROUNDINGS = 32;

/** Calls `visit` for each type and set of items left with its favourite bundle and each other one. */
function forEachComparison(
  { types }: MarketTables,
  costs: Float64Array,
  visit: (type: TypeTable, favourite: number, other: number, isTie: boolean) => void,
): void {
  for (const type of types) {
    const utilities = type.values.map((value, bundle) => value - costs[bundle]);
    for (let left = 1; left < costs.length; left++) {
      let favourite = 0;
      for (let bundle = left; bundle > 0; bundle = (bundle - 1) & left)
        if (utilities[bundle] > utilities[favourite]) favourite = bundle;
      const enough = utilities[favourite] - TIE * type.top;
      for (let bundle = left; bundle >= 0; bundle = nextSubset(bundle, left))
        if (bundle !== favourite) visit(type, favourite, bundle, utilities[bundle] >= enough);
    }
  }
}

/** The deepest point of the cell in which every type makes the same strict choices as at `prices`. */
function middleOfCell(market: MarketTables, prices: Float64Array, budget: WorkBudget): Float64Array {
  const tightest = new Map<number, Inequality>();
  forEachComparison(market, subsetSums(prices), (type, favourite, other, isTie) => {
    if (isTie || type.top === 0) return;
    const row = preference(type, favourite, other);
    const key = (row.plus << market.itemCount) + row.minus;
    if (row.limit < (tightest.get(key)?.limit ?? Infinity)) tightest.set(key, row);
  });
  budget.charge(10 * market.types.length * 3 ** market.itemCount);
  const cell = allPrices(market, budget);
  for (const row of tightest.values()) cell.rows.push(row);
  return cell.solve() ? cell.point.map(price => Math.max(0, price)) : prices;
}

/** The multiples of 10^exponent on either side of a price, the nearer one first. */
function neighbours(price: number, exponent: number): number[] {
  const units = price / 10 ** exponent;
  const nearest = Math.round(units);
  return [nearest, Math.max(0, nearest + (units < nearest ? -1 : 1))].map(count => Number(`${count}e${exponent}`));
}

function exponentOf(price: number): number {
  return price > 0 ? Math.floor(Math.log10(price)) : 0;
}

/** Prices with few digits that have as high a worst case as `found`, and no more ties. */
export function roundPrices(market: MarketTables, found: Float64Array, budget: WorkBudget): Float64Array {
  const recursion = new PricedRecursion(market, budget);
  const worstCase = (prices: Float64Array): number => recursion.runAt(subsetSums(prices));
  const tiesAt = (prices: Float64Array): number => {
    let count = 0;
    forEachComparison(market, subsetSums(prices), (_type, _favourite, _other, isTie) => (count += Number(isTie)));
    budget.charge(3 * market.types.length * 3 ** market.itemCount);
    return count;
  };
  const [least, ties] = [worstCase(found) * (1 - ROUNDING / 10), tiesAt(found)];
  const isAsGood = (prices: Float64Array): boolean =>
    !budget.isExhausted && worstCase(prices) >= least && tiesAt(prices) <= ties;

  const middle = middleOfCell(market, found, budget);
  const from = isAsGood(middle) ? middle : found;
  const withDigits = (digits: number): Float64Array | undefined => {
    const options = [...from].map(price => neighbours(price, exponentOf(price) + 1 - digits));
    return range(Math.min(MOST_ROUNDINGS, 2 ** from.length))
      .map(farther => from.map((_, item) => options[item][(farther >> item) & 1]))
      .find(isAsGood);
  };
  let [digits, rounded] = [1, withDigits(1)];
  while (!rounded && digits < MOST_DIGITS) rounded = withDigits(++digits);

  // One narrow range should not lengthen the other prices.
  let prices = rounded ?? from;
  prices.forEach((price, item) => {
    const shorter = range(digits - 1).flatMap(extra => neighbours(price, exponentOf(price) - extra));
    prices = shorter.map(option => prices.with(item, option)).find(isAsGood) ?? prices;
  });
  return prices;
}
