import { ascending } from '../bundle';
import type { Bundle } from '../expression';

/** Lists of whole numbers, end to end: list k runs from `starts[k]` to `starts[k + 1]`. */
interface Lists {
  starts: Int32Array;
  entries: Int32Array;
}

function packed(lists: readonly (readonly number[] | undefined)[]): Lists {
  const starts = new Int32Array(lists.length + 1);
  for (let at = 0; at < lists.length; at++) starts[at + 1] = starts[at] + (lists[at]?.length ?? 0);
  return { starts, entries: Int32Array.from(lists.flatMap(list => list ?? [])) };
}

/**
 * Demand for a coverage valuation, by branch and bound on the item that gains most. An item that gains nothing now
 * never will. One object serves every draw of an expression, since they share their rows.
 */
export class CoverageSearch {
  private readonly itemsOf: Lists;
  private readonly rowsOf: Lists;
  /** By row: its weight, or 0 once the bundle in hand meets it. */
  private readonly open: Float64Array;
  /** By item: the part of its price that the bound has not used. Infinite outside the bound. */
  private readonly spare: Float64Array;
  /** Stacks, with a stretch for each level of the search. */
  private readonly live: number[] = [];
  private readonly gains: number[] = [];
  private readonly closed: number[] = [];
  private readonly taken: number[] = [];
  private prices: Float64Array = new Float64Array();
  private weights: readonly number[] = [];
  private best: number[] = [];
  private bestUtility = 0;
  private slack = 0;
  private stepsLeft = 0;

  constructor(rows: readonly Bundle[], rowsByItem: readonly number[][]) {
    this.itemsOf = packed(rows);
    this.rowsOf = packed(rowsByItem);
    this.open = new Float64Array(rows.length);
    this.spare = new Float64Array(rowsByItem.length).fill(Infinity);
  }

  /** Undefined if it takes more than `mostSteps`. */
  bestBundle(items: Bundle, weights: readonly number[], prices: Float64Array, mostSteps: number): Bundle | undefined {
    let total = 0;
    for (let row = 0; row < weights.length; row++) total += this.open[row] = weights[row];
    for (let at = 0; at < items.length; at++) {
      this.live[at] = items[at];
      this.gains[at] = 0;
    }
    this.prices = prices;
    this.weights = weights;
    this.best = [];
    this.bestUtility = 0;
    this.slack = 1e-14 * total;
    this.stepsLeft = mostSteps;
    this.explore(0, items.length, 0);
    return this.stepsLeft > 0 ? ascending(this.best) : undefined;
  }

  /** The candidates are `live` from `from` to `to`. */
  private explore(from: number, to: number, utility: number): void {
    const { live, gains, open, closed, taken } = this;
    const { starts, entries } = this.rowsOf;
    if (utility > this.bestUtility) {
      this.bestUtility = utility;
      this.best = taken.slice();
    }
    let end = this.listGainful(from, to);
    while (end > to && (this.stepsLeft -= end - to + open.length) > 0) {
      if (!this.mayGain(to, end, this.bestUtility + this.slack - utility)) return;
      const item = live[--end];
      const closedBefore = closed.length;
      for (let at = starts[item]; at < starts[item + 1]; at++) {
        if (open[entries[at]] > 0) closed.push(entries[at]);
        open[entries[at]] = 0;
      }
      taken.push(item);
      this.explore(to, end, utility + gains[end]);
      taken.pop();
      while (closed.length > closedBefore) {
        const row = closed.pop() as number;
        open[row] = this.weights[row];
      }
    }
  }

  /** Lists the candidates that gain after `to`, the greatest gain last, and returns where that list ends. */
  private listGainful(from: number, to: number): number {
    const { live, gains, open, prices } = this;
    const { starts, entries } = this.rowsOf;
    let end = to;
    for (let next = from; next < to; next++) {
      const item = live[next];
      let gain = -prices[item];
      for (let at = starts[item], last = starts[item + 1]; at < last; at++) gain += open[entries[at]];
      if (!(gain > 0)) continue;
      let place = end++;
      for (; place > to && gains[place - 1] > gain; place--) {
        live[place] = live[place - 1];
        gains[place] = gains[place - 1];
      }
      live[place] = item;
      gains[place] = gain;
    }
    return end;
  }

  /** False if the items of `live` from `from` to `to` cannot gain more than `needed`. */
  private mayGain(from: number, to: number, needed: number): boolean {
    const { live, gains, open, spare, prices } = this;
    if (gains[to - 1] > needed) return true;
    let total = 0;
    for (let at = from; at < to; at++) total += gains[at];
    if (total <= needed) return false;

    // Covering a row means paying for one of its items, so each row is charged what all of them have left.
    const { starts, entries } = this.itemsOf;
    for (let at = from; at < to; at++) spare[live[at]] = prices[live[at]];
    let most = 0;
    for (let row = 0; row < open.length && most <= needed; row++) {
      const weight = open[row];
      if (weight === 0) continue;
      const first = starts[row];
      const last = starts[row + 1];
      let least = Infinity;
      for (let at = first; at < last; at++) if (spare[entries[at]] < least) least = spare[entries[at]];
      if (least === Infinity) continue;
      const charge = least < weight ? least : weight;
      if (charge > 0) for (let at = first; at < last; at++) spare[entries[at]] -= charge;
      most += weight - charge;
    }
    for (let at = from; at < to; at++) spare[live[at]] = Infinity;
    return most > needed;
  }
}
