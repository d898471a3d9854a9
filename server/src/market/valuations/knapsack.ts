// Demand for a budget-additive valuation is a knapsack: branch and bound over the items, cheapest for their weight first.

import { ascending } from '../bundle';
import type { Bundle } from '../expression';
import type { Slot } from './valuation';

/** Past this many nodes the search is no quicker than a table or the MILP. */
const MOST_NODES = 200_000;
/** Up to here, sorting by insertion is quicker than calling a comparison. */
const FEW_ITEMS = 100;

/** One object serves every query on this thread: allocating its arrays would cost more than most searches. */
class Knapsack {
  nodes = 0;
  /** The items worth more than their price, in the order of the search. */
  private count = 0;
  private readonly positions: number[] = [];
  private readonly weights: number[] = [];
  private readonly prices: number[] = [];
  /** What each gains per unit of weight. */
  private readonly yields: number[] = [];
  /** Price per unit of weight, by position. */
  private readonly rates: number[] = [];
  /** Stacks of places in that order. */
  private readonly taken: number[] = [];
  private readonly passedOver: number[] = [];
  private best: number[] = [];
  private bestUtility = 0;
  private slack = 0;

  solve({ items, weights }: Slot, budget: number, prices: Float64Array, slack: number): Bundle {
    const { positions, rates } = this;
    let count = 0;
    for (let position = 0; position < items.length; position++) {
      const rate = (rates[position] = prices[items[position]] / weights[position]);
      if (!(rate < 1)) continue;
      let place = count++;
      if (items.length <= FEW_ITEMS)
        for (; place > 0 && rates[positions[place - 1]] > rate; place--) positions[place] = positions[place - 1];
      positions[place] = position;
    }
    if (items.length > FEW_ITEMS) {
      positions.length = count;
      positions.sort((a, b) => rates[a] - rates[b]);
    }
    for (let place = 0; place < count; place++) {
      this.weights[place] = weights[positions[place]];
      this.prices[place] = prices[items[positions[place]]];
      this.yields[place] = 1 - rates[positions[place]];
    }
    this.count = count;
    this.nodes = 0;
    this.best = [];
    this.bestUtility = 0;
    this.slack = slack;
    this.extend(0, budget, 0, 0, 0);
    return ascending(this.best.map(place => items[positions[place]]));
  }

  /** `depth` and `passedBefore` are the heights of the two stacks. */
  private extend(from: number, room: number, utility: number, depth: number, passedBefore: number): void {
    let passed = passedBefore;
    for (let next = from; room > 0 && next < this.count && this.nodes++ < MOST_NODES; next++) {
      // Without this, items of equal weight would be tried in every combination.
      if (this.isDominated(next, passed)) continue;
      if (!this.mayGain(next, room, utility)) break;
      const gained = Math.min(room, this.weights[next]);
      this.taken[depth] = next;
      this.extend(next + 1, room - gained, utility + gained - this.prices[next], depth + 1, passed);
      if (!this.mayGain(next + 1, room, utility)) break;
      this.passedOver[passed++] = next;
    }
    // Last, so that the bundle is not copied at every item on the way down.
    if (utility > this.bestUtility || (utility === this.bestUtility && depth < this.best.length)) {
      this.bestUtility = utility;
      this.best = this.taken.slice(0, depth);
    }
  }

  private isDominated(place: number, passed: number): boolean {
    const { weights, prices, passedOver } = this;
    for (let at = 0; at < passed; at++)
      if (weights[passedOver[at]] >= weights[place] && prices[passedOver[at]] <= prices[place]) return true;
    return false;
  }

  /** Whether the best bundle could be beaten if items could be split. */
  private mayGain(from: number, room: number, utility: number): boolean {
    const { weights, yields, count } = this;
    let gain = 0;
    for (let next = from, left = room; next < count && left > 0; left -= weights[next++])
      gain += (left < weights[next] ? left : weights[next]) * yields[next];
    return utility + gain > this.bestUtility + this.slack;
  }
}

const knapsack = new Knapsack();

/** A best bundle to within `slack`, or undefined if the search takes too long. */
export function bestWithinBudget(sum: Slot, budget: number, prices: Float64Array, slack: number): Bundle | undefined {
  const bundle = knapsack.solve(sum, budget, prices, slack);
  return knapsack.nodes < MOST_NODES ? bundle : undefined;
}
