import type { Continuous } from '../expression';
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

/** A continuous distribution. The checks, the sampler and the editor know nothing of one but this. */
export interface Distribution {
  /** A sentence for hovers and completion. */
  meaning: string;
  parameters: Parameter[];
  /** The density is positive between the ends. The low one is finite, and two parameters are checked to be in order. */
  support: [low: End, high: End];
  /** For u strictly between 0 and 1. */
  quantile(parameters: readonly number[], u: number): number;
  /** For x in the support, from its low end on. Undefined for parameters at which it would not be accurate. */
  law(parameters: readonly number[]): Law | undefined;
  /** For each parameter: 1 if every quantile rises with it, -1 if every one falls, and 0 if neither is so. */
  directions: (-1 | 0 | 1)[];
  mean(parameters: readonly number[]): number;
  /** The mean is linear in the parameters, so it holds for random ones at their means. */
  hasLinearMean?: boolean;
  /** Asked only when the draw is unbounded, and the next only when it can come near 0. */
  tail(draw: Continuous, facts: TailFacts): Tail;
  tailOfReciprocal(draw: Continuous, facts: TailFacts): Tail;
}

/** For a distribution that is light-tailed while its parameters are. */
export const tailOfParameters: Distribution['tail'] = ({ parameters }, facts) =>
  heaviest(parameters.map(parameter => facts.tailOf(parameter)));

/** For a distribution whose density is positive and finite at 0. */
export const densityAtZero: Distribution['tailOfReciprocal'] = ({ at }) => ({ order: 1, sure: true, at });
