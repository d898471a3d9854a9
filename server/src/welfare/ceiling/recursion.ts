import { lowestBit } from '../../market/bundle';
import { TIE } from '../../market/valuations/ties';
import type { WorkBudget } from '../../numerics/budget';
import type { Candidates } from './candidates';
import type { CohortTables, MarketTables, TypeTable } from './tables';

/**
 * The worst-case recursion W(R, A), with the buyer's choice left open. It visits only the states that it needs and
 * allocates nothing, because the search runs it many times for each polyhedron.
 */
export abstract class Recursion {
  /** The bundle behind the last `turn`. */
  chosen = 0;
  protected steps = 0;
  /** An entry of a cache holds only while its stamp is this. */
  protected stamp = 0;
  protected readonly itemCount: number;
  private readonly stamps: Int32Array;
  private readonly known: Float64Array;
  private readonly arrivals: Uint8Array;

  constructor(
    protected readonly market: MarketTables,
    private readonly budget: WorkBudget,
  ) {
    this.itemCount = market.itemCount;
    const states = (market.everyone + 1) << market.itemCount;
    this.stamps = new Int32Array(states);
    this.known = new Float64Array(states);
    this.arrivals = new Uint8Array(states);
  }

  /** The welfare from a buyer of this type who finds the items `left`, and from the buyers `later`. */
  abstract turn(type: TypeTable, later: number, left: number): number;

  /** W(all buyers, all items), worked out afresh. */
  run(): number {
    this.stamp++;
    const value = this.from(this.market.everyone, (1 << this.itemCount) - 1);
    this.budget.charge(this.steps);
    this.steps = 0;
    return value;
  }

  /** The cohort from which the adversary sends the next buyer. */
  nextArrival(waiting: number, left: number): CohortTables {
    this.from(waiting, left);
    return this.market.cohorts[this.arrivals[(waiting << this.itemCount) + left]];
  }

  from(waiting: number, left: number): number {
    const state = (waiting << this.itemCount) + left;
    if (this.stamps[state] !== this.stamp) this.expand(waiting, left, state);
    return this.known[state];
  }

  private expand(waiting: number, left: number, state: number): void {
    const { cohorts } = this.market;
    this.stamps[state] = this.stamp;
    if (waiting === 0 || left === 0) return;
    let least = Infinity;
    for (let at = cohorts.length - 1, rest = waiting; at >= 0; at--) {
      const { types, stride } = cohorts[at];
      if (rest < stride) continue;
      rest = (rest % stride) | 0;
      let mean = 0;
      for (let k = 0; k < types.length; k++) mean += types[k].probability * this.turn(types[k], waiting - stride, left);
      this.steps += 3 * types.length;
      if (mean >= least) continue;
      least = mean;
      this.arrivals[state] = at;
    }
    this.known[state] = least;
  }
}

/** Throughout a polyhedron, `other` is among the type's best bundles whenever `bundle` is. */
export interface Tie {
  type: TypeTable;
  bundle: number;
  other: number;
}

/** Each type takes its most helpful candidate, which bounds the worst case of all prices in the polyhedron. */
export class OptimisticRecursion extends Recursion {
  ties: readonly Tie[] = [];

  constructor(
    market: MarketTables,
    budget: WorkBudget,
    private readonly candidates: Candidates,
  ) {
    super(market, budget);
  }

  turn(type: TypeTable, later: number, left: number): number {
    const { bits, width } = this.candidates;
    const start = this.candidates.startOf(type, left);
    let most = -Infinity;
    let chosen = 0;
    for (let word = 0; word < width; word++) {
      for (let rest = bits[start + word]; rest !== 0; rest &= rest - 1) {
        const bundle = 32 * word + lowestBit(rest);
        const welfare = this.after(type, later, left, bundle);
        this.steps += 2;
        if (welfare <= most) continue;
        most = welfare;
        chosen = bundle;
      }
    }
    this.steps += width >> 1;
    this.chosen = chosen;
    return most;
  }

  /** The bound on a turn in which `bundle` has the best utility. */
  after(type: TypeTable, later: number, left: number, bundle: number): number {
    let welfare = type.values[bundle] + this.from(later, left ^ bundle);
    for (let at = 0; at < this.ties.length; at++) {
      const { type: tied, bundle: best, other } = this.ties[at];
      this.steps++;
      if (tied === type && best === bundle && (other & ~left) === 0)
        welfare = Math.min(welfare, type.values[other] + this.from(later, left ^ other));
    }
    return welfare;
  }
}

/** The worst case of given prices. */
export class PricedRecursion extends Recursion {
  /** The price of each mask. Set it before a `run`. */
  costs: Float64Array = new Float64Array(0);
  /** By type and set of items left: a bundle with the best utility, and whether any other ties with it. */
  private readonly favourites: Int32Array;
  private readonly tied: Uint8Array;
  private readonly choiceStamps: Int32Array;

  constructor(market: MarketTables, budget: WorkBudget) {
    super(market, budget);
    const choices = market.types.length << market.itemCount;
    this.favourites = new Int32Array(choices);
    this.tied = new Uint8Array(choices);
    this.choiceStamps = new Int32Array(choices);
  }

  turn(type: TypeTable, later: number, left: number): number {
    const { values } = type;
    const { costs } = this;
    const choice = (type.index << this.itemCount) + left;
    if (this.choiceStamps[choice] !== this.stamp) this.choose(type, left, choice);
    let chosen = this.favourites[choice];
    let least = values[chosen] + this.from(later, left ^ chosen);
    if (this.tied[choice] === 1) {
      const enough = values[chosen] - costs[chosen] - TIE * type.top;
      for (let bundle = left, more = true; more; more = bundle > 0, bundle = (bundle - 1) & left) {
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

  private choose({ values, top }: TypeTable, left: number, choice: number): void {
    const { costs } = this;
    let [best, second, favourite] = [0, -Infinity, 0];
    for (let bundle = left; bundle > 0; bundle = (bundle - 1) & left) {
      const utility = values[bundle] - costs[bundle];
      this.steps++;
      if (utility <= second) continue;
      second = Math.min(utility, best);
      if (utility <= best) continue;
      best = utility;
      favourite = bundle;
    }
    this.favourites[choice] = favourite;
    this.tied[choice] = second >= best - TIE * top ? 1 : 0;
    this.choiceStamps[choice] = this.stamp;
  }
}
