import { maskToBundle } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { KDemand } from '../market/valuations/k-demand';
import { menuOf } from '../market/valuations/menu';
import { MILP_STEPS, oracleWork } from '../market/valuations/oracle-work';
import { type Purchase, purchase } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';
import { Failure } from '../numerics/failure';
import { allocateByMilp } from './integer';
import { bestOnMenu, menuUtilities, MOST_TABULATED } from './scan';

/** Up to here, scanning a valuation's bundles is quicker than a MILP. */
const MOST_SCANNED = 20;
const MILP_SECONDS = 60;

export { oracleWork };

function bestBundle(valuation: Valuation, prices: Float64Array): Bundle {
  const closedForm = valuation.bestBundle?.(prices, bestBundle);
  oracleWork.charge(200 * valuation.items.length);
  if (closedForm) return closedForm;
  if (valuation.items.length > MOST_SCANNED) return valuation.searchBundle?.(prices) ?? demandByMilp(valuation, prices);
  oracleWork.charge(2 ** Math.min(16, valuation.items.length));
  return maskToBundle(bestOnMenu(valuation, prices), valuation.items);
}

export function demandByMilp(valuation: Valuation, prices: Float64Array): Bundle {
  oracleWork.charge(MILP_STEPS);
  const { bundles, proved } = allocateByMilp([valuation], prices, MILP_SECONDS);
  if (proved) return bundles[0];
  const message = `One buyer's best bundle among ${valuation.items.length} items was not found in ${MILP_SECONDS} s. Split its valuation into parts on fewer items.`;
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
