import type { Options } from '../market/options';
import type { Plan } from '../market/plan';
import type { Task } from '../market/run';
import { oracleWork } from '../market/valuations/oracle-work';
import { counted } from '../numerics/counted';
import { type MomentData, Moments } from '../numerics/estimate';
import { Failure } from '../numerics/failure';
import { haltonStreams, latinHypercube, type Random, randomStream } from '../numerics/random';
import { asProfile, drawProfile, listedProfiles, type Profile, type SampleSet } from './profiles';
import { type TypeSpace, typeSpaceOf } from './type-space';

const DESIGNS = { latin: latinHypercube, halton: haltonStreams };
export type Design = keyof typeof DESIGNS;

/** The profiles or samples from `from` up to `to`. */
interface Batch {
  /** Absent when the profiles are listed. With a `design`, the batch is one stratified block. */
  sample?: { seed: number; set: SampleSet; design?: Design };
  from: number;
  to: number;
}

/** `work` is what the demand oracle and the solvers counted. */
interface Measured {
  moments: MomentData;
  work: number;
}

/** A task that averages a vector of measurements over a batch. */
export type Expectation<Question> = Task<Question, Batch, Measured>;

/** `measure` gives the values and the weight of one member of the batch. */
function measureBatch({ from, to }: Batch, measure: (index: number) => [ArrayLike<number>, number]): Measured {
  const before = oracleWork.spent;
  let moments: Moments | undefined;
  for (let index = from; index < to; index++) {
    const [values, weight] = measure(index);
    (moments ??= new Moments(values.length)).add(values, weight);
  }
  return { moments: moments!, work: oracleWork.spent - before };
}

type SampleMeasure = (random: Random, set: SampleSet) => ArrayLike<number>;

function measureSamples(batch: Batch, measure: SampleMeasure): Measured {
  const { from, to } = batch;
  const { seed, set, design } = batch.sample!;
  const block = design && DESIGNS[design](to - from, randomStream(seed, `${set} in blocks`, from));
  return measureBatch(batch, index => [measure(block?.[index - from] ?? randomStream(seed, set, index), set), 1]);
}

/** An expectation that is only ever sampled. Each measurement gets a random stream of its own. */
export function sampleMean<Question>(
  name: string,
  measurer: (space: TypeSpace, question: Question) => SampleMeasure,
): Expectation<Question> {
  return {
    name,
    prepare(market, question) {
      const measure = measurer(typeSpaceOf(market), question);
      return batch => measureSamples(batch, measure);
    },
  };
}

/** An expectation over profiles, listed or sampled, of something that does not depend on the buyers' order. */
export function expectation<Question>(
  name: string,
  measurer: (space: TypeSpace, question: Question) => (profile: Profile) => ArrayLike<number>,
): Expectation<Question> {
  return {
    name,
    prepare(market, question) {
      const space = typeSpaceOf(market);
      const measure = measurer(space, question);
      return batch => {
        if (batch.sample)
          return measureSamples(batch, (random, set) => measure(asProfile(space, drawProfile(space, set, random))));
        const profiles = listedProfiles(space);
        return measureBatch(batch, index => {
          const profile = profiles.at(index);
          return [measure(profile), profile.probability];
        });
      };
    },
  };
}

export function refuseInexact(what: string, why: string): Failure {
  return new Failure('too-large', `${what} cannot be exact: ${why}. Use method auto or sample.`);
}

/** Throws when the user insists on exact figures that the market is too large for. */
export function checkAffordable(plan: Plan, options: Options, space: TypeSpace): void {
  if (plan.exact) return;
  if (options.method === 'exact') {
    const size = `${counted(space.market.buyers.length, 'buyer')} and ${counted(space.itemCount, 'item')}`;
    const why =
      plan.profiles === Infinity
        ? 'continuous values or too many profiles to count'
        : counted(plan.profiles, 'profile');
    throw refuseInexact('This market', `it has ${size}, with ${why}`);
  }
  if (plan.samples < 2) throw new Failure('bad-request', 'One sample gives no interval. Ask for at least 2 samples.');
}
