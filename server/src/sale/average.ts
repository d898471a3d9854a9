// How many profiles an expectation takes: all of them, a given number, or enough for a precision.

import { confidenceOf, type Run } from '../market/run';
import { ALLOWANCES } from '../numerics/budget';
import { isPast } from '../numerics/clock';
import { counted } from '../numerics/counted';
import { checkConfidence, Moments } from '../numerics/estimate';
import { Failure } from '../numerics/failure';
import { tidy } from '../numerics/figure';
import type { Design, Expectation } from './expectation';
import { listedProfiles, type SampleSet } from './profiles';
import type { TypeSpace } from './type-space';

export interface Averaging<Question> {
  task: Expectation<Question>;
  question: Question;
  stage: string;
  /** Absent: list every profile. */
  set?: SampleSet;
  /** How many samples to take when they are cheap. By default, the plan's. */
  samples?: number;
  /** A rough cost of one profile, which sets the size of a batch. */
  steps: number;
  /** True when the task counts its own work, so that `steps` need not be added to it. */
  countsWork?: boolean;
  /** For measurements so long that merging a batch costs as much as a sample. */
  smallestBatch?: number;
  /** Draws in blocks of this many Halton points, which suit a mean over a few draws. `samples` must fill 10 blocks. */
  haltonBlock?: number;
  /** The widest interval as a multiple of what is allowed. Sampling goes on while it is above 1. */
  excess?(moments: Moments): number;
  /** The fewest independent samples to take, for a bound that holds for no others. Infinite: take only such. */
  independent?: number;
  /** An epsilon that needs more samples than this is refused, unless there is `settle`. */
  mostSamples?: number;
  /** Given when fewer samples than were wanted will do. It hears why sampling stopped, and after how many. */
  settle?(reason: 'time-limit' | 'sample-limit', samples: number): void;
}

/** `independent` is the same sample, unless that is stratified. */
export type Averaged = Moments & { independent: Moments };

/** A profile can cost far more than was foreseen, and then progress and threads both need small batches. */
const FEWEST_BATCHES = 50;
const MOST_SAMPLES = 1e8;
/** Fewer give no usable interval, so these are drawn whatever the time. */
export const FEWEST_SAMPLES = 30;
/** Enough to tell what a sample costs, and roughly how much it varies. */
const PILOT_SAMPLES = 16;
const FEWEST_BLOCKS = 10;
const BLOCK_SIZE = { least: 6, most: 64 };

/** Batches have fixed bounds and are merged in order, so the result is the same on any number of threads. */
class Sample<Question> {
  moments!: Moments;
  size = 0;
  work = 0;

  /** With `blockSize`, it is drawn in stratified blocks of that many. */
  constructor(
    private readonly space: TypeSpace,
    private readonly run: Run,
    private readonly job: Averaging<Question>,
    private readonly blockSize?: number,
  ) {}

  /** False if the time limit stopped it short. */
  async extendTo(wanted: number): Promise<boolean> {
    const { run, job, blockSize, size: start } = this;
    const { task, question, set, stage } = job;
    const end = Math.ceil(wanted / (blockSize ?? 1)) * (blockSize ?? 1);
    if (end <= start) return true;
    const design: Design = job.haltonBlock ? 'halton' : 'latin';
    const sample = set && { seed: run.options.seed, set, design: blockSize ? design : undefined };
    const affordable = Math.min(ALLOWANCES.sampling.batch / Math.max(2000, job.steps), (end - start) / FEWEST_BATCHES);
    const batchSize = blockSize ?? Math.max(job.smallestBatch ?? 1, Math.ceil(affordable));
    run.progress(stage, start / end);
    await run.parallelMap({
      task,
      market: this.space.market,
      question,
      count: Math.ceil((end - start) / batchSize),
      inputAt: at => ({ sample, from: start + at * batchSize, to: Math.min(end, start + (at + 1) * batchSize) }),
      collect: ({ moments, work }) => {
        const { means } = moments;
        (this.moments ??= new Moments(means.length)).merge(moments);
        if (blockSize) (this.moments.blocks ??= new Moments(means.length)).add(means);
        this.work += work;
        this.size = Math.min(end, this.size + batchSize);
        run.progress(stage, this.size / end);
        return !(job.settle && this.moments.observations >= FEWEST_SAMPLES && isPast(run.deadline));
      },
    });
    return this.size === end;
  }

  /** The size that would give the precision; the present one if that does. */
  sizeNeeded(): number {
    const excess = this.job.excess?.(this.moments) ?? 0;
    // An interval shrinks with the square root of the number of samples.
    return excess > 1 ? Math.ceil(1.1 * this.size * excess * excess) : this.size;
  }

  result(independent = this.moments): Averaged {
    return Object.assign(this.moments, { independent });
  }
}

export async function average<Question>(space: TypeSpace, run: Run, job: Averaging<Question>): Promise<Averaged> {
  const { set, settle, mostSamples = MOST_SAMPLES } = job;
  if (set) checkConfidence(confidenceOf(run.options));
  const plan = space.plan(run.options);
  let end = set ? (job.samples ?? plan.samples) : listedProfiles(space).count;
  if (set && job.excess && plan.adaptive) return averageToPrecision(space, run, job, end);
  const sample = new Sample(space, run, job, job.haltonBlock);
  while (await sample.extendTo(end)) {
    const needed = set ? sample.sizeNeeded() : end;
    if (needed === sample.size) return sample.result();
    if (needed > mostSamples && !settle) throw refuseEpsilon(needed);
    if (end >= mostSamples) {
      settle?.('sample-limit', end);
      return sample.result();
    }
    end = Math.min(needed, mostSamples);
  }
  settle?.('time-limit', sample.size);
  return sample.result();
}

/** The planned number of samples if they are cheap, and then as many as the precision needs, within reason. */
async function averageToPrecision<Question>(
  space: TypeSpace,
  run: Run,
  job: Averaging<Question>,
  planned: number,
): Promise<Averaged> {
  const { cheap, least, precision } = ALLOWANCES.sampling;
  const { independent = 0 } = job;
  const mayStratify = independent < Infinity;
  const first = new Sample(space, run, job);
  await first.extendTo(Math.min(planned, PILOT_SAMPLES));
  const cost = first.work / first.size + (job.countsWork ? 2000 : job.steps);
  const anyway = planned * cost <= cheap ? planned : Math.max(least / cost, mayStratify ? independent : 0);
  await first.extendTo(Math.min(planned, anyway));

  const needed = Math.max(FEWEST_SAMPLES, first.sizeNeeded());
  const blockSize = Math.round(Math.min(BLOCK_SIZE.most, Math.max(BLOCK_SIZE.least, Math.sqrt(needed) / 2)));
  const stratifiedSize = Math.max(first.size, FEWEST_BLOCKS * blockSize);
  const stratifies = mayStratify && needed > first.size + 1.5 * stratifiedSize;
  const sample = stratifies ? new Sample(space, run, job, blockSize) : first;
  const most = mayStratify ? Math.max(2 * planned, Math.floor(precision / cost)) : planned;
  await sample.extendTo(stratifies ? stratifiedSize : FEWEST_SAMPLES);
  // A need that was judged from few samples may be far too high, so it is approached in steps.
  for (let end = sample.sizeNeeded(); sample.size < Math.min(end, most); end = sample.sizeNeeded())
    await sample.extendTo(Math.min(end, most, 1.4 * sample.size));
  return sample.result(first.moments);
}

function refuseEpsilon(samples: number): Failure {
  const message = `That epsilon needs about ${counted(tidy(samples, 2), 'sample')}. Choose a larger epsilon.`;
  return new Failure('too-large', message);
}
