import { union, without } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { topValue } from '../market/valuations/tables';
import { purchase } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';

/** Past this many pairs of items, trying every swap takes longer than the MILP. */
const MOST_SWAPS = 2500;

/** Adds, drops or swaps one item at a time, for as long as that raises the utility by more than rounding could. */
export function improveLocally(valuation: Valuation, prices: Float64Array, start: Bundle): Bundle {
  const top = topValue(valuation);
  const affordable = valuation.items.filter(item => prices[item] < top);
  let best = purchase(valuation, start, prices);
  const improves = (bundle: Bundle): boolean => {
    const rival = purchase(valuation, bundle, prices);
    if (rival.utility > best.utility + 1e-14 * top) best = rival;
    return best === rival;
  };
  for (let before; before !== best;) {
    before = best;
    for (const item of best.bundle) improves(without(best.bundle, [item]));
    const others = without(affordable, best.bundle);
    for (const item of others) improves(union(best.bundle, [item]));
    if (before !== best || others.length * best.bundle.length > MOST_SWAPS) continue;
    for (const item of others) {
      const larger = union(best.bundle, [item]);
      best.bundle.some(dropped => improves(larger.filter(kept => kept !== dropped)));
    }
  }
  return best.bundle;
}
