// The bundles that one type could buy at given prices, whatever is left and however its ties are broken.

import { ascending, lowestBit, maskToBundle, range, subsetSums, union } from '../market/bundle';
import type { Bundle } from '../market/expression';
import type { BuyerClass } from '../market/market';
import { labelsInEveryType } from '../market/symmetry';
import { menuOf, MOST_TABULATED } from '../market/valuations/menu';
import { tableOf, tableOver, topValue } from '../market/valuations/tables';
import { type Purchase, TIE } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';
import { OVER_BUDGET, type WorkBudget } from '../numerics/budget';
import { MOST_SCANNED } from '../solve/scan';
import { type CountedItems, refined } from './counted-items';
import type { TypeSpace } from './type-space';

/** For one type, where there is no table of its values. */
const MOST_VISITED = 30_000;

/** What holds for every type of a cohort. */
export interface BuyerView {
  /** Items that it treats alike, within each counted class. A bundle takes the first of each group. */
  groups: Bundle[];
  buyerClass: BuyerClass;
}

export function viewOf({ cohorts, itemCount }: TypeSpace, cohort: number, { classes }: CountedItems): BuyerView {
  const { valuation, class: buyerClass } = cohorts[cohort].buyer;
  const groups = classes.length === itemCount ? classes : refined(classes, labelsInEveryType(valuation, itemCount));
  return { groups, buyerClass };
}

/** Holds every bundle that is a best one within some set of items, and the empty one. */
export function candidatesOf(
  valuation: Valuation,
  { groups, buyerClass }: BuyerView,
  prices: Float64Array,
  budget: WorkBudget,
): Purchase[] {
  const top = topValue(valuation);
  const tolerance = TIE * top;
  const valued = new Set(valuation.items);
  // A buyer does not mind taking a worthless item that is free.
  const own = groups.filter(([item]) => valued.has(item) || prices[item] <= tolerance);
  const isSubmodular = buyerClass === 'additive' || buyerClass === 'submodular';
  budget.spend(300 + 10 * groups.length);
  if (own.every(group => group.length === 1) && own.length <= (isSubmodular ? MOST_TABULATED : MOST_SCANNED))
    return fromTable(valuation, union(valuation.items, own.flat()), prices, tolerance, budget);
  const mayPay = ([item]: Bundle): boolean =>
    buyerClass === 'general' || valuation.value([item]) >= prices[item] - tolerance;
  return bySearch(valuation, own.filter(mayPay), isSubmodular, prices, tolerance, budget);
}

function fromTable(
  valuation: Valuation,
  items: Bundle,
  prices: Float64Array,
  tolerance: number,
  budget: WorkBudget,
): Purchase[] {
  budget.spend(8 * 2 ** items.length);
  const hasFree = items.some(item => prices[item] <= tolerance);
  const table = hasFree ? tableOver(valuation, items) : tableOf(valuation);
  const masks = hasFree ? range(table.length) : menuOf(valuation).masks;
  const costs = subsetSums(items.map(item => prices[item]));
  const found: Purchase[] = [];
  for (const mask of masks) {
    const utility = table[mask] - costs[mask];
    if (!(utility >= -tolerance)) continue;
    let rest = mask;
    while (rest !== 0 && table[mask] - table[mask ^ (rest & -rest)] >= prices[items[lowestBit(rest)]] - tolerance)
      rest &= rest - 1;
    if (rest === 0) found.push({ bundle: maskToBundle(mask, items), value: table[mask], utility });
  }
  return found;
}

/** Adds one item at a time while the bundle is affordable. With falling margins, it stops at an item that does not pay. */
function bySearch(
  valuation: Valuation,
  groups: Bundle[],
  isSubmodular: boolean,
  prices: Float64Array,
  tolerance: number,
  budget: WorkBudget,
): Purchase[] {
  const top = topValue(valuation);
  const found: Purchase[] = [];
  /** `best` is the highest utility of a bundle on the way here, and `taken` counts the items of group `last`. */
  const open = [{ bundle: [] as Bundle, value: 0, cost: 0, best: 0, last: 0, taken: 0 }];
  for (let visited = 0, node = open.pop(); node; node = open.pop()) {
    const { bundle, value, cost, best, last, taken } = node;
    if (value - cost >= best - tolerance) found.push({ bundle, value, utility: value - cost });
    for (let group = last; group < groups.length; group++) {
      const count = group === last ? taken : 0;
      const item = groups[group][count];
      if (item === undefined || top - cost - prices[item] < best - tolerance) continue;
      if (++visited > MOST_VISITED) throw OVER_BUDGET;
      budget.spend(60 + 2 * valuation.items.length + 10 * bundle.length);
      const larger = ascending([...bundle, item]);
      const [more, dearer] = [valuation.value(larger), cost + prices[item]];
      if (isSubmodular && more - value < prices[item] - tolerance) continue;
      const highest = Math.max(best, more - dearer);
      open.push({ bundle: larger, value: more, cost: dearer, best: highest, last: group, taken: count + 1 });
    }
  }
  return found;
}
