import type { WorkBudget } from '../../numerics/budget';
import type { MarketTables, TypeTable } from './tables';

/** A buyer of this type finds the items `left` and takes `bundle`, with the buyers `later` still to come. */
export interface Turn {
  type: TypeTable;
  later: number;
  left: number;
  probability: number;
  bundle: number;
}

/**
 * The worst-case recursion W(R, A), with the buyer's choice left open. Unlike `Arrivals`, it builds no tables of turns
 * and visits only the states that it needs, because the search runs it several times for each polyhedron.
 */
export abstract class Recursion {
  /** The bundle behind the last `turn`. */
  chosen = 0;
  protected steps = 0;
  /** An entry of a cache holds only while its stamp is this. */
  protected stamp = 0;
  protected readonly itemCount: number;
  private readonly stamps: Int32Array;
  protected readonly known: Float64Array;
  private readonly arrivals: Uint8Array;

  constructor(
    protected readonly market: MarketTables,
    protected readonly budget: WorkBudget,
  ) {
    this.itemCount = market.itemCount;
    const states = (market.everyone + 1) << market.itemCount;
    this.stamps = new Int32Array(states);
    this.known = new Float64Array(states).fill(Infinity);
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

  /** The turns that occur when the sale goes as in the last `run`. */
  turns(): Turn[] {
    const { itemCount, everyone, cohorts } = this.market;
    const turns: Turn[] = [];
    const all = (1 << itemCount) - 1;
    for (let states = new Map([[(everyone << itemCount) + all, 1]]); states.size > 0;) {
      const next = new Map<number, number>();
      for (const [state, chance] of states) {
        const { types, stride } = cohorts[this.arrivals[state]];
        const [later, left] = [(state >> itemCount) - stride, state & all];
        for (const type of types) {
          this.turn(type, later, left);
          const [bundle, probability] = [this.chosen, chance * type.probability];
          turns.push({ type, later, left, probability, bundle });
          const after = (later << itemCount) + (left ^ bundle);
          if (later > 0 && bundle !== left) next.set(after, (next.get(after) ?? 0) + probability);
        }
      }
      states = next;
    }
    this.budget.charge(50 * turns.length);
    return turns;
  }

  from(waiting: number, left: number): number {
    const state = (waiting << this.itemCount) + left;
    if (this.stamps[state] !== this.stamp) this.expand(waiting, left, state);
    return this.known[state];
  }

  private expand(waiting: number, left: number, state: number): void {
    const { cohorts } = this.market;
    this.stamps[state] = this.stamp;
    let least = Infinity;
    for (let at = cohorts.length - 1, rest = left > 0 ? waiting : 0; rest > 0; at--) {
      const { types, stride } = cohorts[at];
      if (rest < stride) continue;
      rest %= stride;
      let mean = 0;
      for (let k = 0; k < types.length; k++) mean += types[k].probability * this.turn(types[k], waiting - stride, left);
      this.steps += 4 + 4 * types.length;
      if (mean >= least) continue;
      least = mean;
      this.arrivals[state] = at;
    }
    this.known[state] = least < Infinity ? least : 0;
  }
}
