import { TIE } from '../../market/valuations/ties';
import type { WorkBudget } from '../../numerics/budget';
import { Recursion } from './recursion';
import { type MarketTables, nextSubset, type TypeTable } from './tables';

/** The worst case of given prices. */
export class PricedRecursion extends Recursion {
  /** The price of each mask. */
  private costs: Float64Array = new Float64Array(0);
  /** By type and set of items left: a bundle with the best utility, and whether any other ties with it. */
  private readonly favourites: Int32Array;
  private readonly tied: Uint8Array;
  private readonly choiceStamps: Int32Array;
  private readonly tolerances: number[];

  constructor(market: MarketTables, budget: WorkBudget, toleranceOf = (type: TypeTable): number => TIE * type.top) {
    super(market, budget);
    this.tolerances = market.types.map(toleranceOf);
    const choices = market.types.length << market.itemCount;
    this.favourites = new Int32Array(choices);
    this.tied = new Uint8Array(choices);
    this.choiceStamps = new Int32Array(choices);
  }

  runAt(costs: Float64Array): number {
    this.costs = costs;
    return this.run();
  }

  turn(type: TypeTable, later: number, left: number): number {
    const { values } = type;
    const { costs } = this;
    const choice = (type.index << this.itemCount) + left;
    if (this.choiceStamps[choice] !== this.stamp) this.choose(type, left, choice);
    let chosen = this.favourites[choice];
    let least = values[chosen] + this.from(later, left ^ chosen);
    if (this.tied[choice] === 1) {
      const enough = values[chosen] - costs[chosen] - this.tolerances[type.index];
      for (let bundle = left; bundle >= 0; bundle = nextSubset(bundle, left)) {
        this.steps++;
        if (values[bundle] - costs[bundle] < enough) continue;
        const welfare = values[bundle] + this.from(later, left ^ bundle);
        if (welfare >= least) continue;
        least = welfare;
        chosen = bundle;
      }
    }
    this.chosen = chosen;
    return least;
  }

  private choose({ values, index }: TypeTable, left: number, choice: number): void {
    const { costs } = this;
    let [best, second, favourite] = [0, -Infinity, 0];
    for (let bundle = left; bundle > 0; bundle = (bundle - 1) & left) {
      const utility = values[bundle] - costs[bundle];
      this.steps += 2;
      if (utility <= second) continue;
      second = Math.min(utility, best);
      if (utility <= best) continue;
      best = utility;
      favourite = bundle;
    }
    this.favourites[choice] = favourite;
    this.tied[choice] = second >= best - this.tolerances[index] ? 1 : 0;
    this.choiceStamps[choice] = this.stamp;
  }
}
