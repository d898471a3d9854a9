import { range } from '../../market/bundle';
import type { Options } from '../../market/options';
import { sizeOf } from '../../market/outcomes';
import type { Run } from '../../market/run';
import { ALLOWANCES } from '../../numerics/budget';
import { getOrCompute } from '../../numerics/memo';
import { randomStream } from '../../numerics/random';
import { blocksOf } from '../../sale/blocks';
import type { SampleSet } from '../../sale/profiles';
import type { TypeSpace } from '../../sale/type-space';
import {
  type CohortType,
  costsOf,
  drawCohorts,
  drawSteps,
  type FloorParts,
  forAllMembers,
  splitCohorts,
} from '../floor/cohorts';
import { everySubset, FloorEvaluator, MOST_LISTED_ITEMS, typeSteps } from '../floor/evaluator';
import { listedFloor } from '../floor/listed';
import { type FloorAllowances, floorAllowances, LISTING_STEPS, planFloor } from '../floor/plan';
import { likelyLowEnd } from '../floor/sampled';

interface FloorEstimator {
  /** A rough cost of one floor. */
  steps: number;
  /** When the floor is below `toBeat`, any lower number will do. */
  floor(prices: Float64Array, toBeat?: number): number;
}

/** Two estimators of the floor for a search. They are the same one when the exact floor is cheap. */
export interface FloorEstimators {
  quick: FloorEstimator;
  careful: FloorEstimator;
}

/** A type can be cheap to evaluate and still costly to draw, as a long sum is. */
const MOST_DRAWN_NODES = 1e7;

/** Over every subset, with tables that serve all prices. It lists what `listedSteps` pay for, and samples the rest. */
function subsetEstimator(
  space: TypeSpace,
  seed: number,
  set: SampleSet,
  listedSteps: number,
  sampledSteps: number,
): FloorEstimator & Pick<FloorParts, 'sampled'> {
  const [subsets, anyPrices] = [everySubset(space.itemCount), new Float64Array(space.itemCount)];
  const { listed, sampled } = splitCohorts(space, listedSteps, type => typeSteps(space, subsets, anyPrices, type));
  const draw = (cohorts: number[], index: number, share: number): CohortType[] =>
    drawCohorts(space, cohorts, randomStream(seed, `floor ${set}`, index), share);
  const stepsEach = new FloorEvaluator(space, subsets, draw(sampled, 0, 1)).stepsAt(anyPrices);
  const size = sampled.reduce((total, cohort) => total + sizeOf(space.cohorts[cohort].buyer.valuation), 0);
  const count = Math.floor(Math.max(8, Math.min(4000, sampledSteps / stepsEach, MOST_DRAWN_NODES / size)));
  // A cohort with no more types than it would get samples is better listed, whatever that costs.
  const isFew = (cohort: number): boolean => (space.fewTypesOf(cohort)?.length ?? Infinity) <= count;
  const few = sampled.filter(isFew).flatMap(cohort => forAllMembers(space, cohort, space.fewTypesOf(cohort)!));
  const many = sampled.filter(cohort => !isFew(cohort));
  const drawn = range(many.length > 0 ? count : 0).flatMap(index => draw(many, index, 1 / count));
  const evaluator = new FloorEvaluator(space, subsets, [...listed, ...few, ...drawn], true);
  return { steps: evaluator.stepsAt(anyPrices), floor: (prices, toBeat) => evaluator.floor(prices, toBeat), sampled };
}

/** The fewest times that a floor goes through a cohort, in passes of a rule and in samples. */
const FEWEST_VISITS = 20;
/** What planning and opening a block costs. */
const BLOCK_STEPS = 5000;

/** By the methods of the floor that is reported, and for its low end. `steps` pay for samples. */
function blockEstimator(
  space: TypeSpace,
  options: Options,
  set: SampleSet,
  allowed: FloorAllowances,
  steps: number,
): FloorEstimator {
  const floor = (prices: Float64Array): number => {
    const plan = planFloor(space, prices, allowed);
    const listed = plan.blocks.filter(block => block.sampled.length === 0);
    const sampled = listed.length < plan.blocks.length ? likelyLowEnd(space, options, plan, set, steps) : 0;
    return listed.reduce(
      (sum, block) => sum + block.copies.length * listedFloor(block, plan.fittingSteps).value,
      sampled,
    );
  };
  const visit = costsOf(space).reduce((sum, cost) => sum + cost.clause, drawSteps(space, range(space.cohorts.length)));
  return { steps: Math.max(steps, FEWEST_VISITS * visit) + BLOCK_STEPS * blocksOf(space).length, floor };
}

/** The same few finalists come up in both searches. */
function remembering({ steps, floor }: FloorEstimator): FloorEstimator {
  const known = new Map<string, number>();
  return { steps, floor: prices => getOrCompute(known, prices.join(), () => floor(prices)) };
}

export function floorEstimators(space: TypeSpace, { options }: Run): FloorEstimators {
  const { quickFloor, largeQuickFloor: steps, carefulFloor } = ALLOWANCES.welfare;
  const { seed } = options;
  if (space.itemCount > MOST_LISTED_ITEMS) {
    const brief = {
      listing: steps,
      sample: steps / FEWEST_VISITS,
      rulePass: steps / FEWEST_VISITS,
      ruleFitting: steps / 2,
    };
    return {
      quick: blockEstimator(space, options, 'choosing', brief, steps),
      careful: remembering(blockEstimator(space, options, 'comparing', floorAllowances(space, options), carefulFloor)),
    };
  }
  const quick = subsetEstimator(space, seed, 'choosing', quickFloor, quickFloor / 2);
  if (quick.sampled.length === 0) return { quick, careful: quick };
  return { quick, careful: remembering(subsetEstimator(space, seed, 'comparing', LISTING_STEPS, carefulFloor)) };
}
