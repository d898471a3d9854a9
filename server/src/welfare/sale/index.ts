import { type Moments, sampledChance } from '../../compute/estimate';
import { isTooLarge } from '../../compute/failure';
import { exactly, type Figure, highEnd } from '../../compute/figure';
import { type Options, type Run, STEP_BUDGET } from '../../compute/run';
import { allItems, totalOver } from '../../model/bundle';
import { sizeOf } from '../../model/outcomes';
import { INSISTENCE } from '../../model/plan';
import { topValue } from '../../model/valuations/tables';
import type { Valuation } from '../../model/valuations/valuation';
import type { Economy } from '../economy';
import {
  average,
  confidenceOf,
  expectation,
  figureOf,
  refuseInexact,
  sampledProfile,
  type SampleSet,
  widest,
} from '../expectation';
import { SaleByItem } from './by-item';
import { countOrders, worstOrder } from './orders';
import { PushedSale } from './pushed';
import { type ExactSale, type Stage, welfareIn } from './sale';
import { buy, SimulatedSale, simulationSteps } from './simulated';

export interface SaleFigures {
  welfare: Figure;
  revenue: Figure;
  worst: { order: number[]; welfare: Figure };
  sold: Figure[];
  utilities: Figure[];
}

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

function exactFigures(economy: Economy, options: Options, prices: Float64Array): SaleFigures | undefined {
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

/** As many profiles of a set as `steps` pay for, if one sale on all of them is to cost that. They are kept in memory. */
export function profilesWithin(
  economy: Economy,
  options: Options,
  set: SampleSet,
  prices: Float64Array,
  steps: number,
  most: number,
): Valuation[][] {
  const first = sampledProfile(economy, options.seed, set, 0);
  const size = economy.market.buyers.reduce((total, buyer) => total + sizeOf(buyer.valuation) + 30, 0);
  const count = Math.max(4, Math.min(most, steps / simulationSteps([first], prices), 1e7 / size));
  return allItems(Math.floor(count)).map(index =>
    index === 0 ? first : sampledProfile(economy, options.seed, set, index),
  );
}

// Where each measurement stands. Sales by item and utilities by buyer follow.
const [WELFARE, REVENUE, WORST, DETAILS] = [0, 1, 2, 3];

export const SALE = expectation(
  'sale',
  (_, { prices, order }: { prices: Float64Array; order?: number[] }) =>
    (__, profile) => {
      const measured = new Float64Array(DETAILS + prices.length + profile.length);
      const offered = prices.slice();
      profile.forEach((valuation, buyer) => {
        const { bundle, value, utility } = buy(valuation, offered);
        measured[WELFARE] += value;
        measured[REVENUE] += totalOver(bundle, prices);
        for (const item of bundle) measured[DETAILS + item] = 1;
        measured[DETAILS + prices.length + buyer] = Math.max(0, utility);
      });
      offered.set(prices);
      measured[WORST] = order
        ? order.reduce((total, buyer) => total + buy(profile[buyer], offered).value, 0)
        : measured[WELFARE];
      return measured;
    },
);

/** An item that hardly sold in the sample leaves no trace in its variance, so the interval makes room for such sales. */
function unseenSales(moments: Moments, prices: Float64Array, profiles: Valuation[][], confidence: number): number {
  const dearest = prices.reduce(
    (most, price, item) => (moments.mean(DETAILS + item) * moments.count < 5 ? Math.max(most, price) : most),
    0,
  );
  const plausible = 2 * profiles.flat().reduce((most, valuation) => Math.max(most, topValue(valuation)), 0);
  return (Math.min(dearest, plausible) * Math.log(2 / (1 - confidence))) / moments.count;
}

async function sampledFigures(
  economy: Economy,
  run: Run,
  prices: Float64Array,
  allowed?: number,
): Promise<SaleFigures> {
  const { options } = run;
  const declared = allItems(economy.cohortOf.length);
  const orders = countOrders(economy);
  const trial = profilesWithin(economy, options, 'choosing', prices, 3e6, orders > 1 ? 1000 : 50);
  const sale = new SimulatedSale(trial, prices);
  const { order } = worstOrder(economy, sale, welfareIn(sale, declared), 1e8, 5e7);
  const moments = await average(economy, run, {
    task: SALE,
    question: { prices, order: order.some((buyer, at) => buyer !== at) ? order : undefined },
    stage: 'Simulating the sale',
    set: 'judging',
    steps: 3 * simulationSteps([trial[0]], prices),
    excess: allowed === undefined ? undefined : sofar => widest(sofar, DETAILS, allowed, options),
  });
  const figure = (index: number): Figure => figureOf(moments, index, false, options);
  const unseen = unseenSales(moments, prices, trial, confidenceOf(options));
  const amount = (index: number): Figure => ({ ...figure(index), high: highEnd(figure(index)) + unseen }) as Figure;
  const worst =
    moments.mean(WORST) < moments.mean(WELFARE)
      ? { order, welfare: amount(WORST) }
      : { order: declared, welfare: amount(WELFARE) };
  return {
    welfare: amount(WELFARE),
    revenue: amount(REVENUE),
    // Samples cannot show that no other order is worse.
    worst: orders > 1 ? { ...worst, welfare: { ...worst.welfare, bound: 'upper' } } : worst,
    sold: Array.from(prices, (_, item) =>
      sampledChance(moments.mean(DETAILS + item), moments.count, confidenceOf(options)),
    ),
    utilities: declared.map(buyer => figure(DETAILS + prices.length + buyer)),
  };
}

/** `allowed` is the widest interval that the user accepts, if any. */
export async function saleFigures(
  economy: Economy,
  run: Run,
  prices: Float64Array,
  allowed?: number,
): Promise<SaleFigures> {
  run.progress('Running the sale', 0);
  const exact = exactFigures(economy, run.options, prices);
  if (exact) return exact;
  if (run.options.method === 'exact')
    throw refuseInexact('The sale', `too many different sets of the ${prices.length} items can be left`);
  return sampledFigures(economy, run, prices, allowed);
}
