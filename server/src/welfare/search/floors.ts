import { getOrCompute } from '../../compute/memo';
import { randomStream } from '../../compute/random';
import { type Run, STEP_BUDGET } from '../../compute/run';
import { allItems } from '../../model/bundle';
import { sizeOf, type Type } from '../../model/outcomes';
import type { Economy } from '../economy';
import type { SampleSet } from '../expectation';
import { drawCohorts, FloorMeter, splitCohorts } from '../floor';

type Gauge = Pick<FloorMeter, 'steps' | 'floor'>;

/** Two ways to tell the floor during a search. They are one when the exact floor is cheap. */
export interface FloorGauges {
  quick: Gauge;
  careful: Gauge;
}

const QUICK_STEPS = 1e6;
/** A type can be cheap to judge and still dear to draw, as a long sum is. */
const MOST_DRAWN_NODES = 1e7;

/** Lists what `listedSteps` pay for, and stands samples in for the other cohorts. */
function gauge(economy: Economy, run: Run, set: SampleSet, listedSteps: number, sampledSteps: number): FloorMeter {
  const { listed, sampled } = splitCohorts(economy, listedSteps);
  const draw = (cohorts: number[], index: number, share: number): Type[] =>
    drawCohorts(economy, cohorts, randomStream(run.options.seed, `floor ${set}`, index), share);
  const stepsEach = new FloorMeter(draw(sampled, 0, 1), economy.itemCount).steps;
  const size = sampled.reduce((total, cohort) => total + sizeOf(economy.cohorts[cohort].buyer.valuation), 0);
  const count = Math.floor(Math.max(8, Math.min(4000, sampledSteps / stepsEach, MOST_DRAWN_NODES / size)));
  // A cohort with no more types than it would get samples is better listed, whatever that costs.
  const isFew = (cohort: number): boolean => (economy.fewTypesOf(cohort)?.length ?? Infinity) <= count;
  const few = sampled
    .filter(isFew)
    .flatMap(cohort =>
      (economy.fewTypesOf(cohort) as Type[]).map(type => ({
        ...type,
        probability: type.probability * economy.cohorts[cohort].members.length,
      })),
    );
  const drawn = allItems(count).flatMap(index =>
    draw(
      sampled.filter(cohort => !isFew(cohort)),
      index,
      1 / count,
    ),
  );
  return new FloorMeter([...listed, ...few, ...drawn], economy.itemCount, true);
}

export function floorGauges(economy: Economy, run: Run): FloorGauges {
  const quick = gauge(economy, run, 'choosing', QUICK_STEPS, QUICK_STEPS / 2);
  if (splitCohorts(economy, QUICK_STEPS).sampled.length === 0) return { quick, careful: quick };
  const careful = gauge(economy, run, 'comparing', 1.1 * STEP_BUDGET, 3e7);
  // The same few finalists come up in both searches.
  const known = new Map<string, number>();
  const floor = (prices: Float64Array): number => getOrCompute(known, prices.join(), () => careful.floor(prices));
  return { quick, careful: { steps: careful.steps, floor } };
}
