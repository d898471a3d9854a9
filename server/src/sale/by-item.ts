import type { Marginal } from '../market/marginal';
import type { ItemMarket } from '../market/marginal/by-item';
import { WorkBudget } from '../numerics/budget';
import { getOrCompute } from '../numerics/memo';
import { takeAt } from './one-item';
import type { ExactSale, SaleState } from './sale';
import type { TypeSpace } from './type-space';

/** A result for each item, computed once for the items that share a market and a price. */
export function mapItems<Result>(
  markets: ItemMarket[],
  prices: Float64Array,
  compute: (market: ItemMarket, price: number) => Result,
): Result[] {
  const known = new Map<ItemMarket, Map<number, Result>>();
  return markets.map((market, item) => {
    const byPrice = getOrCompute(known, market, () => new Map());
    return getOrCompute(byPrice, prices[item], () => compute(market, prices[item]));
  });
}

/** Whether the items' worst cases add up to the market's at any prices, because no two could want different orders. */
export function hasOneWorstOrder(markets: ItemMarket[]): boolean {
  return markets[0].groups.length === 1 || markets.filter(({ optimum }) => optimum > 0).length <= 1;
}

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
