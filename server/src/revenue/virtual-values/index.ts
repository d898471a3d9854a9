// Rev is at most the expected optimal virtual welfare, for any flow between types (Cai, Devanur and Weinberg).

import { fixedValuation } from '../../market/draw';
import type { Node } from '../../market/expression';
import { sizeOf } from '../../market/outcomes';
import { PRECISION } from '../../market/plan';
import type { Run } from '../../market/run';
import { topValue } from '../../market/valuations/tables';
import { allowanceBy } from '../../numerics/budget';
import type { Moments } from '../../numerics/estimate';
import { type Estimate, tidy } from '../../numerics/figure';
import { latinHypercube, randomStream } from '../../numerics/random';
import { average, FEWEST_SAMPLES } from '../../sale/average';
import { Intervals } from '../../sale/intervals';
import type { TypeSpace } from '../../sale/type-space';
import { milpSeconds, toleranceOf } from '../../welfare/optimum';
import { type CubePoint, cubeSampler } from './cube';
import { fittedFlows, MOST_FITTED_AXES, stepsToFit } from './fit';
import type { Flow } from './flow';
import { type Lots, lotsOf } from './lots';
import { VIRTUAL_WELFARE, virtualValuation, virtualWorth } from './virtual-welfare';

const STEPS = { fittingFlows: 3e8, virtualWelfare: 2e8 };
const TRIAL_TYPES = { all: 256, least: 2 };
/** A bound that is no further than this below E OPT is not worth its samples. */
const LEAST_GAIN = 0.003;
/** For one profile, if the flow is to come through every face. */
const MOST_STEPS_BY_FACES = 2e6;
const MOST_FITTED_BUYERS = 16;
const MOST_SAMPLES = { byDefault: 40_000, forEpsilon: 2e7 };
/** The interval comes from the means of this many blocks, if each would hold a few dozen profiles. */
const BLOCKS = { count: 20, leastSize: 50 };

/** A cohort's flow before any fitting, with some of its types. */
interface Trial {
  flow: Flow;
  types: CubePoint[];
  members: number;
  /** The most that any of those types has. */
  axes: number;
  /** What it costs to draw a type and write out its values. */
  drawSteps: number;
}

function trialsOf({ cohorts, cohortOf }: TypeSpace, lots: Lots | undefined): Trial[] {
  const count = Math.max(TRIAL_TYPES.least, Math.ceil(TRIAL_TYPES.all / cohorts.length));
  return cohorts.map(({ buyer, members }, cohort) => {
    const draw = cubeSampler(buyer.valuation as Node);
    const types = latinHypercube(count, randomStream(0, 'virtual values: trial', cohort)).map(stream => draw(stream));
    const axes = Math.max(...types.map(type => type.axes.length));
    const drawSteps = 300 + 30 * sizeOf(buyer.valuation) + 5 * (lots?.count ?? 0);
    const isFinite = types.some(type => type.axes.some(axis => axis !== 'continuous'));
    const byFaces = isFinite && cohortOf.length * axes * drawSteps <= MOST_STEPS_BY_FACES;
    return { flow: { byFaces, adjusted: new Map() }, types, members: members.length, axes, drawSteps };
  });
}

/** Whether the trial types' virtual values are lower than their values by enough to show. */
function isWorthwhile(trials: Trial[], lots: Lots | undefined): boolean {
  const total = (worth: Float64Array): number => worth.reduce((sum, each) => sum + Math.max(0, each), 0);
  let [virtual, real] = [0, 0];
  for (const { flow, types, members } of trials) {
    for (const type of types) {
      virtual += members * (lots ? total(virtualWorth(lots, flow, type)) : topValue(virtualValuation(flow, type)));
      real += members * (lots ? total(lots.worthOf(type.valuation)) : topValue(fixedValuation(type.valuation, false)));
    }
  }
  return virtual < (1 - LEAST_GAIN) * real;
}

function flowsOf(space: TypeSpace, run: Run, trials: Trial[], lots: Lots | undefined): Flow[] {
  const flows = trials.map(trial => trial.flow);
  const fits =
    lots &&
    space.cohortOf.length <= MOST_FITTED_BUYERS &&
    trials.some(({ axes }) => axes > 0 && axes <= MOST_FITTED_AXES) &&
    stepsToFit(space, lots) <= allowanceBy(run.deadline, STEPS.fittingFlows);
  if (!fits) return flows;
  run.progress('Fitting virtual values', 0);
  return fittedFlows(space, flows, lots, randomStream(run.options.seed, 'virtual values: fitting'));
}

/** An estimate of a bound on Rev. Undefined where it would be no better than E OPT. */
export async function expectedVirtualWelfare(space: TypeSpace, run: Run): Promise<Estimate | undefined> {
  const { options } = run;
  const lots = lotsOf(space.market);
  const trials = trialsOf(space, lots);
  if (trials.every(({ axes }) => axes === 0) || !isWorthwhile(trials, lots)) return undefined;
  const flows = flowsOf(space, run, trials, lots);

  const plan = space.plan(options);
  const steps = trials.reduce((total, { members, axes, drawSteps }, cohort) => {
    const draws = flows[cohort].adjusted.size > 0 ? 6 + 3 * axes : flows[cohort].byFaces ? 1 + axes : 2;
    return total + members * draws * drawSteps;
  }, lots?.steps ?? plan.steps);
  const affordable = allowanceBy(run.deadline, STEPS.virtualWelfare) / steps;
  // With one digit, the search for rare values that sizes the interval also serves the bound.
  const planned = tidy(Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES.byDefault, affordable)), 1);
  const samples = options.samples ?? (lots ? planned : plan.samples);
  const block = samples / BLOCKS.count;
  // Allocations that must be searched vary in cost, so they are sampled to a precision, as E OPT is.
  const tolerance = lots && options.epsilon === undefined ? undefined : await toleranceOf(space, run);
  const intervalsOf = (moments: Moments): Intervals => new Intervals(space, moments, options);
  const moments = await average(space, run, {
    task: VIRTUAL_WELFARE,
    question: { flows, seconds: milpSeconds(run, samples), gap: PRECISION / 2 },
    stage: 'Measuring virtual values',
    set: 'virtual values',
    samples,
    steps,
    countsWork: !lots,
    haltonBlock: lots && Number.isInteger(block) && block >= BLOCKS.leastSize ? block : undefined,
    excess: tolerance && (sofar => intervalsOf(sofar).excess([{ at: 0 }], tolerance(sofar.mean(0)))),
    mostSamples: MOST_SAMPLES.forEpsilon,
    // A wider interval is still valid.
    settle: () => undefined,
  });
  return intervalsOf(moments).estimate({ at: 0 });
}
