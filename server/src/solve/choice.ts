import { maskToBundle, roughMaxOverSubsets, subsetSums, without } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { KDemand } from '../market/valuations/k-demand';
import { menuOf, MOST_TABULATED, preferredOption } from '../market/valuations/menu';
import { oracleWork } from '../market/valuations/oracle-work';
import { restrict } from '../market/valuations/restrict';
import { tableOf, topValue } from '../market/valuations/tables';
import { type Purchase, purchase, TIE } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';
import { improveLocally, valued } from './allocation/local-search';
import { chargeQuery, demandByMilp, oracleWith } from './demand';
import { menuUtilities, MOST_SCANNED, preferredOnMenu } from './scan';
import { breakTies } from './tie-search';

/** What a buyer takes in the sale: the best utility, then the higher value, fewer items, and earlier items. */
export function choose(valuation: Valuation, prices: Float64Array): Purchase {
  return purchase(valuation, chosenBundle(valuation, prices), prices);
}

function chosenBundle(valuation: Valuation, prices: Float64Array): Bundle {
  const tolerance = TIE * topValue(valuation);
  if (valuation.preferredBundle) return valuation.preferredBundle(prices, tolerance);
  if (valuation.items.length <= MOST_TABULATED) {
    const menu = menuOf(valuation);
    const utilities = menuUtilities(menu, valuation.items, prices);
    return maskToBundle(menu.masks[preferredOption(menu, utilities, -1, tolerance)], valuation.items);
  }
  return choiceOfPart(valuation, prices, tolerance);
}

/**
 * The MILP cannot see the smallest differences that the tie rule does, so its answers are improved item by item.
 * A best bundle is a best allocation between the buyer and a seller who values each item at its price.
 */
function lastResort(part: Valuation, prices: Float64Array): Bundle {
  const bundle = demandByMilp(part, prices);
  const affordable = part.items.filter(item => prices[item] < topValue(part));
  const amounts = affordable.map(item => prices[item]);
  const traders = [restrict(part, affordable), new KDemand(affordable, amounts)];
  return improveLocally(traders, valued(traders, [bundle, without(affordable, bundle)]), prices.length).bundles[0];
}

const bestBundle = oracleWith(lastResort);

function choiceOfPart(part: Valuation, prices: Float64Array, tolerance: number): Bundle {
  const direct = part.preferredBundle?.(prices, tolerance) ?? part.chooseBundle?.(prices, tolerance, choiceOfPart);
  const closedForm = direct ?? part.bestBundle?.(prices, bestBundle);
  const isScanned = !closedForm && part.items.length <= MOST_SCANNED;
  chargeQuery(part, isScanned);
  if (direct) return direct;
  if (isScanned) return maskToBundle(preferredOnMenu(part, prices, tolerance), part.items);
  const start = closedForm ?? part.searchBundle?.(prices) ?? lastResort(part, prices);
  // A choice is charged as one query, so that ties never decide whether a figure is exact or sampled.
  const { spent } = oracleWork;
  const bundle = breakTies(part, prices, tolerance, start, bestBundle);
  oracleWork.spent = spent;
  return bundle;
}

/** The best value less cost within each set. `into` may be `costs` itself. */
export function bestWithin(values: Float64Array, costs: Float64Array, into: Float64Array): Float64Array {
  for (let mask = 0; mask < into.length; mask++) {
    const utility = values[mask] - costs[mask];
    into[mask] = 0.5 * (utility + Math.abs(utility));
  }
  return roughMaxOverSubsets(into);
}

/** The best utility within each set of available items, by mask over the `items` that can add to it. */
export function surplusTable(valuation: Valuation, prices: Float64Array): { items: Bundle; table: Float64Array } {
  const surplus = valuation.surplus?.(prices);
  const { items } = surplus ?? valuation;
  let table = surplus?.tabulate?.();
  if (!table) {
    // Any price above v(M) acts alike, and an infinite one would spoil the arithmetic.
    const costs = subsetSums(items.map(item => Math.min(prices[item], 2 * topValue(valuation))));
    table = bestWithin(tableOf(valuation), costs, costs);
  }
  return { items, table };
}
