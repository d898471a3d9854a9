import type { Marginal } from '../market/marginal';
import { WorkBudget } from '../numerics/budget';
import { takeAt } from './one-item';
import type { ExactSale, SaleState } from './sale';
import type { TypeSpace } from './type-space';

interface ItemState extends SaleState {
  unsold: number[];
  sold: number[];
}

/** The exact sale to additive buyers, who decide on each item alone. */
export class SaleByItem implements ExactSale<ItemState> {
  readonly budget = new WorkBudget();
  /** By item and cohort: the chance of a purchase, and the expected value and utility that it brings. */
  private readonly offers: (SaleState & { chance: number })[][];

  constructor(
    private readonly space: TypeSpace,
    marginals: Marginal[][],
    prices: Float64Array,
  ) {
    this.offers = marginals.map((byCohort, item) =>
      byCohort.map(marginal => {
        const { chance, value } = takeAt(marginal, prices[item]);
        this.budget.charge(50 + 4 * marginal.breakpoints.length);
        return { chance, welfare: value, utility: marginal.excess(prices[item]) };
      }),
    );
  }

  start(): ItemState {
    return { welfare: 0, utility: 0, unsold: this.offers.map(() => 1), sold: this.offers.map(() => 0) };
  }

  serve(state: ItemState, buyer: number): ItemState {
    const next = { welfare: state.welfare, utility: 0, unsold: [...state.unsold], sold: [...state.sold] };
    this.offers.forEach((byCohort, item) => {
      const { chance, welfare, utility } = byCohort[this.space.cohortOf[buyer]];
      next.welfare += state.unsold[item] * welfare;
      next.utility += state.unsold[item] * utility;
      next.sold[item] += state.unsold[item] * chance;
      next.unsold[item] *= Math.max(0, 1 - chance);
    });
    this.budget.charge(100 + 10 * this.offers.length);
    return next;
  }

  sold(state: ItemState): Float64Array {
    return Float64Array.from(state.sold);
  }
}
