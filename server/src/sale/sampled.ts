import { range } from '../market/bundle';
import type { Market } from '../market/market';
import type { Run } from '../market/run';
import { sampledChance } from '../numerics/estimate';
import type { Estimate, Figure } from '../numerics/figure';
import { getOrCompute } from '../numerics/memo';
import { shuffled } from '../numerics/random';
import { average, type Averaging } from './average';
import { type Expectation, sampleMean } from './expectation';
import { Intervals, type Measurement, type Tolerance } from './intervals';
import { type Deal, type Mechanism, serve } from './mechanism';
import { drawProfile } from './profiles';
import type { TypeSpace } from './type-space';

/** One way to run the sale on each sampled profile. */
export interface Trial<Terms> {
  /** Plain data, from which each thread builds the mechanism. */
  terms: Terms;
  /** By default, the declared order. A random one is drawn afresh for each profile. */
  order?: number[] | 'random';
  measuresUtilities?: boolean;
}

interface Question<Terms> {
  trials: Trial<Terms>[];
  /** Cohorts whose turns are averaged over all their types, so that a rare type cannot be missed. */
  averaged?: number[];
}

// Where a trial's measurements stand, from its offset. The items' sales follow, and then any utilities.
const [WELFARE, REVENUE, SOLD] = [0, 1, 2];

/** Each trial's offset, and then the number of measurements. */
function offsetsOf({ itemCount, cohortOf }: TypeSpace, trials: Trial<unknown>[]): number[] {
  let end = 0;
  return [0, ...trials.map(trial => (end += SOLD + itemCount + (trial.measuresUtilities ? cohortOf.length : 0)))];
}

export interface SaleTask<Terms> extends Expectation<Question<Terms>> {
  build(market: Market, terms: Terms): Mechanism;
}

/** A task that runs several sales on the same profiles. */
export function saleTask<Terms extends object>(name: string, builder: SaleTask<Terms>['build']): SaleTask<Terms> {
  const built = new WeakMap<Terms, Mechanism>();
  const build = (market: Market, terms: Terms): Mechanism => getOrCompute(built, terms, () => builder(market, terms));
  const task = sampleMean(name, (space, { trials, averaged = [] }: Question<Terms>) => {
    const mechanisms = trials.map(trial => build(space.market, trial.terms));
    const offsets = offsetsOf(space, trials);
    const declared = range(space.cohortOf.length);
    const lists = new Map(averaged.map(cohort => [cohort, space.listTypes(cohort, Infinity)]));
    const typesOf = space.cohortOf.map(cohort => lists.get(cohort));
    const measured = new Float64Array(offsets[trials.length]);
    const offered = new Float64Array(space.itemCount);
    return (random, set) => {
      const profile = drawProfile(space, set, random);
      measured.fill(0);
      mechanisms.forEach((mechanism, k) => {
        const { order = declared, measuresUtilities } = trials[k];
        const add = ({ value, payment }: Deal, probability: number): void => {
          measured[offsets[k] + WELFARE] += probability * value;
          measured[offsets[k] + REVENUE] += probability * payment;
        };
        offered.set(mechanism.prices);
        for (const buyer of order === 'random' ? shuffled(declared, random) : order) {
          typesOf[buyer]?.forEach(type =>
            add(mechanism.turn(buyer, type.valuation, offered, random), type.probability),
          );
          const deal = serve(mechanism, buyer, profile[buyer], offered, random);
          if (!typesOf[buyer]) add(deal, 1);
          for (const item of deal.bundle) measured[offsets[k] + SOLD + item] = 1;
          if (measuresUtilities) measured[offsets[k] + SOLD + space.itemCount + buyer] = Math.max(0, deal.utility);
        }
      });
      return measured;
    };
  });
  return { ...task, build };
}

export interface SampledSale {
  welfare: Estimate;
  revenue: Estimate;
  /** By item, and by buyer if they were measured. */
  sold: Figure[];
  utilities: Figure[];
  /** One sample outweighs the others, so the intervals are in doubt. */
  dominatedByOutlier: boolean;
}

export interface SaleSampling<Terms> extends Omit<Averaging<Question<Terms>>, 'excess'> {
  task: SaleTask<Terms>;
  /** The highest v(M) that has been seen. */
  highestValue: number;
  /** Absent: take the planned number of samples. */
  tolerance?: Tolerance;
}

/** An item that sold, or failed to, fewer times than this leaves too little trace in the variance. */
const FEW_SALES = 5;

/** Estimates for each trial, with room for sales, and failures to sell, that are too rare for the sample to show. */
export async function sampleSales<Terms>(space: TypeSpace, run: Run, job: SaleSampling<Terms>): Promise<SampledSale[]> {
  const { task, question, highestValue, tolerance } = job;
  const offsets = offsetsOf(space, question.trials);
  const asked = question.trials
    .map(({ terms }) => task.build(space.market, terms))
    .map(each => each.highestPrices ?? each.prices);
  const amountsOf = (intervals: Intervals, k: number): [welfare: Measurement, revenue: Measurement] => {
    const { moments, unseenChance, isRandom } = intervals;
    const dearest = (isRare: (sold: number) => boolean): number =>
      asked[k].reduce(
        (most, price, item) => (isRare(moments.mean(offsets[k] + SOLD + item)) ? Math.max(most, price) : most),
        0,
      );
    const hardlySold = dearest(sold => sold * moments.count < FEW_SALES);
    const mostlySold = dearest(sold => sold > 0 && (1 - sold) * moments.count < FEW_SALES);
    const rareValues = hardlySold > 2 * highestValue && hardlySold < Infinity ? intervals.tails.rise : 0;
    const room = {
      below: isRandom ? unseenChance * Math.min(mostlySold, moments.highest[offsets[k] + REVENUE]) : 0,
      above: Math.min(unseenChance * hardlySold, unseenChance * 2 * highestValue + rareValues),
    };
    return [
      { at: offsets[k] + WELFARE, ...room },
      { at: offsets[k] + REVENUE, sensitivity: 0, ...room },
    ];
  };
  const moments = await average(space, run, {
    ...job,
    excess:
      tolerance &&
      (sofar => {
        const intervals = new Intervals(space, sofar, run.options);
        const welfare = Math.max(...asked.map((_, k) => sofar.mean(offsets[k] + WELFARE)));
        return intervals.excess(
          asked.flatMap((_, k) => amountsOf(intervals, k)),
          tolerance(welfare),
        );
      }),
  });
  const intervals = new Intervals(space, moments, run.options);
  return asked.map((_, k) => {
    const [welfare, revenue] = amountsOf(intervals, k).map(amount => intervals.estimate(amount));
    const details = range(offsets[k + 1] - offsets[k] - SOLD).map(at => offsets[k] + SOLD + at);
    return {
      welfare,
      revenue,
      sold: details
        .slice(0, space.itemCount)
        .map(at => sampledChance(moments.mean(at), moments.count, intervals.confidence)),
      utilities: details
        .slice(space.itemCount)
        .map((at, buyer) => intervals.estimate({ at, cohort: space.cohortOf[buyer] })),
      dominatedByOutlier: moments.isDominatedByOutlier(offsets[k] + WELFARE),
    };
  });
}
