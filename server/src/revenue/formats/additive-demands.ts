import { marketMask, subsetSums } from '../../market/bundle';
import { choose } from '../../solve/choice';
import type { Prior } from '../priors';
import type { Demands } from './demand-cache';

/**
 * What additive types buy at one vector of prices. Each decides on an item alone, so from any set it takes the part
 * of its choice from all items that is there, and its surplus is a sum over that part.
 */
export class AdditiveDemands {
  /** By type: its choice from all items, as a mask. */
  private readonly wanted: Int32Array;
  private readonly costs: Float64Array;
  private readonly lowItems: number;
  /** Surpluses on the sets of the first items and of the rest, by mask and then type. A set joins one of each. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor({ types, singles }: Prior, prices: Float64Array) {
    const m = prices.length;
    const wanted = (this.wanted = Int32Array.from(types, valuation => marketMask(choose(valuation, prices).bundle)));
    const surplusesOn = (first: number, end: number): Float64Array => {
      const table = new Float64Array(types.length << (end - first));
      for (let item = first, filled = types.length; item < end; item++, filled *= 2) {
        for (let type = 0; type < types.length; type++)
          table[filled + type] = (wanted[type] >> item) & 1 ? singles[type * m + item] - prices[item] : 0;
        for (let start = types.length; start < filled; start += types.length) {
          for (let type = 0; type < types.length; type++)
            table[filled + start + type] = table[start + type] + table[filled + type];
        }
      }
      return table;
    };
    this.lowItems = m >> 1;
    this.low = surplusesOn(0, this.lowItems);
    this.high = surplusesOn(this.lowItems, m);
    this.costs = subsetSums(prices);
  }

  fill({ surpluses, payments, next }: Demands, set: number): void {
    const { wanted, low, high, lowItems, costs } = this;
    const lowStart = (set & ((1 << lowItems) - 1)) * wanted.length;
    const highStart = (set >> lowItems) * wanted.length;
    for (let type = 0; type < wanted.length; type++) {
      const bought = set & wanted[type];
      surpluses[type] = low[lowStart + type] + high[highStart + type];
      payments[type] = costs[bought];
      next[type] = set ^ bought;
    }
  }
}
