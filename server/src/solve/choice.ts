import { allItems, maskToBundle, maxOverSubsets, subsetSums } from '../model/bundle';
import type { Bundle } from '../model/expression';
import { isAdditive } from '../model/valuations/k-demand';
import { menuOf, preferredOption } from '../model/valuations/menu';
import { reindexed, tableOf, topValue } from '../model/valuations/tables';
import { type Purchase, purchase, TIE } from '../model/valuations/ties';
import type { Valuation } from '../model/valuations/valuation';
import { demand, scanMenu, scratch } from './demand';

/** A valuation on this many items or fewer follows the tie rule to the letter, whatever its kind. */
export const MOST_TABULATED = 12;

/** What a buyer takes in the sale: the best utility, then the higher value, fewer items, and earlier items. */
export function choose(valuation: Valuation, prices: Float64Array): Purchase {
  return purchase(valuation, chosenBundle(valuation, prices), prices);
}

function chosenBundle(valuation: Valuation, prices: Float64Array): Bundle {
  const tolerance = TIE * topValue(valuation);
  if (valuation.preferredBundle) return valuation.preferredBundle(prices, tolerance);
  if (valuation.items.length <= MOST_TABULATED) {
    const menu = menuOf(valuation);
    scanMenu(menu, valuation.items, prices, scratch);
    return maskToBundle(menu.masks[preferredOption(menu, scratch, -1, tolerance)], valuation.items);
  }
  // At equal utility the higher value costs more, so a small discount favours it, and a far smaller charge fewer items.
  const charge = (tolerance * 1e-3) / valuation.items.length;
  return demand(valuation, prices.map(price => price * (1 - TIE / 2) + charge)).bundle;
}

/** The best utility within each subset of the valuation's own items, by mask. */
export function ownSurplusTable(valuation: Valuation, prices: Float64Array): Float64Array {
  const { items } = valuation;
  if (isAdditive(valuation)) return subsetSums(items.map((item, at) => Math.max(0, valuation.weights[at] - prices[item])));
  const values = tableOf(valuation);
  const utilities = subsetSums(items.map(item => prices[item]));
  for (let mask = 0; mask < utilities.length; mask++) utilities[mask] = values[mask] - utilities[mask];
  return maxOverSubsets(utilities);
}

/** The best utility within each set of available items, by mask over all `itemCount` items. */
export function surplusTable(valuation: Valuation, prices: Float64Array, itemCount: number): Float64Array {
  const table = ownSurplusTable(valuation, prices);
  return valuation.items.length === itemCount ? table : reindexed(table, valuation.items, allItems(itemCount));
}
