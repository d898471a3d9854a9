import { rangeOf } from '../../language/check/numbers/range';
import { Scope } from '../../language/check/scope';
import { parameterProblems } from '../../language/check/values';
import { drawNumber } from '../../market/draw';
import type { Node } from '../../market/expression';
import { listNumbers, sizeOf } from '../../market/outcomes';
import { counted } from '../../numerics/counted';
import { format } from '../../present/figures';
import { roundedText } from './markdown';
import { HOVER_NODES, exactMean, MOST_OUTCOMES, sampledMeans } from './mean';

const MOST_VALUES_SHOWN = 8;

function meanText(scope: Scope, node: Node): string {
  const mean = exactMean(scope, node);
  if (!Number.isNaN(mean)) return mean === Infinity ? 'infinite' : roundedText(mean);
  const [estimate] = sampledMeans(scope, node, random => [drawNumber(node, random)]) ?? [];
  if (!estimate || estimate.exact || !Number.isFinite(estimate.value)) return 'not known';
  return `${format.figure(estimate)}, from ${counted(estimate.samples, 'draw')}`;
}

function supportText(scope: Scope, node: Node): string {
  const between = (low: number, high: number): string => `from ${roundedText(low)} to ${roundedText(high)}`;
  const spanned = (values: ArrayLike<number>): string =>
    `${counted(values.length, 'value')} ${between(values[0], values[values.length - 1])}`;
  if (node.kind === 'listed' && node.values.length > MOST_VALUES_SHOWN) return spanned(node.values);
  // Only for a plain family is the interval known to be filled. A list of one would lack its rarest outcomes.
  const isWhole = node.kind === 'continuous' && node.parameters.every(parameter => typeof parameter === 'number');
  const outcomes = !isWhole && sizeOf(node) <= HOVER_NODES ? listNumbers(node, MOST_OUTCOMES) : undefined;
  if (outcomes && outcomes.length <= MOST_VALUES_SHOWN) {
    return outcomes
      .map(({ value, probability }) => `${roundedText(value)} (${format.percent(probability)})`)
      .join(', ');
  }
  if (outcomes) return spanned(outcomes.map(outcome => outcome.value));
  const { low, high } = rangeOf(scope, node);
  return `${isWhole ? '' : 'within the range '}${between(low, high)}`;
}

/** `node` has no free variables. */
export function describeNumber(node: Node): string {
  const scope = new Scope();
  const isFaulty = scope
    .admit(node)
    .some(part => part.kind === 'continuous' && parameterProblems(scope, part).length > 0);
  if (isFaulty) return 'A random number, with a parameter that can be out of its range.';
  if (rangeOf(scope, node).broken) return 'A random number that may be infinite or undefined.';
  return `**Mean** ${meanText(scope, node)}\n\n**Support** ${supportText(scope, node)}`;
}
