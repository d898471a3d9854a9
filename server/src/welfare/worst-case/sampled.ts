// The recursion on samples, with a fresh set for each buyer. No path meets a sample twice, so each fixed adversary's
// value is unbiased, and the least of those values is too low on average. A lower confidence bound on its mean over
// independent repeats is therefore one on the worst case.

import { sizeOf, type Type } from '../../market/outcomes';
import { confidenceOf, type Run } from '../../market/run';
import { allowanceBy, ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { lowerConfidenceBound } from '../../numerics/estimate';
import { unlessTooLarge } from '../../numerics/failure';
import { type Estimate, lowerLimit } from '../../numerics/figure';
import { latinHypercube, type Random, randomStream } from '../../numerics/random';
import { average } from '../../sale/average';
import { blocksAt, type PricedBlock } from '../../sale/blocks';
import { sampleMean } from '../../sale/expectation';
import type { TypeSpace } from '../../sale/type-space';
import { AdversarialSale } from '../../sale/worst-case';

interface Question {
  prices: Float64Array;
  /** The positions of the priced blocks to sample. Absent: the market as one. */
  positions?: number[];
  /** For each buyer, in each repeat. */
  draws: number;
}

/** One repeat. Each buyer's draws are a Latin hypercube, unless its cohort has so few types that they can be listed. */
function repeater(
  space: TypeSpace,
  { prices, positions, draws }: Question,
  budget: WorkBudget,
): (random: Random) => number {
  const all = blocksAt(space, prices, positions !== undefined);
  const blocks = positions?.map(at => all[at]) ?? all;
  const parts = blocks.map(block => blockRepeater(block, draws, budget));
  return random => parts.reduce((total, part) => total + part(random), 0);
}

function blockRepeater(
  { space, prices, copies }: PricedBlock,
  draws: number,
  budget: WorkBudget,
): (random: Random) => number {
  const sale = new AdversarialSale(space, prices, budget);
  const listed = space.cohorts.map(({ members }, cohort) => {
    const types = space.fewTypesOf(cohort);
    return types && types.length <= 2 * draws * members.length ? { types, recur: true } : undefined;
  });
  const drawn = (cohort: number, random: Random): Type[] => {
    budget.spend(draws * (200 + 30 * sizeOf(space.cohorts[cohort].buyer.valuation)));
    return latinHypercube(draws, random).map(own => ({ valuation: space.draw(cohort, own), probability: 1 / draws }));
  };
  return random => {
    const buyers = space.cohortOf.map(cohort => listed[cohort] ?? { types: drawn(cohort, random), recur: false });
    return copies.length * sale.worstCase(buyers).value;
  };
}

export const WORST_CASE = sampleMean('worst case', (space, question: Question) => {
  const repeat = repeater(space, question, new WorkBudget());
  // A repeat that outgrows the memory counts as 0, which can only lower the bound.
  return random => [unlessTooLarge(() => repeat(random)) ?? 0];
});

const TRIAL_DRAWS = 2;
/** For each buyer in all: the fewest that give a bound worth its time, the fewest for a close one, and the default. */
const DRAWS = { least: 120, fair: 400, usual: 40_000 };
/** The confidence bound loses about 6 parts in this many, whatever the variance. */
const FEWEST_REPEATS = 100;

/** A bound that fails with probability ζ/2 at most; undefined where too few samples can be paid for. */
export async function sampledWorstCase(
  space: TypeSpace,
  run: Run,
  prices: Float64Array,
  positions?: number[],
): Promise<Estimate | undefined> {
  const { options } = run;
  const { sampled } = ALLOWANCES.worstCase;
  const [usual, most] = [sampled.usual, sampled.most].map(steps => allowanceBy(run.deadline, steps));
  const trial = new WorkBudget((most / DRAWS.least) * TRIAL_DRAWS);
  const random = randomStream(options.seed, 'worst case trial');
  const question = { prices, positions, draws: TRIAL_DRAWS };
  if (unlessTooLarge(() => repeater(space, question, trial)(random)) === undefined) return undefined;

  const stepsEach = trial.spent / TRIAL_DRAWS;
  const isAsked = options.samples !== undefined || options.epsilon !== undefined;
  const affordable = isAsked ? most / stepsEach : Math.max(usual / stepsEach, Math.min(DRAWS.fair, most / stepsEach));
  const total = Math.min(options.samples ?? DRAWS.usual, affordable);
  // More repeats tighten the confidence bound, and more draws in each leave the adversary less luck to exploit.
  const draws = Math.max(1, Math.floor(Math.min(Math.sqrt(total) / 4, total / FEWEST_REPEATS)));
  const moments = await average(space, run, {
    task: WORST_CASE,
    question: { ...question, draws },
    stage: 'Bounding the worst case',
    set: 'worst case',
    samples: Math.max(2, Math.round(total / draws)),
    steps: stepsEach * draws,
  });
  const risk = (1 - confidenceOf(options)) / 2;
  return lowerLimit(
    lowerConfidenceBound(moments.mean(0), moments.variance(0), moments.count, risk),
    moments.count * draws,
  );
}
