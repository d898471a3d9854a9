// The bundles that a type could buy at given prices, whatever is left and however its ties are broken.

import { ascending, lowestBit, maskToBundle, subsetSums } from '../market/bundle';
import type { Bundle } from '../market/expression';
import type { BuyerClass } from '../market/market';
import { menuOf, MOST_TABULATED } from '../market/valuations/menu';
import { sameItems, tableOf, tableOver, topValue } from '../market/valuations/tables';
import { type Purchase, TIE } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';
import { OVER_BUDGET, type WorkBudget } from '../numerics/budget';
import { MOST_SCANNED } from '../solve/scan';
import { type CountedItems, groupsOf } from './counted-items';
import type { TypeSpace } from './type-space';

/** For one type, where there is no table of its values. */
const MOST_VISITED = 10_000;

/** A table over this many items takes far longer to build than to read, and too much memory to be kept. */
const LARGE_TABLE = 17;

function tableSteps(itemCount: number, byMenu: boolean): number {
  return (itemCount >= LARGE_TABLE ? 40 : byMenu ? 4 : 20) * 2 ** itemCount;
}

/** For the types of one cohort. */
export class CandidateFinder {
  /** A bundle takes the first items of each group. */
  private readonly groups: Bundle[];
  private readonly buyerClass: BuyerClass;
  private readonly isSubmodular: boolean;
  private readonly cheapest: number;
  /** The price of every subset, kept because most types of a cohort value the same items. */
  private costs = { items: [] as Bundle, byMask: subsetSums([]) };

  constructor(
    space: TypeSpace,
    cohort: number,
    items: CountedItems,
    private readonly prices: Float64Array,
    private readonly budget: WorkBudget,
  ) {
    this.groups = groupsOf(space, cohort, items);
    this.buyerClass = space.cohorts[cohort].buyer.class;
    this.isSubmodular = this.buyerClass === 'additive' || this.buyerClass === 'submodular';
    this.cheapest = prices.reduce((a, b) => Math.min(a, b));
  }

  private get mostTabulated(): number {
    return this.isSubmodular ? MOST_TABULATED : MOST_SCANNED;
  }

  /** What a type is sure to cost, known at once. */
  leastSteps({ items }: Valuation): number {
    return this.groups.length === this.prices.length && items.length <= this.mostTabulated
      ? tableSteps(items.length, true)
      : 0;
  }

  /** Every bundle that is a best one within some set of items, and perhaps others. A type that `recurs` keeps its table. */
  candidatesOf(valuation: Valuation, recurs: boolean): Purchase[] {
    const { groups, prices } = this;
    const tolerance = TIE * topValue(valuation);
    const valued = valuation.items.length < prices.length ? new Set(valuation.items) : undefined;
    // A buyer does not mind taking a worthless item that is free.
    const own = valued ? groups.filter(([item]) => valued.has(item) || prices[item] <= tolerance) : groups;
    this.budget.spend(500 + 20 * groups.length);
    if (own.length <= this.mostTabulated && own.every(group => group.length === 1)) {
      const items = own.map(([item]) => item);
      return this.fromTable(valuation, items, tolerance, recurs && this.cheapest > tolerance);
    }
    const mayPay = ([item]: Bundle): boolean =>
      this.buyerClass === 'general' || valuation.value([item]) >= prices[item] - tolerance;
    return this.bySearch(valuation, own.filter(mayPay), tolerance);
  }

  /** Only a free item can be in a best bundle and add no value, so without one the menu holds them all. */
  private fromTable(valuation: Valuation, items: Bundle, tolerance: number, byMenu: boolean): Purchase[] {
    const { prices } = this;
    this.budget.spend(tableSteps(items.length, byMenu));
    if (!sameItems(items, this.costs.items))
      this.costs = { items, byMask: subsetSums(items.map(item => prices[item])) };
    const costs = this.costs.byMask;
    const fresh = !byMenu && items.length === valuation.items.length ? valuation.tabulate?.() : undefined;
    const table = byMenu ? tableOf(valuation) : (fresh ?? tableOver(valuation, items));
    const masks = byMenu ? menuOf(valuation).masks : undefined;
    const found: Purchase[] = [];
    for (let at = 0; at < (masks ?? table).length; at++) {
      const mask = masks ? masks[at] : at;
      const utility = table[mask] - costs[mask];
      if (utility < -tolerance) continue;
      // A bundle is never bought if dropping one of its items would pay.
      let rest = mask;
      while (rest !== 0 && table[mask] - table[mask ^ (rest & -rest)] >= prices[items[lowestBit(rest)]] - tolerance)
        rest &= rest - 1;
      if (rest === 0) found.push({ bundle: maskToBundle(mask, items), value: table[mask], utility });
    }
    return found;
  }

  /** Adds one item at a time while a larger bundle could pay. With falling margins, it stops at an item that does not. */
  private bySearch(valuation: Valuation, groups: Bundle[], tolerance: number): Purchase[] {
    const { prices } = this;
    const top = topValue(valuation);
    const found: Purchase[] = [];
    // `best` is the highest utility of a bundle on the way here, and `taken` counts the items of group `last`.
    const open = [{ bundle: [] as Bundle, value: 0, cost: 0, best: 0, last: 0, taken: 0 }];
    for (let visited = 0, node = open.pop(); node; node = open.pop()) {
      const { bundle, value, cost, best, last, taken } = node;
      if (value - cost >= best - tolerance) found.push({ bundle, value, utility: value - cost });
      for (let group = last; group < groups.length; group++) {
        const count = group === last ? taken : 0;
        const item = groups[group][count];
        if (item === undefined || top - cost - prices[item] < best - tolerance) continue;
        if (++visited > MOST_VISITED) throw OVER_BUDGET;
        this.budget.spend(200 + 4 * valuation.items.length + 20 * bundle.length);
        const larger = ascending([...bundle, item]);
        const [more, dearer] = [valuation.value(larger), cost + prices[item]];
        if (this.isSubmodular && more - value < prices[item] - tolerance) continue;
        const highest = Math.max(best, more - dearer);
        open.push({ bundle: larger, value: more, cost: dearer, best: highest, last: group, taken: count + 1 });
      }
    }
    return found;
  }
}
