import { range } from '../market/bundle';
import type { Run } from '../market/run';
import { topValue } from '../market/valuations/tables';
import type { Valuation } from '../market/valuations/valuation';
import { allowanceBy, ALLOWANCES, allowanceUnder } from '../numerics/budget';
import { exactly, type Figure } from '../numerics/figure';
import { type DeclaredSale, exactSale } from '../sale/exact';
import { refuseInexact } from '../sale/expectation';
import { aspe } from '../sale/mechanism';
import { countOrders, worstOrder } from '../sale/orders';
import { exactRandomOrder } from '../sale/random-order';
import { welfareIn } from '../sale/sale';
import { type SampledSale, saleTask, sampleSales, type Trial } from '../sale/sampled';
import { profilesWithin, SimulatedSale, simulationSteps } from '../sale/simulated';
import type { TypeSpace } from '../sale/type-space';
import { toleranceOf } from './optimum';

export interface SaleFigures {
  welfare: Figure;
  revenue: Figure;
  /** By item, and by buyer. */
  sold: Figure[];
  utilities: Figure[];
  worst?: { order: number[]; welfare: Figure };
  randomOrder?: Figure;
}

function exactFigures(space: TypeSpace, declared: DeclaredSale, prices: Float64Array, steps: number): SaleFigures {
  const { sale, last, utilities } = declared;
  const sold = sale.sold(last).map(chance => Math.min(1, chance));
  // Now that the declared order is known to be affordable, the others get a budget of their own.
  sale.budget.renew(2 * steps);
  const { order, welfare, exhaustive } = worstOrder(space, sale, last.welfare, 2 * steps, ALLOWANCES.exactFigure / 20);
  return {
    welfare: exactly(last.welfare),
    revenue: exactly(sold.reduce((total, chance, item) => total + chance * prices[item], 0)),
    worst: { order, welfare: exhaustive ? exactly(welfare) : { ...exactly(welfare), bound: 'upper' } },
    sold: Array.from(sold, exactly),
    utilities: utilities.map(exactly),
  };
}

export const ITEM_PRICE_SALE = saleTask('item prices', (_, prices: Float64Array) => aspe(prices));

/** `profiles` are a few trial ones, which tell the cost and the size of the values. */
async function simulate(
  space: TypeSpace,
  run: Run,
  profiles: Valuation[][],
  trials: Trial<Float64Array>[],
): Promise<SampledSale[]> {
  return sampleSales(space, run, {
    task: ITEM_PRICE_SALE,
    question: { trials },
    stage: 'Simulating the sale',
    set: 'judging',
    steps: 3 * simulationSteps([profiles[0]], trials[0].terms),
    highestValue: profiles.flat().reduce((most, valuation) => Math.max(most, topValue(valuation)), 0),
    tolerance: await toleranceOf(space, run),
  });
}

/** The worst order is sought on a few trial profiles, and then measured on fresh ones. */
async function sampledFigures(space: TypeSpace, run: Run, prices: Float64Array): Promise<SaleFigures> {
  const steps = ALLOWANCES.sampledOrders;
  const declared = range(space.cohortOf.length);
  const hasOtherOrders = countOrders(space) > 1;
  const profiles = profilesWithin(space, run.options, 'choosing', prices, steps.trial, hasOtherOrders ? 1000 : 50);
  const sale = new SimulatedSale(profiles, prices);
  const { order } = worstOrder(space, sale, welfareIn(sale, declared), steps.exhaustive, steps.search);
  const trials: Trial<Float64Array>[] = [{ terms: prices, measuresUtilities: true }];
  if (hasOtherOrders) trials.push({ terms: prices, order: 'random' });
  if (order.some((buyer, at) => buyer !== at)) trials.push({ terms: prices, order });
  const [{ welfare, revenue, sold, utilities }, shuffled, other] = await simulate(space, run, profiles, trials);
  const worst =
    other && other.welfare.value < welfare.value ? { order, welfare: other.welfare } : { order: declared, welfare };
  // Samples cannot show that no other order is worse.
  if (hasOtherOrders) worst.welfare = { ...worst.welfare, bound: 'upper' };
  return { welfare, revenue, worst, sold, utilities, randomOrder: shuffled?.welfare ?? welfare };
}

/** For a sale whose declared order is exact. */
async function randomOrderOf(
  space: TypeSpace,
  run: Run,
  prices: Float64Array,
  declaredSteps: number,
): Promise<Figure | undefined> {
  const { options } = run;
  const exact = exactRandomOrder(
    space,
    prices,
    allowanceBy(run.deadline, allowanceUnder(options, ALLOWANCES.randomOrder)),
    declaredSteps,
  );
  if (exact !== undefined) return exactly(exact);
  if (options.method === 'exact') return undefined;
  const profiles = profilesWithin(space, options, 'choosing', prices, ALLOWANCES.sampledOrders.trial, 50);
  return (await simulate(space, run, profiles, [{ terms: prices, order: 'random' }]))[0].welfare;
}

/** In the declared order alone, from the run's samples. */
export async function roughSaleFigures(space: TypeSpace, run: Run, prices: Float64Array): Promise<SaleFigures> {
  const [figures] = await sampleSales(space, run, {
    task: ITEM_PRICE_SALE,
    question: { trials: [{ terms: prices, measuresUtilities: true }] },
    stage: 'Simulating the sale',
    set: 'judging',
    steps: space.plan(run.options).steps,
    highestValue: Infinity,
  });
  return figures;
}

export async function saleFigures(space: TypeSpace, run: Run, prices: Float64Array): Promise<SaleFigures> {
  run.progress('Running the sale', 0);
  const steps = allowanceUnder(run.options);
  const declared = exactSale(space, run.options, prices, steps);
  if (declared) {
    const { spent } = declared.sale.budget;
    const figures = exactFigures(space, declared, prices, steps);
    const randomOrder = countOrders(space) > 1 ? await randomOrderOf(space, run, prices, spent) : figures.welfare;
    return { ...figures, randomOrder };
  }
  if (run.options.method === 'exact')
    throw refuseInexact('The sale', `too many different sets of the ${prices.length} items can be left`);
  return sampledFigures(space, run, prices);
}
