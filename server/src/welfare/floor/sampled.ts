// The blocks with cohorts that cannot be listed, all measured on one sample.

import { range } from '../../market/bundle';
import type { Note } from '../../market/notes';
import type { Options } from '../../market/options';
import { confidenceOf, type Run } from '../../market/run';
import { Moments } from '../../numerics/estimate';
import { type Estimate, marginOf } from '../../numerics/figure';
import { type Random, randomStream } from '../../numerics/random';
import { average } from '../../sale/average';
import { blocksAt } from '../../sale/blocks';
import { sampleMean } from '../../sale/expectation';
import { Intervals } from '../../sale/intervals';
import type { SampleSet } from '../../sale/profiles';
import type { TypeSpace } from '../../sale/type-space';
import { toleranceOf } from '../optimum';
import { type CohortType, drawCohorts, drawSteps } from './cohorts';
import { countsOf, dearestFirst, FloorEvaluator, MOST_LISTED_ITEMS } from './evaluator';
import { estimateOf, lossAt, stakeFor, type Term } from './interval';
import { type BlockPlan, type FloorPlan, sampleSize } from './plan';
import { type Rule, RuleFitter } from './rule';

export const FLOOR_STAGE = 'Computing the floor';
/** With more terms than this, the bound on their total may beat the total of their bounds. */
const FEW_TERMS = 8;
const PILOT_SAMPLES = 8;
const SAMPLED_PASSES = 40;

interface Question {
  prices: Float64Array;
  isSplit: boolean;
  blocks: { index: number; cohorts: number[]; rule?: Rule }[];
  /** Given when the terms are also bounded all together. */
  stake?: number;
}

/** The sampled part of every term, end to end, and the total of those parts when nothing is sold. */
function measurer(space: TypeSpace, question: Question): (random: Random) => { values: Float64Array[]; total: number } {
  const all = blocksAt(space, question.prices, question.isSplit);
  const samplers = question.blocks.map(({ index, cohorts, rule }): ((random: Random) => [Float64Array, number]) => {
    const { space: own, prices, copies } = all[index];
    if (rule) {
      const gainsOf = new RuleFitter(own, prices).sampler(rule, cohorts);
      return random => {
        const gains = gainsOf(random);
        const values = new Float64Array(2 * gains.length);
        gains.forEach((gain, at) => (values[2 * at + 1] = gain));
        return [values, copies.length * gains.reduce((a, b) => a + b, 0)];
      };
    }
    const counted = countsOf(own);
    const renamed = dearestFirst(counted, prices);
    return random => {
      const values = new FloorEvaluator(own, counted, drawCohorts(own, cohorts, random)).totals(renamed, false);
      return [values, copies.length * values[counted.everything]];
    };
  });
  return random => {
    const parts = samplers.map(sample => sample(random));
    return { values: parts.map(([values]) => values), total: parts.reduce((sum, [, total]) => sum + total, 0) };
  };
}

function joinedMeasurer(space: TypeSpace, question: Question): (random: Random) => Float64Array {
  const measure = measurer(space, question);
  const { stake } = question;
  return random => {
    const { values, total } = measure(random);
    if (stake) values.push(Float64Array.of(lossAt(total, stake)));
    if (values.length === 1) return values[0];
    const joined = new Float64Array(values.reduce((size, { length }) => size + length, 0));
    let offset = 0;
    for (const part of values) joined.set(part, (offset += part.length) - part.length);
    return joined;
  };
}

export const FLOOR = sampleMean('floor', joinedMeasurer);

/** A block's terms, and its rule if it takes one. That is fitted to samples of its own. */
function prepareBlock(
  block: BlockPlan,
  seed: number,
  steps: number,
  progress?: (done: number) => void,
): { terms: Term[]; rule?: Rule } {
  const { space, prices, listed, sampled } = block;
  const copies = block.copies.length;
  if (block.method === 'counts') {
    const counted = countsOf(space);
    const known = new FloorEvaluator(space, counted, listed).totals(dearestFirst(counted, prices), true, progress);
    return { terms: [{ known, copies }] };
  }
  const random = randomStream(seed, 'floor rule', block.index);
  const count = Math.ceil(steps / SAMPLED_PASSES / (block.sampleSteps + drawSteps(space, sampled)));
  const drawn = (): CohortType[] => range(count).flatMap(() => drawCohorts(space, sampled, random, 1 / count));
  const fitter = new RuleFitter(space, prices);
  const rule = fitter.fit(listed, steps, drawn);
  const terms = fitter.revenues.map((revenue, at) => ({ known: Float64Array.of(revenue, rule.gains[at]), copies }));
  return { terms, rule };
}

interface Experiment {
  question: Question;
  terms: Term[];
  /** What the rules take off the terms' sum. */
  deduction: number;
  /** The terms' sum when everything is sold. */
  allSold: number;
}

/** All that is fixed before the sample is drawn. */
function prepare(space: TypeSpace, options: Options, plan: FloorPlan, progress?: (done: number) => void): Experiment {
  const { prices, isSplit, fittingSteps } = plan;
  const blocks = plan.blocks.filter(block => block.sampled.length > 0);
  const prepared = blocks.map(block => prepareBlock(block, options.seed, fittingSteps, progress));
  const terms = prepared.flatMap(block => block.terms);
  const deduction = prepared.reduce((sum, { rule }, at) => sum + blocks[at].copies.length * (rule?.deduction ?? 0), 0);
  const allSold = terms.reduce((sum, { known, copies }) => sum + copies * known[0], 0);
  const question: Question = {
    prices,
    isSplit,
    blocks: blocks.map(({ index, sampled }, at) => ({ index, cohorts: sampled, rule: prepared[at].rule })),
  };
  if (terms.length > FEW_TERMS && allSold > 0) {
    const [measure, random] = [measurer(space, question), randomStream(options.seed, 'floor stake')];
    const size = Math.hypot(...range(PILOT_SAMPLES).map(() => measure(random).total)) / Math.sqrt(PILOT_SAMPLES);
    question.stake = stakeFor(size || allSold, sampleSize(space, options, plan).samples, confidenceOf(options));
  }
  return { question, terms, deduction, allSold };
}

/** For comparing prices: the low end that the sampled blocks are likely to get, judged on what `steps` pay for. */
export function likelyLowEnd(
  space: TypeSpace,
  options: Options,
  plan: FloorPlan,
  set: SampleSet,
  steps: number,
): number {
  const { question, terms, deduction } = prepare(space, options, plan);
  const planned = sampleSize(space, options, plan);
  const measure = joinedMeasurer(space, question);
  let moments: Moments | undefined;
  for (const index of range(Math.max(PILOT_SAMPLES, Math.min(planned.samples, steps / planned.steps)))) {
    const values = measure(randomStream(options.seed, `floor ${set}`, index));
    (moments ??= new Moments(values.length)).add(values);
  }
  return estimateOf(terms, moments!, confidenceOf(options), question.stake, planned.samples).low - deduction;
}

/** The floor, given what the blocks with no sampled cohorts add up to: `settled`. `earned` is the prices' welfare. */
export async function sampledFloor(
  space: TypeSpace,
  run: Run,
  plan: FloorPlan,
  { settled, earned }: Record<'settled' | 'earned', number>,
): Promise<{ figure: Estimate; notes: Note[] }> {
  const { options } = run;
  const { question, terms, deduction, allSold } = prepare(space, options, plan, done =>
    run.progress(FLOOR_STAGE, done),
  );
  const isLarge = space.itemCount > MOST_LISTED_ITEMS;
  const { samples, affordable, steps } = sampleSize(space, options, plan);
  const estimate = (moments: Moments, withTails = true): Estimate => {
    const own = estimateOf(terms, moments, confidenceOf(options), question.stake);
    // The low end holds for any values, but the high end rests on the variance. Nothing passes the sum of the prices.
    const { unseenChance, tails } = new Intervals(space, moments, options);
    const room = unseenChance * tails.top + (withTails ? tails.rise : 0);
    const [value, low, high] = [own.value, own.low, Math.min(allSold, own.high + room)].map(end =>
      Math.max(0, settled - deduction + end),
    );
    return { ...own, value, low, high };
  };
  const tolerance = await toleranceOf(space, run);
  const notes: Note[] = [];
  const moments = await average(space, run, {
    task: FLOOR,
    question,
    stage: FLOOR_STAGE,
    set: 'floor judging',
    samples,
    steps,
    smallestBatch: 10,
    independent: Infinity,
    excess: tolerance && (sofar => marginOf(estimate(sofar, false)) / tolerance(earned) || 0),
    // A large market is not refused for the sake of its floor.
    mostSamples: isLarge ? Math.max(samples, 5 * affordable) : Math.max(1e5, 100 * affordable),
    settle: isLarge ? (reason): number => notes.push({ code: 'floor-cut-short', reason }) : undefined,
  });
  return { figure: estimate(moments), notes };
}
