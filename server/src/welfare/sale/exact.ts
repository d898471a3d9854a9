import { isTooLarge } from '../../compute/failure';
import { exactly } from '../../compute/figure';
import { type Options, STEP_BUDGET } from '../../compute/run';
import { INSISTENCE } from '../../model/plan';
import type { Economy } from '../economy';
import { SaleByItem } from './by-item';
import { worstOrder } from './orders';
import { PushedSale } from './pushed';
import type { ExactSale, SaleFigures, Stage } from './sale';

export interface DeclaredSale {
  sale: ExactSale;
  last: Stage;
  /** By buyer. */
  utilities: number[];
  /** The welfare at other prices, by the same method; undefined if that is beyond `budget` steps. */
  welfareAt(prices: Float64Array, budget: number): number | undefined;
}

type Opener = (prices: Float64Array, budget: number) => ExactSale;

function runThrough(economy: Economy, open: Opener, prices: Float64Array, budget: number): DeclaredSale | undefined {
  try {
    const sale = open(prices, budget);
    let last = sale.start();
    const utilities = economy.cohortOf.map((_, buyer) => (last = sale.serve(last, buyer)).utility);
    return { sale, last, utilities, welfareAt: (...other) => runThrough(economy, open, ...other)?.last.welfare };
  } catch (error) {
    if (isTooLarge(error)) return undefined;
    throw error;
  }
}

/** The sale in the declared order; undefined if that is beyond `budget` steps. */
export function exactSale(
  economy: Economy,
  options: Options,
  prices: Float64Array,
  budget: number,
): DeclaredSale | undefined {
  if (options.method === 'sample') return undefined;
  const marginals = economy.marginals();
  // Ties are measured against v(M), which only whole types know, so they come first while they are cheap.
  const types =
    marginals && !economy.cohorts.every((_, cohort) => economy.fewTypesOf(cohort)) ? undefined : economy.allTypes();
  const pushed =
    types &&
    runThrough(
      economy,
      (...sale) => new PushedSale(economy, types, ...sale),
      prices,
      marginals ? Math.min(budget, 2e5) : budget,
    );
  return (
    pushed ?? (marginals && runThrough(economy, other => new SaleByItem(economy, marginals, other), prices, budget))
  );
}

export function exactFigures(economy: Economy, options: Options, prices: Float64Array): SaleFigures | undefined {
  const budget = STEP_BUDGET * (options.method === 'exact' ? INSISTENCE : 1);
  const declared = exactSale(economy, options, prices, budget);
  if (!declared) return undefined;
  const { sale, last, utilities } = declared;
  const sold = sale.sold(last).map(chance => Math.min(1, chance));
  // Now that the declared order is known to be affordable, the others get a budget of their own.
  if (sale instanceof PushedSale) sale.budget = sale.steps + 2 * budget;
  const { order, welfare, exhaustive } = worstOrder(economy, sale, last.welfare, 2 * budget, STEP_BUDGET / 20);
  return {
    welfare: exactly(last.welfare),
    revenue: exactly(sold.reduce((total, chance, item) => total + chance * prices[item], 0)),
    worst: { order, welfare: exhaustive ? exactly(welfare) : { ...exactly(welfare), bound: 'upper' } },
    sold: Array.from(sold, exactly),
    utilities: utilities.map(exactly),
  };
}
