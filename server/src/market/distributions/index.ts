import type { DistributionName } from '../../../../grammar/src';
import type { Continuous, Expression } from '../expression';
import { between, type Interval, singleton } from '../interval';
import { DOMAINS } from '../parameter';
import { BETA } from './beta';
import { BERNOULLI, BINOMIAL } from './binomial';
import type { Distribution } from './distribution';
import { EQUAL_REVENUE } from './equal-revenue';
import { EXPONENTIAL } from './exponential';
import { GAMMA } from './gamma';
import { GEOMETRIC } from './geometric';
import { LOGNORMAL } from './lognormal';
import { NORMAL } from './normal';
import { PARETO } from './pareto';
import { UNIFORM } from './uniform';

export const DISTRIBUTIONS: Record<DistributionName, Distribution> = {
  uniform: UNIFORM,
  exponential: EXPONENTIAL,
  lognormal: LOGNORMAL,
  beta: BETA,
  pareto: PARETO,
  normal: NORMAL,
  gamma: GAMMA,
  equal_revenue: EQUAL_REVENUE,
  bernoulli: BERNOULLI,
  binomial: BINOMIAL,
  geometric: GEOMETRIC,
};

/** The positions of the two parameters that are the ends of the support, if there are such. */
export function orderedParameters(family: DistributionName): [low: number, high: number] | undefined {
  const [low, high] = DISTRIBUTIONS[family].support;
  return typeof low === 'object' && typeof high === 'object' ? [low.parameter, high.parameter] : undefined;
}

/** Holds every draw, given intervals that hold the parameters. */
export function supportOf(family: DistributionName, ranges: Interval[]): Interval {
  const { support, parameters, atoms } = DISTRIBUTIONS[family];
  const [low, high] = support.map(end => {
    if (typeof end === 'number') return between(end, end);
    const own = ranges[end.parameter];
    return parameters[end.parameter].domain === 'finite' ? own : { ...own, low: Math.max(0, own.low) };
  });
  const range = between(low.low, high.high);
  if (atoms) return { ...range, zero: range.low === 0, whole: atoms.areWhole };
  // Two ends that can meet leave an atom there.
  return { ...range, zero: low.zero && high.zero, atomless: high.low === Infinity || low.high < high.low };
}

/** The checks may have left a random parameter's range in doubt. */
export function areValid(family: DistributionName, parameters: readonly number[]): boolean {
  return DISTRIBUTIONS[family].parameters.every(({ domain }, at) => DOMAINS[domain].holds(parameters[at]));
}

/**
 * What a draw with atoms stands for at these values of its parameters. Undefined if it has no atoms, if the values are
 * out of range, or if the result would be a list of more than `longest` outcomes.
 */
export function expansionOf({ family, at }: Continuous, parameters: number[], longest: number): Expression | undefined {
  const { atoms } = DISTRIBUTIONS[family];
  if (!atoms || !areValid(family, parameters)) return undefined;
  const length = atoms.most(parameters.map(singleton));
  return length <= longest || length === Infinity ? atoms.expand(parameters, at) : undefined;
}
