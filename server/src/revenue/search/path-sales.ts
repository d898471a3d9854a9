import { refusesFee, TIE } from '../../market/valuations/ties';
import type { Valuation } from '../../market/valuations/valuation';
import { choose } from '../../solve/choice';
import { type JointPrior, type Prior, separatesByItem } from '../priors';

/** A search's sales on sampled profiles, which advance together so that each fee can be fitted to all of them. */
export class PathSales {
  /** Summed over the paths. */
  revenue = 0;
  /** By path, for the buyer whose turn it is: its surplus and its payment for items if it enters, and its v(M). */
  readonly utilities: Float64Array;
  readonly payments: Float64Array;
  readonly wholes: Float64Array;
  /** By path and then item: its price, or infinity once it is sold. */
  private readonly offered: Float64Array;
  /** The bundles that the buyer would take, end to end, and where each starts. */
  private readonly chosen: Int32Array;
  private readonly starts: Int32Array;

  constructor(
    private readonly joint: JointPrior,
    private readonly prices: Float64Array,
    private readonly count: number,
  ) {
    this.utilities = new Float64Array(count);
    this.payments = new Float64Array(count);
    this.wholes = new Float64Array(count);
    this.offered = new Float64Array(count * joint.m);
    for (let path = 0; path < count; path++) this.offered.set(prices, path * joint.m);
    this.chosen = new Int32Array(count * joint.m);
    this.starts = new Int32Array(count + 1);
  }

  /** Begins the turn of a buyer who has `types[path]` on each path. */
  choose(prior: Prior, types: number[]): void {
    const separates = separatesByItem(this.joint, prior);
    for (let path = 0; path < this.count; path++) {
      if (separates) this.chooseByItem(path, prior.singles, types[path]);
      else this.chooseByQuery(path, prior.types[types[path]]);
      this.payments[path] = this.totalChosen(path, this.prices);
      this.wholes[path] = prior.wholes[types[path]];
    }
  }

  totalChosen(path: number, amounts: Float64Array): number {
    const { chosen, starts } = this;
    let total = 0;
    for (let at = starts[path]; at < starts[path + 1]; at++) total += amounts[chosen[at]];
    return total;
  }

  /** For each path, the total over the items that are not yet sold. */
  writeTotalsLeft(amounts: Float64Array, into: Float64Array): void {
    const { offered } = this;
    for (let path = 0, cell = 0; path < into.length; path++) {
      let total = 0;
      for (let item = 0; item < amounts.length; item++) total += amounts[item] * +(offered[cell++] < Infinity);
      into[path] = total;
    }
  }

  /** Ends the turn, with a fee for each path. */
  sell(fees: Float64Array): void {
    const { chosen, starts, offered } = this;
    const { m } = this.joint;
    for (let path = 0; path < fees.length; path++) {
      if (refusesFee(this.utilities[path], fees[path], this.wholes[path])) continue;
      this.revenue += fees[path] + this.payments[path];
      for (let at = starts[path]; at < starts[path + 1]; at++) offered[path * m + chosen[at]] = Infinity;
    }
  }

  private chooseByQuery(path: number, valuation: Valuation): void {
    const { m } = this.joint;
    const { bundle, utility } = choose(valuation, this.offered.subarray(path * m, (path + 1) * m));
    let end = this.starts[path];
    for (const item of bundle) this.chosen[end++] = item;
    this.starts[path + 1] = end;
    this.utilities[path] = utility;
  }

  /** The choice of an additive buyer. The loop has no branch, as no processor could guess which items are taken. */
  private chooseByItem(path: number, singles: Float64Array, type: number): void {
    const { chosen, offered, prices } = this;
    const { m } = this.joint;
    let end = this.starts[path];
    let utility = 0;
    for (let item = 0; item < m; item++) {
      const value = singles[type * m + item];
      const takes = +(value * (1 + TIE) > offered[path * m + item]);
      chosen[end] = item;
      end += takes;
      utility += takes * (value - prices[item]);
    }
    this.starts[path + 1] = end;
    this.utilities[path] = utility;
  }
}
