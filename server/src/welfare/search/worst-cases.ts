import type { Type } from '../../market/outcomes';
import type { Run } from '../../market/run';
import { allowanceBy, ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { getOrCompute } from '../../numerics/memo';
import { randomStream } from '../../numerics/random';
import { addsUp, blocksOf, isSplit, pricedBlocks, sumOverBlocks } from '../../sale/blocks';
import type { SampleSet } from '../../sale/profiles';
import type { TypeSpace } from '../../sale/type-space';
import { exactWorstCase, type WorstCase, worstCaseOver } from '../../sale/worst-case';

export interface WorstCaseEstimator {
  /** Minus infinity at prices that cost too much to evaluate. */
  worstCase(prices: Float64Array): number;
  steps: number;
  exact: boolean;
}

const SET_UP_STEPS = 5000;
const DRAWS = { least: 8, most: 2000 };

function estimatorOn(
  space: TypeSpace,
  typical: Float64Array,
  steps: number,
  types?: Type[][],
): WorstCaseEstimator | undefined {
  const within = (prices: Float64Array, budget: WorkBudget): WorstCase | undefined =>
    types ? worstCaseOver(space, types, prices, budget) : exactWorstCase(space, prices, budget);
  const trial = new WorkBudget(steps);
  if (!within(typical, trial)) return undefined;
  const limit = Math.min(steps, 1e6 + 60 * trial.spent);
  return {
    worstCase: prices => within(prices, new WorkBudget(limit))?.value ?? -Infinity,
    steps: SET_UP_STEPS * space.cohorts.length + trial.spent,
    exact: !types,
  };
}

/** Draws that stay the same stand for the cohorts with many types. They flatter the prices, and serve only to compare. */
function onDraws(
  space: TypeSpace,
  seed: number,
  set: SampleSet,
  typical: Float64Array,
  steps: number,
): WorstCaseEstimator | undefined {
  const typesOf = (count: number): Type[][] =>
    space.cohorts.map((_, cohort) => {
      const listed = space.fewTypesOf(cohort);
      const random = randomStream(seed, `worst case ${set}`, cohort);
      return listed && listed.length <= count ? listed : space.drawTypes(cohort, count, random);
    });
  const few = estimatorOn(space, typical, ALLOWANCES.worstCase.sampled.most / 10, typesOf(DRAWS.least));
  const count = few ? Math.min(DRAWS.most, Math.floor((DRAWS.least * steps) / few.steps)) : 0;
  return count > DRAWS.least ? (estimatorOn(space, typical, ALLOWANCES.worstCase.exact, typesOf(count)) ?? few) : few;
}

/**
 * One for each turn of a search, and one for its finalists. `share` is its part of the allowances.
 * Undefined where no worst case can be had.
 */
export function worstCaseEstimators(
  space: TypeSpace,
  { options: { seed }, deadline }: Run,
  typical: Float64Array,
  share: number,
): Record<'quick' | 'careful', WorstCaseEstimator> | undefined {
  const searchSteps = share * allowanceBy(deadline, ALLOWANCES.robust.search);
  const quickSteps = searchSteps / (100 * (space.identicalItems().length + 1));
  const exact = estimatorOn(space, typical, share * allowanceBy(deadline, ALLOWANCES.worstCase.exact));
  const hasManyTypes = space.cohorts.some(
    (_, cohort) => (space.fewTypesOf(cohort)?.length ?? Infinity) > 2 * DRAWS.least,
  );
  if (!hasManyTypes || (exact && exact.steps <= 4 * quickSteps)) return exact && { quick: exact, careful: exact };
  const quick = onDraws(space, seed, 'choosing', typical, quickSteps) ?? exact;
  const careful = exact ?? (quick && onDraws(space, seed, 'comparing', typical, searchSteps / 20));
  return quick && careful && { quick, careful };
}

/** For comparing finalists: the market as one, or else the sum over its blocks. */
export function worstCaseScore(space: TypeSpace, run: Run, typical: Float64Array): (prices: Float64Array) => number {
  const carefulOn = (own: TypeSpace, prices: Float64Array, share: number): WorstCaseEstimator | undefined =>
    worstCaseEstimators(own, run, prices, share)?.careful;
  const whole = isSplit(space) && addsUp(space) ? undefined : carefulOn(space, typical, 1);
  if (whole) return whole.worstCase;
  const known = new Map<TypeSpace, WorstCaseEstimator | undefined>();
  const share = 1 / blocksOf(space).length;
  return prices =>
    sumOverBlocks(pricedBlocks(space, prices), block =>
      getOrCompute(known, block.space, () => carefulOn(block.space, block.prices, share))?.worstCase(block.prices),
    ) ?? -Infinity;
}
