import { totalOver } from '../market/bundle';
import type { Bundle } from '../market/expression';
import type { Type } from '../market/outcomes';
import { topValue } from '../market/valuations/tables';
import { TIE } from '../market/valuations/ties';
import { OVER_BUDGET, type WorkBudget } from '../numerics/budget';
import { unlessTooLarge } from '../numerics/failure';
import { getOrCompute } from '../numerics/memo';
import { Arrivals, type Play } from './arrivals';
import { type BuyerView, candidatesOf, viewOf } from './candidates';
import { type CountedItems, countedItems } from './counted-items';
import type { TypeSpace } from './type-space';

export interface WorstCase {
  value: number;
  /** The buyer whom the adversary sends first. */
  first: number;
}

/** A type's candidates, best first. Each has `words` entries in `bits`, and takes `removed` off a state. */
interface Ranking {
  probability: number;
  tolerance: number;
  utilities: number[];
  values: number[];
  removed: number[];
  bits: Int32Array;
}

/** The sale at fixed prices against an adversary who picks who comes next, and breaks every tie. */
export class AdversarialSale {
  private readonly items: CountedItems;
  private readonly views: BuyerView[] = [];
  private readonly words: number;
  /** By item: what taking it does to a state. */
  private readonly strides: number[] = [];
  private readonly bitsOfStates = new Map<number, Int32Array>();

  constructor(
    private readonly space: TypeSpace,
    private readonly prices: Float64Array,
    private readonly budget: WorkBudget,
  ) {
    const items = (this.items = countedItems(space, prices));
    this.words = Math.ceil(space.itemCount / 32);
    items.classes.forEach((members, at) => members.forEach(item => (this.strides[item] = items.strides[at])));
  }

  /** How a member of the cohort plays if it has these types. */
  playOf(cohort: number, types: Type[]): Play {
    if (!Number.isSafeInteger(this.items.stateCount)) throw OVER_BUDGET;
    const { words, budget } = this;
    const before = budget.spent;
    const rankings = types.map((type, at) => {
      // The types so far tell what the rest will cost, so a hopeless market fails early.
      if (at >= 8) budget.spend(0, ((budget.spent - before) / at) * (types.length - at));
      return this.rank(cohort, type);
    });
    const [tiedValues, tiedNexts]: number[][] = [[], []];
    return (state, report) => {
      const left = getOrCompute(this.bitsOfStates, state, () => this.bitsOf([this.items.itemsOf(state)]));
      let steps = 60;
      for (const { probability, tolerance, utilities, values, removed, bits } of rankings) {
        let [count, least, at] = [0, -Infinity, 0];
        for (; at < utilities.length && utilities[at] >= least; at++) {
          let word = 0;
          while (word < words && (bits[at * words + word] & ~left[word]) === 0) word++;
          if (word < words) continue;
          if (count === 0) least = utilities[at] - tolerance;
          tiedValues[count] = values[at];
          tiedNexts[count++] = state - removed[at];
        }
        steps += 20 + at * words + 15 * count;
        report(probability, count, tiedValues, tiedNexts);
      }
      budget.spend(steps);
    };
  }

  /** `plays` is by cohort and then by member. */
  worstCase(plays: Play[][]): WorstCase {
    const { space, items, budget } = this;
    const { value, first } = new Arrivals(plays, items.everything, budget, space.itemCount === 1).worst();
    return { value, first: space.cohorts[first].members[0] };
  }

  private rank(cohort: number, { valuation, probability }: Type): Ranking {
    const view = (this.views[cohort] ??= viewOf(this.space, cohort, this.items));
    const candidates = candidatesOf(valuation, view, this.prices, this.budget);
    candidates.sort((a, b) => b.utility - a.utility);
    this.budget.spend(candidates.length * (100 + this.words));
    return {
      probability,
      tolerance: TIE * topValue(valuation),
      utilities: candidates.map(({ utility }) => utility),
      values: candidates.map(({ value }) => value),
      removed: candidates.map(({ bundle }) => totalOver(bundle, this.strides)),
      bits: this.bitsOf(candidates.map(({ bundle }) => bundle)),
    };
  }

  private bitsOf(bundles: Bundle[]): Int32Array {
    const bits = new Int32Array(bundles.length * this.words);
    bundles.forEach((bundle, at) => {
      for (const item of bundle) bits[at * this.words + (item >> 5)] |= 1 << (item & 31);
    });
    return bits;
  }
}

/** Undefined when the types cannot be listed, or the recursion is beyond the budget. */
export function exactWorstCase(space: TypeSpace, prices: Float64Array, budget: WorkBudget): WorstCase | undefined {
  const types = space.typesWithin(budget);
  return (
    types &&
    unlessTooLarge(() => {
      const sale = new AdversarialSale(space, prices, budget);
      const plays = space.cohorts.map(({ members }, cohort) =>
        new Array<Play>(members.length).fill(sale.playOf(cohort, types[cohort])),
      );
      return sale.worstCase(plays);
    })
  );
}
