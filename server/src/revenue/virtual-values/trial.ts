// A few drawn types of each cohort tell which flow suits it, what that costs and whether it gains anything.

import { DISTRIBUTIONS } from '../../market/distributions';
import { fixedValuation } from '../../market/draw';
import { type Expression, folder, jumps, type Plain } from '../../market/expression';
import type { Direction } from '../../market/monotonicity';
import { sizeOf } from '../../market/outcomes';
import { topValue } from '../../market/valuations/tables';
import { greatestValue } from '../../market/value-bounds';
import { latinHypercube, randomStream } from '../../numerics/random';
import { bestOf } from '../../numerics/search';
import type { TypeSpace } from '../../sale/type-space';
import { cubeSampler, STEPS } from './cube';
import type { Flow } from './flow';
import type { Lots } from './lots';
import { virtualValuation, virtualWorth } from './virtual-welfare';

const TYPES = { all: 256, least: 2 };
/** For one profile, if the flow is to come through every face. */
const MOST_STEPS_BY_FACES = 2e6;
/**
 * A ray crosses finite draws' cells in jumps, which long steps spread over more types. Where values can fall along it,
 * a virtual value can be `steps` times the value, and must not be too rare for a sample.
 */
const RAY_STEPS = { smooth: STEPS, overJumps: 16, unordered: 64 };

export interface Trial {
  /** Before any fitting. */
  flow: Flow;
  /** The most that a drawn type has. */
  axes: number;
  /** What it costs to draw a type and write out its values. */
  drawSteps: number;
  /** Values rise in steps along a continuous axis, where the narrow cells of a fit would seldom meet one. */
  isStepped: boolean;
  /** By what share the drawn types' positive virtual values fall short of their values. */
  gain: number;
}

function risesInSteps(valuation: Expression): boolean {
  const stepsIn = (node: Plain, inParts: boolean[]): boolean =>
    inParts.includes(true) ||
    (node.kind === 'operation' && jumps(node.operator)) ||
    (node.kind === 'continuous' && DISTRIBUTIONS[node.family].atoms?.areWhole === true);
  return folder(() => false, stepsIn)(valuation);
}

const positiveTotal = (worth: Float64Array): number => worth.reduce((sum, each) => sum + Math.max(0, each), 0);

function tried(space: TypeSpace, cohort: number, lots: Lots | undefined, unordered: Direction): Trial {
  const { valuation } = space.cohorts[cohort].buyer;
  const count = Math.max(TYPES.least, Math.ceil(TYPES.all / space.cohorts.length));
  const streams = latinHypercube(count, randomStream(0, 'virtual values: trial', cohort));
  const types = streams.map(cubeSampler(valuation, unordered));
  const axes = Math.max(...types.map(type => type.axes.length));
  const drawSteps = 300 + 30 * sizeOf(valuation) + 5 * (lots?.count ?? 0);
  const isStepped = risesInSteps(valuation) && types.some(type => type.axes.includes('continuous'));
  let raySteps: Flow['raySteps'] = RAY_STEPS.smooth;
  if (unordered !== 0) raySteps = RAY_STEPS.unordered;
  else if (isStepped) raySteps = RAY_STEPS.overJumps;
  else if (types.some(type => type.axes.some(axis => axis !== 'continuous')))
    raySteps = space.cohortOf.length * axes * drawSteps <= MOST_STEPS_BY_FACES ? 'faces' : RAY_STEPS.overJumps;

  const flow: Flow = { raySteps, unordered, adjusted: new Map() };
  let [virtual, real] = [0, 0];
  for (const type of axes > 0 ? types : []) {
    real += lots ? positiveTotal(lots.worthOf(type.valuation)) : topValue(fixedValuation(type.valuation, false));
    virtual += lots ? positiveTotal(virtualWorth(lots, flow, type)) : topValue(virtualValuation(flow, type));
  }
  return { flow, axes, drawSteps, isStepped, gain: real > 0 ? 1 - virtual / real : 0 };
}

/** By cohort. */
export function trialsOf(space: TypeSpace, lots: Lots | undefined): Trial[] {
  return space.cohorts.map(({ buyer }, cohort) => {
    const told = tried(space, cohort, lots, 0);
    if (told.axes > 0 || !lots || greatestValue(buyer.valuation) === Infinity) return told;
    const moved = ([1, -1] as const).map(direction => tried(space, cohort, lots, direction));
    return bestOf([told, ...moved], trial => trial.gain);
  });
}
