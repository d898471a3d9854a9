import type { Continuous, Expression, Operator, Span } from '../expression';
import type { Interval } from '../interval';
import type { Parameter } from '../parameter';
import { heaviest, type Tail, type TailFacts } from '../tail';

/** An end of a support: a number, or the parameter at that position. */
export type End = number | { parameter: number };

/** A distribution without atoms. Small chances keep their relative accuracy. */
export interface Law {
  /** Pr[V > x] and Pr[V < x]. */
  above(x: number): number;
  below(x: number): number;
  /** E (V − x)⁺, which may be infinite. */
  excess(x: number): number;
}

/** Outside this range of shapes, rounding leaves the beta and gamma distribution functions fewer than nine digits. */
export const ACCURATE_SHAPES = { least: 1e-4, most: 1e5 };

/** The parts of a formula that says which values a draw can take. */
export interface SupportTerms<T> {
  apply(operator: Operator, ...operands: (T | number)[]): T;
  /** Any number between the two, and any whole number from 0 to `high`. */
  real(low: number, high: number): T;
  wholeUpTo(high: T | number): T;
}

/** For a distribution that takes some values with a positive probability. */
export interface Atoms {
  /** It takes only whole numbers. */
  areWhole: boolean;
  /** The most outcomes that any parameters within these ranges leave, which may be infinite. */
  most(ranges: readonly Interval[]): number;
  /** Takes just the values that the draw can. */
  support<T>(parameters: readonly T[], terms: SupportTerms<T>): T;
  /** The same distribution, as a list or as a formula in a family without atoms. */
  expand(parameters: readonly number[], at: Span): Expression;
}

/** A named distribution. The checks, the sampler and the editor know nothing of one but this. */
export interface Distribution {
  /** A sentence for hovers and completion. */
  meaning: string;
  parameters: Parameter[];
  /** Without `atoms`, the density is positive between the ends. The low one is finite, and two parameters are checked to be in order. */
  support: [low: End, high: End];
  /** For u strictly between 0 and 1. */
  quantile(parameters: readonly number[], u: number): number;
  /** For x in the support, from its low end on. Undefined for parameters at which it would not be accurate. */
  law?(parameters: readonly number[]): Law | undefined;
  /** Given in place of `law`. */
  atoms?: Atoms;
  /** For each parameter: 1 if every quantile rises with it, -1 if every one falls, and 0 if neither is so. */
  directions: (-1 | 0 | 1)[];
  mean(parameters: readonly number[]): number;
  /** The mean is linear in the parameters, so it holds for random ones at their means. */
  hasLinearMean?: boolean;
  /** Asked only when the draw is unbounded, and the next only when it can come near 0. */
  tail(draw: Continuous, facts: TailFacts): Tail;
  tailOfReciprocal(draw: Continuous, facts: TailFacts): Tail;
  /** Asked only when the draw has no upper bound. */
  tailOfExp(draw: Continuous, facts: TailFacts): Tail;
}

/** The tail whose order is the least value of a parameter. */
export function leastOf(parameter: Expression, facts: TailFacts): Tail {
  return { order: Math.max(0, facts.rangeOf(parameter).low), sure: facts.fillsRange(parameter) };
}

/** For a distribution whose tail falls more slowly than any exponential. */
export const subexponential: Distribution['tailOfExp'] = ({ at }) => ({ order: 0, sure: true, at });

/** For a distribution that is light-tailed while its parameters are. */
export const tailOfParameters: Distribution['tail'] = ({ parameters }, facts) =>
  heaviest(parameters.map(parameter => facts.tailOf(parameter)));

/** For a distribution whose density is positive and finite at 0. */
export const densityAtZero: Distribution['tailOfReciprocal'] = ({ at }) => ({ order: 1, sure: true, at });
