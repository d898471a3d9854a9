import { Failure } from '../compute/failure';
import { maskToBundle } from '../model/bundle';
import type { Bundle } from '../model/expression';
import { type Menu, menuOf } from '../model/valuations/menu';
import { type Purchase, purchase } from '../model/valuations/ties';
import type { Valuation } from '../model/valuations/valuation';
import { allocateByMilp } from './integer';

/** Up to here, scanning a valuation's bundles is quicker than a MILP. */
const MOST_SCANNED = 20;
const MILP_SECONDS = 60;
const MILP_STEPS = 1e7;

// A bundle's price is the sum of two look-ups, one for each half of its mask.
const lowSums = new Float64Array(1 << 11);
const highSums = new Float64Array(1 << 11);

function fillSums(sums: Float64Array, items: Bundle, from: number, to: number, prices: Float64Array): void {
  for (let bit = 0; bit < to - from; bit++) {
    const half = 1 << bit;
    const price = prices[items[from + bit]];
    for (let mask = 0; mask < half; mask++) sums[half + mask] = sums[mask] + price;
  }
}

/** Writes each option's value less price into `utilities`, and returns the position of the greatest. */
export function scanMenu({ masks, values }: Menu, items: Bundle, prices: Float64Array, utilities: Float64Array): number {
  const lowCount = items.length >> 1;
  const lowMask = (1 << lowCount) - 1;
  fillSums(lowSums, items, 0, lowCount, prices);
  fillSums(highSums, items, lowCount, items.length, prices);
  let best = 0;
  let top = 0;
  for (let at = 0; at < masks.length; at++) {
    const utility = (utilities[at] = values[at] - lowSums[masks[at] & lowMask] - highSums[masks[at] >> lowCount]);
    if (utility > top) {
      top = utility;
      best = at;
    }
  }
  return best;
}

/** Room for the utilities of any menu that is scanned. Its contents last until the next query. */
export const scratch = new Float64Array(1 << MOST_SCANNED);

/** Work that cannot be foreseen from a valuation's size. Counted, not timed, so that budgets are repeatable. */
export const oracleWork = { steps: 0 };

function bestBundle(valuation: Valuation, prices: Float64Array): Bundle {
  const closedForm = valuation.bestBundle?.(prices, bestBundle);
  oracleWork.steps += 200 * valuation.items.length;
  if (closedForm) return closedForm;
  if (valuation.items.length > MOST_SCANNED) return demandByMilp(valuation, prices);
  const menu = menuOf(valuation);
  oracleWork.steps += 3 * menu.masks.length;
  return maskToBundle(menu.masks[scanMenu(menu, valuation.items, prices, scratch)], valuation.items);
}

export function demandByMilp(valuation: Valuation, prices: Float64Array): Bundle {
  oracleWork.steps += MILP_STEPS;
  const { bundles, proved } = allocateByMilp([valuation], prices, MILP_SECONDS);
  if (proved) return bundles[0];
  throw new Failure(
    'too-large',
    `One buyer's best bundle among ${valuation.items.length} items was not found in ${MILP_SECONDS} s. Split its valuation into parts on fewer items.`,
  );
}

/** A bundle with the best value less price. An infinite price marks an item that is gone. */
export function demand(valuation: Valuation, prices: Float64Array): Purchase {
  return purchase(valuation, bestBundle(valuation, prices), prices);
}
