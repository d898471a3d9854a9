// Rev is at most the expected optimal virtual welfare, for any flow between types (Cai, Devanur and Weinberg).

import { PRECISION } from '../../market/plan';
import type { Run } from '../../market/run';
import { allowanceBy, ALLOWANCES } from '../../numerics/budget';
import type { Moments } from '../../numerics/estimate';
import { type Estimate, tidy } from '../../numerics/figure';
import { randomStream } from '../../numerics/random';
import { average, FEWEST_SAMPLES } from '../../sale/average';
import { Intervals } from '../../sale/intervals';
import type { TypeSpace } from '../../sale/type-space';
import { milpSeconds, toleranceOf } from '../../welfare/optimum';
import { MOST_SAMPLES } from '../sample-size';
import { FITTED_DRAWS, fittedFlows, MOST_FITTED_AXES, stepsToFit } from './fit';
import type { Flow } from './flow';
import { type Lots, lotsOf } from './lots';
import { type Trial, trialsOf } from './trial';
import { VIRTUAL_WELFARE } from './virtual-welfare';

/** A bound that is no further than this below E OPT is not worth its samples. */
const LEAST_GAIN = 0.003;
/** With more, competition leaves a fit less to gain than the noise that it adds. */
const MOST_FITTED_BUYERS = 4;
/** The interval from fewer would hide most of what a fit gains. */
const FEWEST_FOR_FITTING = 3000;
const USUAL_SAMPLES = 20_000;
/** The interval comes from the means of at least `count` stratified blocks. */
const BLOCKS = { count: 20, leastSize: 50, mostSize: 1000 };

/** Undefined when the samples do not fall into whole blocks of a useful size. */
function blockSizeFor(samples: number): number | undefined {
  const size = Math.min(BLOCKS.mostSize, Math.floor(samples / BLOCKS.count));
  return size >= BLOCKS.leastSize && samples % size === 0 ? size : undefined;
}

function flowsOf(space: TypeSpace, run: Run, trials: Trial[], lots: Lots | undefined): Flow[] {
  const flows = trials.map(trial => trial.flow);
  const fits =
    lots &&
    (run.options.samples ?? Infinity) >= FEWEST_FOR_FITTING &&
    space.cohortOf.length <= MOST_FITTED_BUYERS &&
    trials.every(({ axes, isStepped }) => axes <= MOST_FITTED_AXES && !isStepped) &&
    trials.some(({ flow, axes }) => flow.unordered === 0 && axes > 0) &&
    stepsToFit(space, lots, Math.max(...trials.map(trial => trial.drawSteps))) <=
      allowanceBy(run.deadline, ALLOWANCES.revenue.fittingFlows);
  if (!fits) return flows;
  run.progress('Fitting virtual values', 0);
  return fittedFlows(space, flows, lots, randomStream(run.options.seed, 'virtual values: fitting'));
}

/** An estimate of a bound on Rev. Undefined where it would be no better than E OPT. */
export async function expectedVirtualWelfare(space: TypeSpace, run: Run): Promise<Estimate | undefined> {
  const { options } = run;
  const lots = lotsOf(space.market);
  const trials = trialsOf(space, lots);
  if (trials.every(({ gain }) => gain < LEAST_GAIN)) return undefined;
  const flows = flowsOf(space, run, trials, lots);

  const plan = space.plan(options);
  const steps = trials.reduce((total, { axes, drawSteps }, cohort) => {
    const draws = flows[cohort].adjusted.size > 0 ? FITTED_DRAWS : flows[cohort].raySteps === 'faces' ? 1 + axes : 2;
    return total + space.cohorts[cohort].members.length * draws * drawSteps;
  }, lots?.steps ?? plan.steps);
  // A fitted bound is close enough to Rev for its interval to matter.
  const allowance = ALLOWANCES.revenue.virtualWelfare[flows.some(flow => flow.adjusted.size > 0) ? 'fitted' : 'usual'];
  const affordable = allowanceBy(run.deadline, allowance) / steps;
  // With one digit, the search for rare values that sizes the interval also serves the bound.
  const planned = tidy(Math.max(FEWEST_SAMPLES, Math.min(USUAL_SAMPLES, affordable)), 1);
  const samples = options.samples ?? (lots ? planned : plan.samples);
  const haltonBlock = lots && blockSizeFor(samples);
  // Costly profiles are sampled to a precision, as for E OPT.
  const tolerance = haltonBlock && options.epsilon === undefined ? undefined : await toleranceOf(space, run);
  const intervalsOf = (moments: Moments): Intervals => new Intervals(space, moments, options);
  const moments = await average(space, run, {
    task: VIRTUAL_WELFARE,
    question: { flows, seconds: milpSeconds(run, samples), gap: PRECISION / 2 },
    stage: 'Measuring virtual values',
    set: 'virtual values',
    samples,
    steps,
    countsWork: !lots,
    haltonBlock,
    excess: tolerance && (sofar => intervalsOf(sofar).excess([{ at: 0 }], tolerance(sofar.mean(0)))),
    mostSamples: MOST_SAMPLES.forEpsilon,
    // A wider interval is still valid.
    settle: () => undefined,
  });
  return intervalsOf(moments).estimate({ at: 0 });
}
