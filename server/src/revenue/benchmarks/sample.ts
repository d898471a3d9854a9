import { ALLOWANCES } from '../../numerics/budget';
import { average } from '../../sale/average';
import type { Expectation } from '../../sale/expectation';
import { Intervals, type Measurement } from '../../sale/intervals';
import { typeSpaceOf } from '../../sale/type-space';
import type { RevenueContext } from '../context';
import type { BenchmarkName, Earnings } from '../results';
import { sampleSizeFor } from '../sample-size';
import { REVENUE, WELFARE } from './kind';

export interface AuctionSampling<Question> {
  name: BenchmarkName;
  task: Expectation<Question>;
  question: Question;
  /** To run it on a profile that has been drawn. */
  cost: number;
  /** The most that it can earn on one profile. */
  highestRevenue?: number;
  /** The most work that it may take, whatever the options ask for. */
  mostSteps?: number;
}

/** Runs an auction on the draws that measure the mechanisms, or on as many of them as it can afford. */
export async function sampleAuction<Q>(context: RevenueContext, job: AuctionSampling<Q>): Promise<Earnings> {
  const { market, catalog, run, notes } = context;
  const { name, task, question, highestRevenue = Infinity, mostSteps = Infinity } = job;
  const space = typeSpaceOf(market);
  const steps = catalog.profileCost + job.cost;
  const size = await sampleSizeFor(context, ALLOWANCES.revenue.benchmark.usual / steps);
  const { allowed } = size;
  const mostSamples = Math.min(size.mostSamples, Math.floor(mostSteps / steps));
  const samples = Math.min(size.samples, Math.floor(mostSteps / steps));
  const settle = (reason: 'time-limit' | 'sample-limit', taken: number): void =>
    void notes.push({ code: 'benchmark-cut-short', name, reason, samples: taken });
  // Values too rare for the sample raise revenue by no more than they rise, nor by more than can be paid.
  const measurementsOf = ({ unseenChance, tails }: Intervals): Measurement[] => [
    { at: REVENUE, sensitivity: Math.min(1, (unseenChance * highestRevenue) / tails.rise || 0) },
    { at: WELFARE },
  ];
  const moments = await average(space, run, {
    task,
    question,
    stage: `Measuring ${name}`,
    set: 'revenue: judging',
    samples,
    steps,
    mostSamples,
    settle,
    excess: allowed
      ? (sofar): number => {
          const intervals = new Intervals(space, sofar, run.options);
          return intervals.excess(measurementsOf(intervals), allowed);
        }
      : undefined,
  });
  if (!allowed && samples < size.samples && moments.count === samples) settle('sample-limit', samples);
  if (moments.isDominatedByOutlier(WELFARE) && !notes.some(note => note.code === 'heavy-tail'))
    notes.push({ code: 'heavy-tail' });
  const intervals = new Intervals(space, moments, run.options);
  const [revenue, welfare] = measurementsOf(intervals).map(measurement => intervals.estimate(measurement));
  return { revenue, welfare };
}
