import { maskToBundle } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { KDemand } from '../market/valuations/k-demand';
import { menuOf, MOST_TABULATED } from '../market/valuations/menu';
import { MILP_STEPS, oracleWork } from '../market/valuations/oracle-work';
import { type Purchase, purchase } from '../market/valuations/ties';
import type { DemandOracle, Valuation } from '../market/valuations/valuation';
import { Failure } from '../numerics/failure';
import { allocateByMilp } from './integer';
import { bestOnMenu, menuUtilities, MOST_SCANNED } from './scan';

const MILP_SECONDS = 60;

/** Charges for a query to one part of a valuation, apart from what its own parts are asked. */
export function chargeQuery({ items }: Valuation, isScanned: boolean): void {
  // A scan is charged for more than its own steps, since its table may have to be built first.
  oracleWork.charge(200 * items.length + (isScanned ? 2 ** Math.min(16, items.length) : 0));
}

/** Demand by the first method that applies. `lastResort` gets the parts that no exact method can answer for. */
export function oracleWith(lastResort: DemandOracle): DemandOracle {
  const ask: DemandOracle = (valuation, prices) => {
    const closedForm = valuation.bestBundle?.(prices, ask);
    const isScanned = !closedForm && valuation.items.length <= MOST_SCANNED;
    chargeQuery(valuation, isScanned);
    if (isScanned) return maskToBundle(bestOnMenu(valuation, prices), valuation.items);
    return closedForm ?? valuation.searchBundle?.(prices) ?? lastResort(valuation, prices);
  };
  return ask;
}

const bestBundle = oracleWith(demandByMilp);

export function demandByMilp(valuation: Valuation, prices: Float64Array): Bundle {
  oracleWork.charge(MILP_STEPS);
  const { bundles, finished } = allocateByMilp([valuation], prices, MILP_SECONDS);
  if (finished) return bundles[0];
  const message = `One buyer's best bundle among ${valuation.items.length} items was not found exactly within ${MILP_SECONDS} s. Split its valuation into parts on fewer items, or bring its values closer in size.`;
  throw new Failure('too-large', message);
}

/**
 * A bundle with the best value less price. An infinite price marks an item that is gone.
 * A small valuation that `recurs` is scanned even if it has a closed form, unless that is as simple as k-demand's.
 */
export function demand(valuation: Valuation, prices: Float64Array, recurs = false): Purchase {
  if (recurs && valuation.items.length <= MOST_TABULATED && !(valuation instanceof KDemand)) {
    const menu = menuOf(valuation);
    const utilities = menuUtilities(menu, valuation.items, prices);
    let best = 0;
    for (let at = 1; at < menu.masks.length; at++) if (utilities[at] > utilities[best]) best = at;
    const bundle = maskToBundle(menu.masks[best], valuation.items);
    return { bundle, value: menu.values[best], utility: utilities[best] };
  }
  return purchase(valuation, bestBundle(valuation, prices), prices);
}
