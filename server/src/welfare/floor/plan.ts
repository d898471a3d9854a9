// Which method each block of a market gets.

import type { Options } from '../../market/options';
import { ALLOWANCES, allowanceUnder } from '../../numerics/budget';
import { randomStream } from '../../numerics/random';
import { blocksAt, blocksOf, type PricedBlock } from '../../sale/blocks';
import type { TypeSpace } from '../../sale/type-space';
import { drawCohorts, drawSteps, type FloorParts, listedSize, splitCohorts } from './cohorts';
import { columnSteps } from './column';
import { countsOf, dearestFirst, FloorEvaluator, MOST_LISTED_ITEMS, typeSteps } from './evaluator';

/** What an exact floor may cost. */
export const LISTING_STEPS = 1.1 * ALLOWANCES.exactFigure;
/** What the planned samples of a floor may cost. */
const SAMPLING_STEPS = ALLOWANCES.exactFigure / 2;
const FEWEST_SAMPLES = 40;
/** One sample draws one buyer of each cohort, so in a large market this many can cost less than the planned profiles. */
const MOST_EXTRA_SAMPLES = 10_000;
/** Past 20 items, a block takes a rule unless this many samples by counts are affordable. */
const FEWEST_COUNTED_SAMPLES = 200;

/** In steps, for all blocks together. */
export interface FloorAllowances {
  listing: number;
  /** One sample of every block that is counted. */
  sample: number;
  /** One pass of the rules over their listed types. */
  rulePass: number;
  ruleFitting: number;
}

export interface BlockPlan extends PricedBlock, FloorParts {
  /** Its position in `blocksAt`. */
  index: number;
  /** By counts, the floor itself is found, and by a rule only a lower bound. */
  method: 'counts' | 'rule';
  /** What one sample of the `sampled` cohorts costs, apart from drawing it. */
  sampleSteps: number;
}

export interface FloorPlan {
  prices: Float64Array;
  isSplit: boolean;
  blocks: BlockPlan[];
  /** What each block that takes a rule may spend on fitting it. */
  fittingSteps: number;
}

const MOST_STATES = 2 ** MOST_LISTED_ITEMS;
/** Each block lists its own types, so together they could pass what one market may keep, in nodes. */
const MOST_LISTED_NODES = 2.4e7;
/** Up to this many states, sampling blocks together gives a narrower interval than adding theirs up. */
const FEW_STATES = 8192;

/** For a floor that is reported. */
export function floorAllowances({ itemCount }: TypeSpace, options: Options): FloorAllowances {
  const sample = options.method === 'exact' ? 0 : SAMPLING_STEPS / FEWEST_COUNTED_SAMPLES;
  return {
    listing: Math.max(allowanceUnder(options), LISTING_STEPS),
    sample: itemCount <= MOST_LISTED_ITEMS ? Infinity : sample,
    rulePass: allowanceUnder(options, ALLOWANCES.floor.rulePass),
    ruleFitting: allowanceUnder(options, ALLOWANCES.floor.ruleFitting),
  };
}

/** `left` loses what the block takes. */
function planBlock(block: PricedBlock, index: number, left: FloorAllowances): BlockPlan {
  const { space } = block;
  const counted = countsOf(space);
  const trial = (cohorts: number[]): ReturnType<typeof drawCohorts> =>
    cohorts.length > 0 ? drawCohorts(space, cohorts, randomStream(0, 'floor plan')) : [];
  if (counted.stateCount <= MOST_STATES) {
    const prices = dearestFirst(counted, block.prices);
    const ownSteps = 4 * counted.stateCount;
    const parts = splitCohorts(space, left.listing, type => typeSteps(space, counted, prices, type));
    const isListed = parts.sampled.length === 0;
    const sampleSteps = isListed ? 0 : new FloorEvaluator(space, counted, trial(parts.sampled)).stepsAt(prices);
    // A rule would save little where a sample costs about as much as drawing it.
    if (sampleSteps <= Math.max(left.sample, 4 * drawSteps(space, parts.sampled))) {
      left.listing = Math.max(0, left.listing - parts.steps - ownSteps);
      left.sample -= sampleSteps;
      return { ...block, ...parts, index, method: 'counts', sampleSteps };
    }
  }
  const parts = splitCohorts(space, left.rulePass, type => columnSteps(space, type));
  left.rulePass -= parts.steps;
  const sampleSteps = trial(parts.sampled).reduce((steps, type) => steps + columnSteps(space, type), 0);
  return { ...block, ...parts, index, method: 'rule', sampleSteps };
}

/** Small blocks go first, so that one large block cannot keep them from being exact. */
function planBlocks(space: TypeSpace, prices: Float64Array, isSplit: boolean, allowed: FloorAllowances): FloorPlan {
  const left = { ...allowed };
  const blocks = blocksAt(space, prices, isSplit)
    .map((block, index) => ({ block, index, states: Math.min(2 * MOST_STATES, countsOf(block.space).stateCount) }))
    .sort((a, b) => a.states - b.states)
    .map(({ block, index }) => planBlock(block, index, left));
  const ruleCount = blocks.filter(block => block.method === 'rule').length;
  return { prices, isSplit, blocks, fittingSteps: allowed.ruleFitting / Math.max(1, ruleCount) };
}

export function planFloor(space: TypeSpace, prices: Float64Array, allowed: FloorAllowances): FloorPlan {
  const spaces = new Set(blocksOf(space).map(block => block.space));
  const isSplit =
    !spaces.has(space) && [...spaces].reduce((size, own) => size + listedSize(own), 0) <= MOST_LISTED_NODES;
  const plan = planBlocks(space, prices, isSplit, allowed);
  const sampledCount = ({ blocks }: FloorPlan): number => blocks.filter(block => block.sampled.length > 0).length;
  if (!isSplit || sampledCount(plan) === 0) return plan;
  const joins = sampledCount(plan) > 1 && countsOf(space).stateCount <= FEW_STATES;
  if (!joins && space.itemCount > MOST_LISTED_ITEMS) return plan;
  const whole = planBlocks(space, prices, false, allowed);
  return whole.blocks[0].method === 'counts' && (joins || sampledCount(whole) === 0) ? whole : plan;
}

/** The planned number of samples, the most that the allowance pays for, and the cost of one. */
export function sampleSize(
  space: TypeSpace,
  options: Options,
  { blocks }: FloorPlan,
): Record<'samples' | 'affordable' | 'steps', number> {
  const steps = blocks
    .filter(block => block.sampled.length > 0)
    .reduce((sum, { space: own, sampled, sampleSteps }) => sum + 1000 + sampleSteps + drawSteps(own, sampled), 0);
  const affordable = Math.max(FEWEST_SAMPLES, Math.floor(SAMPLING_STEPS / steps));
  const plan = space.plan(options);
  // An adaptive sample stops as soon as it is precise, so it may plan for more.
  const extraSteps = ALLOWANCES.floor.extraSamples[plan.adaptive ? 'adaptive' : 'fixed'];
  const extra = space.itemCount > MOST_LISTED_ITEMS ? Math.floor(extraSteps / steps) : 0;
  const planned = Math.min(plan.samples, affordable);
  return { samples: Math.max(2, planned, Math.min(MOST_EXTRA_SAMPLES, extra)), affordable, steps };
}
