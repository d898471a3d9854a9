import { ALLOWANCES } from '../../numerics/budget';
import { average } from '../../sale/average';
import type { Expectation } from '../../sale/expectation';
import { Intervals, type Measurement } from '../../sale/intervals';
import type { SampleSet } from '../../sale/profiles';
import { typeSpaceOf } from '../../sale/type-space';
import type { RevenueContext } from '../context';
import type { BenchmarkName, Earnings } from '../results';
import { allowedMargin, MOST_SAMPLES, plannedSamples } from '../sample-size';
import { REVENUE, WELFARE } from './kind';

/** Fewer than the mechanisms get, since each benchmark draws its profiles again. */
const USUAL_SAMPLES = 10_000;

export interface AuctionSampling<Question> {
  name: BenchmarkName;
  task: Expectation<Question>;
  question: Question;
  set: SampleSet;
  /** To run it on a profile that has been drawn. */
  cost: number;
  /** True when its welfare is E OPT, which an epsilon then need not compute again. */
  isEfficient?: boolean;
  /** The most that it can earn on one profile. */
  highestRevenue?: number;
  /** The most work that it may take, whatever the options ask for. */
  mostSteps?: number;
}

/** Runs an auction on fresh draws: as many as the options ask for, or else as it can afford. */
export async function sampleAuction<Q>(context: RevenueContext, job: AuctionSampling<Q>): Promise<Earnings> {
  const { market, catalog, run, notes } = context;
  const { name, task, question, set, highestRevenue = Infinity, mostSteps = Infinity } = job;
  const space = typeSpaceOf(market);
  const steps = catalog.profileCost + job.cost;
  const { epsilon } = run.options;
  const planned = plannedSamples(run.options, Math.min(USUAL_SAMPLES, ALLOWANCES.revenue.benchmark.usual / steps));
  const affordable = Math.max(2, Math.floor(mostSteps / steps));
  const [samples, mostSamples] = [planned, MOST_SAMPLES.forEpsilon].map(count => Math.min(count, affordable));
  const allowed = job.isEfficient ? undefined : await allowedMargin(context);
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
    set,
    samples,
    steps,
    mostSamples,
    settle,
    excess: epsilon
      ? (sofar): number => {
          const intervals = new Intervals(space, sofar, run.options);
          return intervals.excess(measurementsOf(intervals), allowed ?? epsilon * sofar.mean(WELFARE));
        }
      : undefined,
  });
  if (!epsilon && samples < planned && moments.count === samples) settle('sample-limit', samples);
  if (moments.isDominatedByOutlier(WELFARE) && !notes.some(note => note.code === 'heavy-tail'))
    notes.push({ code: 'heavy-tail' });
  const intervals = new Intervals(space, moments, run.options);
  const [revenue, welfare] = measurementsOf(intervals).map(measurement => intervals.estimate(measurement));
  return { revenue, welfare };
}
