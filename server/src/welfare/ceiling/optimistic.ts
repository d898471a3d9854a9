import { lowestBit } from '../../market/bundle';
import type { WorkBudget } from '../../numerics/budget';
import type { Candidates } from './candidates';
import { Recursion } from './recursion';
import { type MarketTables, nextSubset, type TypeTable } from './tables';

/** Throughout a polyhedron, the adversary may choose `other` for this type whenever `bundle` is its best. */
export interface Tie {
  type: TypeTable;
  bundle: number;
  other: number;
}

/**
 * Each type takes its most helpful candidate, which bounds the worst case of all prices in the polyhedron. Values only
 * fall as candidates are struck out, so a state need not be visited while its old value is too low to matter.
 */
export class OptimisticRecursion extends Recursion {
  private ties: readonly Tie[] = [];
  /** The values for all prices together, from which each smaller polyhedron starts. */
  private initial?: Float64Array;

  constructor(
    market: MarketTables,
    budget: WorkBudget,
    private readonly candidates: Candidates,
  ) {
    super(market, budget);
  }

  /** The first run on a polyhedron. The first polyhedron must contain all the others. */
  start(ties: readonly Tie[]): number {
    this.ties = ties;
    if (this.initial) this.known.set(this.initial);
    const bound = this.run();
    this.initial ??= this.known.slice();
    this.budget.charge(this.known.length / 8);
    return bound;
  }

  turn(type: TypeTable, later: number, left: number): number {
    if (this.ties.length > 0) return this.turnWithTies(type, later, left);
    const { known } = this;
    const { bits, width } = this.candidates;
    const { values } = type;
    const start = this.candidates.startOf(type, left);
    const states = later << this.itemCount;
    for (;;) {
      let most = -1;
      let chosen = 0;
      let steps = 3 + width;
      for (let word = 0; word < width; word++) {
        for (let rest = bits[start + word]; rest !== 0; rest &= rest - 1) {
          const bundle = 32 * word + lowestBit(rest);
          const welfare = values[bundle] + known[states + (left ^ bundle)];
          steps += 3;
          if (welfare <= most) continue;
          most = welfare;
          chosen = bundle;
        }
      }
      this.steps += steps;
      if (values[chosen] + this.from(later, left ^ chosen) !== most) continue;
      this.chosen = chosen;
      return most;
    }
  }

  private turnWithTies(type: TypeTable, later: number, left: number): number {
    let [most, chosen] = [-1, 0];
    for (let bundle = left; bundle >= 0; bundle = nextSubset(bundle, left)) {
      this.steps += 2;
      const welfare = this.candidates.has(type, left, bundle) ? this.after(type, later, left, bundle) : -1;
      if (welfare > most) [most, chosen] = [welfare, bundle];
    }
    this.chosen = chosen;
    return most;
  }

  /** The bound on a turn in which `bundle` has the best utility. */
  after(type: TypeTable, later: number, left: number, bundle: number): number {
    let welfare = type.values[bundle] + this.from(later, left ^ bundle);
    for (const tie of this.ties) {
      if (tie.type === type && tie.bundle === bundle && (tie.other & ~left) === 0)
        welfare = Math.min(welfare, type.values[tie.other] + this.from(later, left ^ tie.other));
    }
    this.steps += 3 + this.ties.length;
    return welfare;
  }
}
