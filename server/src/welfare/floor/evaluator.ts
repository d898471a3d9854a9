// The floor's objective on every set of items that can be its minimiser.

import { bitCount, range, totalOver } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { isAdditive, type KDemand } from '../../market/valuations/k-demand';
import { tableOver } from '../../market/valuations/tables';
import { memoise } from '../../numerics/memo';
import { CountedItems } from '../../sale/counted-items';
import type { TypeSpace } from '../../sale/type-space';
import { bestWithin } from '../../solve/choice';
import type { CohortType } from './cohorts';
import { surplusMethod } from './surplus';

/** Up to here every set of items can be listed. */
export const MOST_LISTED_ITEMS = 20;
/** Tables over all items are kept between evaluations while they hold this many entries in all. */
const KEPT_ENTRIES = 4e6;
const RECENT_MINIMISERS = 16;

/** Every item as a class of its own, so that a state is a bit mask. */
export function everySubset(itemCount: number): CountedItems {
  return new CountedItems(range(itemCount).map(item => [item]));
}

/**
 * Identical items are counted whatever their prices. Selling the cheaper of two and leaving the dearer lowers both the
 * revenue and the buyers' expected utility, so some minimiser sells the cheapest items of each class.
 */
export const countsOf = memoise((space: TypeSpace): CountedItems =>
  space.itemCount === 1 ? everySubset(1) : new CountedItems(space.identicalItems()),
);

/** Each class from its cheapest item to its dearest. */
function byPrice({ classes }: CountedItems, prices: Float64Array): Bundle[] {
  return classes.map(members => members.toSorted((a, b) => prices[a] - prices[b]));
}

/** Renames identical items so that prices fall within each class. A state then stands for the dearest items. */
export function dearestFirst(counted: CountedItems, prices: Float64Array): Float64Array {
  const renamed = new Float64Array(prices.length);
  byPrice(counted, prices).forEach((sorted, position) =>
    counted.classes[position].forEach((item, at) => (renamed[item] = prices[sorted[sorted.length - 1 - at]])),
  );
  return renamed;
}

/** The items that a state leaves out, under their first names. */
export function soldAt(counted: CountedItems, prices: Float64Array, state: number): Bundle {
  return byPrice(counted, prices).flatMap((sorted, at) => sorted.slice(0, sorted.length - counted.countIn(state, at)));
}

export function typeSteps(space: TypeSpace, counted: CountedItems, prices: Float64Array, type: CohortType): number {
  const { valuation } = type;
  return isAdditive(valuation) ? 20 + 2 * valuation.items.length : surplusMethod(space, counted, prices, type).steps;
}

/** Adds up the surplus of some types in every state. Prices must fall within each class. */
export class FloorEvaluator {
  private readonly additive: CohortType[];
  private readonly others: CohortType[];
  private readonly tables?: Float64Array[];
  private readonly work?: Float64Array;
  private minimisers: number[] = [];

  /** An evaluator of every subset that is `reused` keeps its types' values. */
  constructor(
    private readonly space: TypeSpace,
    private readonly counted: CountedItems,
    private readonly types: CohortType[],
    reused = false,
  ) {
    this.additive = types.filter(type => isAdditive(type.valuation));
    this.others = types.filter(type => !isAdditive(type.valuation));
    if (!reused || this.others.length * counted.stateCount > KEPT_ENTRIES) return;
    this.tables = this.others.map(type => tableOver(type.valuation, range(space.itemCount)));
    this.work = new Float64Array(counted.stateCount);
  }

  stepsAt(prices: Float64Array): number {
    const { space, counted, types } = this;
    return types.reduce((steps, type) => steps + typeSteps(space, counted, prices, type), 300 + 4 * counted.stateCount);
  }

  /** For each state left unsold, the buyers' expected surplus on it, plus the price of the rest if `withRevenue`. */
  totals(prices: Float64Array, withRevenue: boolean, progress?: (done: number) => void): Float64Array {
    const { space, counted, work, tables, others } = this;
    const totals = counted.totals(this.additiveGains(prices));
    const costs = tables && counted.totals(prices);
    if (withRevenue) addRevenue(totals, counted, prices, costs);
    others.forEach((type, at) => {
      const surplus = tables
        ? bestWithin(tables[at], costs!, work!)
        : surplusMethod(space, counted, prices, type).table();
      addScaled(totals, type.probability, surplus);
      progress?.(at / others.length);
    });
    return totals;
  }

  private additiveGains(prices: Float64Array): number[] {
    const gains = new Array<number>(this.space.itemCount).fill(0);
    for (const { valuation, probability } of this.additive) {
      const { items, weights } = valuation as KDemand;
      for (let at = 0; at < items.length; at++)
        gains[items[at]] += probability * Math.max(0, weights[at] - prices[items[at]]);
    }
    return gains;
  }

  /** When the floor is below `toBeat`, any lower number will do. A recent minimiser often shows that with little work. */
  floor(prices: Float64Array, toBeat = -Infinity): number {
    const lower = this.tables && toBeat > 0 ? this.recentTotalBelow(prices, toBeat * (1 - 1e-12)) : undefined;
    if (lower !== undefined) return lower;
    const totals = this.totals(prices, true);
    const least = leastOf(totals);
    const state = totals.indexOf(least);
    this.minimisers = [state, ...this.minimisers.filter(other => other !== state)].slice(0, RECENT_MINIMISERS);
    return least;
  }

  private recentTotalBelow(prices: Float64Array, limit: number): number | undefined {
    const { counted, others, tables } = this;
    const [costs, gains] = [counted.totals(prices), this.additiveGains(prices)];
    let steps = 2 * counted.stateCount;
    for (const left of this.minimisers.toSorted((a, b) => bitCount(a) - bitCount(b))) {
      if ((steps -= 2 ** bitCount(left)) < 0) break;
      let total = costs[counted.everything ^ left] + totalOver(counted.itemsOf(left), gains);
      for (let at = 0; at < others.length && total < limit; at++) {
        const values = tables![at];
        let best = 0;
        for (let mask = left; mask > 0; mask = (mask - 1) & left)
          if (values[mask] - costs[mask] > best) best = values[mask] - costs[mask];
        total += others[at].probability * best;
      }
      if (total < limit) return total;
    }
    return undefined;
  }
}

/** The items sold are the last of each class, so their total is that of the complementary state in the reverse order. */
function addRevenue(totals: Float64Array, counted: CountedItems, prices: Float64Array, bySubset?: Float64Array): void {
  const costs = bySubset ?? new CountedItems(counted.classes.map(members => members.toReversed())).totals(prices);
  for (let state = 0; state < totals.length; state++) totals[state] += costs[totals.length - 1 - state];
}

export function addScaled(totals: Float64Array, factor: number, table: Float64Array): void {
  for (let state = 0; state < totals.length; state++) totals[state] += factor * table[state];
}

export function leastOf(totals: Float64Array): number {
  let least = Infinity;
  for (let state = 0; state < totals.length; state++) if (totals[state] < least) least = totals[state];
  return least;
}
