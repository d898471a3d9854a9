import { rangeOf } from '../../language/check/numbers/range';
import { freeVariables, type Property, type Scope, valueProperty } from '../../language/check/scope';
import { tailProblem } from '../../language/check/tails';
import { dot } from '../../market/bundle';
import { DISTRIBUTIONS } from '../../market/distributions';
import { childrenOf, type Expression, type Operation, type Plain } from '../../market/expression';
import { marginalOfNumber } from '../../market/marginal';
import { listNumbers, sizeOf } from '../../market/outcomes';
import { Moments } from '../../numerics/estimate';
import type { Figure } from '../../numerics/figure';
import { type Random, randomStream } from '../../numerics/random';

/** A hover must come at once, so it lists or draws about this many nodes at most. */
export const HOVER_NODES = 100_000;
const MOST_SAMPLES = 4000;
const FEWEST_SAMPLES = 100;
export const MOST_OUTCOMES = 4096;
const MOST_INTEGRATED = 20;

const sum = (terms: number[]): number => terms.reduce((a, b) => a + b, 0);

/** Expectation is linear, and multiplies over draws that share no variable. */
function meanOfOperation(scope: Scope, { operator, operands }: Operation): number {
  const means = operands.map(operand => meanOf(scope, operand));
  if (operator === 'sum') return sum(means);
  if (operator === 'negate') return -means[0];
  if (operator === 'quotient' && typeof operands[1] === 'number') return means[0] / operands[1];
  const independent = operands.filter(operand => freeVariables(scope, operand).size > 0).length <= 1;
  return operator === 'product' && independent ? means.reduce((a, b) => a * b) : NaN;
}

function meanByRule(scope: Scope, node: Plain): number {
  if (node.kind === 'listed') return dot(node.values, node.probabilities);
  if (node.kind === 'operation') return meanOfOperation(scope, node);
  if (node.kind === 'valuation') return NaN;
  const means = childrenOf(node).map(child => meanOf(scope, child));
  if (node.kind === 'mixture') return dot(means, node.probabilities);
  const { mean, hasLinearMean } = DISTRIBUTIONS[node.family];
  return hasLinearMean || node.parameters.every(parameter => typeof parameter === 'number') ? mean(means) : NaN;
}

const meanOf: Property<number> = valueProperty(value => value, meanByRule);

/** The exact mean of a random number, or NaN where no rule, short list of outcomes or integral gives it. */
export function exactMean(scope: Scope, expression: Expression): number {
  const mean = meanOf(scope, expression);
  if (!Number.isNaN(mean) || sizeOf(expression) > HOVER_NODES) return mean;
  const outcomes = listNumbers(expression, MOST_OUTCOMES);
  if (outcomes) return sum(outcomes.map(({ value, probability }) => value * probability));
  const isValue = sizeOf(expression) <= MOST_INTEGRATED && rangeOf(scope, expression).low >= 0;
  if (isValue && tailProblem(scope, expression)?.code === 'infinite-mean') return Infinity;
  return (isValue ? marginalOfNumber(expression)?.excess(0) : undefined) ?? NaN;
}

/** Estimates of what `draw` returns. None where a draw is too costly, or the tail too heavy for an interval. */
export function sampledMeans(scope: Scope, node: Expression, draw: (random: Random) => number[]): Figure[] | undefined {
  const samples = Math.min(MOST_SAMPLES, Math.floor(HOVER_NODES / sizeOf(node)));
  if (samples < FEWEST_SAMPLES || tailProblem(scope, node)) return undefined;
  const random = randomStream(1, 'hover');
  const first = draw(random);
  const moments = new Moments(first.length);
  moments.add(first);
  for (let sample = 1; sample < samples; sample++) moments.add(draw(random));
  return first.map((_, index) => moments.figure(index));
}
