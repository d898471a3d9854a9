import { ascending, bitCount, lowestBit } from '../bundle';
import type { Bundle } from '../expression';
import { type CoverCosts, WORD_BITS } from './cover-costs';

/**
 * Demand for a set cover, by branch and bound in the manner of colouring bounds for cliques. Items that the cheapest
 * cover of the bundle in hand covers add nothing alone. A further row bounds what its items add by its cost less their
 * lowest price. Rows are picked while the total cannot beat the best bundle, and only the items left over are branched on.
 */
export class SetCoverSearch {
  nodes = 0;
  private best: number[] = [];
  private bestUtility = 0;
  /** By position. */
  private readonly prices: number[];
  /** The positions of the items worth their price alone, cheapest first. By subadditivity no other is needed. */
  private readonly order: number[] = [];
  private readonly taken: number[] = [];
  private readonly branches: number[] = [];
  /** Candidates that the bundle in hand rules out. */
  private readonly excluded: number[] = [];
  /** By row: the price of the items taken that lie in it. */
  private readonly paidIn: number[];
  private readonly held: Int32Array;
  private readonly candidates: Int32Array;
  private readonly unbounded: Int32Array;

  /** `top` is v(M). */
  constructor(
    private readonly covers: CoverCosts,
    private readonly items: Bundle,
    prices: Float64Array,
    private readonly top: number,
    private readonly mostNodes: number,
  ) {
    const { words, rowsAt, costs } = covers;
    this.paidIn = new Array<number>(costs.length).fill(0);
    this.held = new Int32Array(words);
    this.candidates = new Int32Array(words);
    this.unbounded = new Int32Array(words);
    this.prices = items.map(item => prices[item]);
    this.prices.forEach((price, position) => {
      if (!(price < costs[rowsAt[position][0]])) return;
      this.order.push(position);
      this.candidates[position >> 5] |= 1 << position;
    });
    this.order.sort((a, b) => this.prices[a] - this.prices[b]);
  }

  /** Undefined if it takes too many nodes. */
  bestBundle(): Bundle | undefined {
    this.explore(-1, 0);
    return this.nodes < this.mostNodes ? ascending(this.best.map(position => this.items[position])) : undefined;
  }

  /** `slot` holds the cheapest cover of the items taken, and `paid` is their price. */
  private explore(slot: number, paid: number): void {
    const { covers, candidates, unbounded, branches, taken, top } = this;
    const { words, sets, totals } = covers;
    const utility = slot < 0 ? 0 : totals[slot] - paid;
    const slack = 1e-14 * top;
    // A part with no utility of its own can be left out of any bundle at no loss.
    if (slot >= 0 && utility <= 0) return;
    if (utility > this.bestUtility + slack) {
      this.bestUtility = utility;
      this.best = taken.slice();
    }
    for (let word = 0; word < words; word++)
      unbounded[word] = candidates[word] & ~(slot < 0 ? 0 : sets[(2 * slot + 1) * words + word]);
    const first = branches.length;
    this.listBranches(this.bestUtility + slack - utility);
    const end = branches.length;
    for (let at = first; at < end && this.nodes < this.mostNodes; at++) {
      const position = branches[at];
      const total = paid + this.prices[position];
      if (top - total <= this.bestUtility + slack) break;
      this.nodes++;
      candidates[position >> 5] &= ~(1 << position);
      this.exploreWith(position, total);
    }
    this.restore(branches, first);
  }

  /** A row's items add at most its cost, so a best bundle pays less than that for them. */
  private exploreWith(position: number, paid: number): void {
    const { covers, held, candidates, excluded, paidIn, prices } = this;
    const { words, rowSets, costs } = covers;
    const rows = covers.rowsAt[position];
    const first = excluded.length;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const room = costs[row] - (paidIn[row] += prices[position]);
      for (let word = 0; word < words; word++) {
        for (let rest = rowSets[row * words + word] & candidates[word]; rest !== 0; rest &= rest - 1) {
          const other = WORD_BITS * word + lowestBit(rest);
          if (prices[other] < room) continue;
          candidates[word] ^= rest & -rest;
          excluded.push(other);
        }
      }
    }
    const slot = covers.slotWith(held, position);
    held[position >> 5] ^= 1 << position;
    this.taken.push(position);
    this.explore(slot, paid);
    this.taken.pop();
    held[position >> 5] ^= 1 << position;
    for (let at = 0; at < rows.length; at++) paidIn[rows[at]] -= prices[position];
    this.restore(excluded, first);
  }

  /** Makes candidates again of the positions in `stack` from `first` on. */
  private restore(stack: number[], first: number): void {
    while (stack.length > first) {
      const position = stack.pop() as number;
      this.candidates[position >> 5] |= 1 << position;
    }
  }

  /** Lists items of which a bundle must hold one to add more than `allowance`. */
  private listBranches(allowance: number): void {
    const { order, unbounded, prices } = this;
    const { words, rowSets, rowsAt, costs } = this.covers;
    let left = allowance;
    for (let next = 0; next < order.length; next++) {
      const position = order[next];
      if (!(unbounded[position >> 5] & (1 << position))) continue;
      const rows = rowsAt[position];
      const price = prices[position];
      let bestRow = -1;
      let bestRate = Infinity;
      for (let at = 0; at < rows.length && costs[rows[at]] - price <= left; at++) {
        let count = 0;
        for (let word = 0; word < words; word++) count += bitCount(rowSets[rows[at] * words + word] & unbounded[word]);
        const rate = (costs[rows[at]] - price) / count;
        if (rate >= bestRate) continue;
        bestRate = rate;
        bestRow = rows[at];
      }
      if (bestRow < 0) {
        this.branches.push(position);
        unbounded[position >> 5] ^= 1 << position;
      } else {
        left -= costs[bestRow] - price;
        for (let word = 0; word < words; word++) unbounded[word] &= ~rowSets[bestRow * words + word];
      }
    }
  }
}
