import { supportOf } from '../../../market/distributions';
import { childrenOf, type Operation } from '../../../market/expression';
import { applyToIntervals, between, hull, type Interval, rangeOfList, singleton } from '../../../market/interval';
import { countTypes, listOutcomes } from '../../../market/outcomes';
import { freeVariables, type Property, type Scope, valueProperty } from '../scope';

const NON_NEGATIVE = between(0, Infinity);

/** Up to so many outcomes are listed where intervals would be loose. */
const MOST_LISTED = 256;

/** `abs` and `mod` fold their operand, so gaps in its support move the ends of theirs. */
function listedRange(scope: Scope, node: Operation): Interval | undefined {
  const folds = node.operator === 'abs' || node.operator === 'mod';
  if (!folds || freeVariables(scope, node).size > 0 || countTypes(node) > MOST_LISTED) return undefined;
  const ranges = listOutcomes(node, Infinity)?.map(({ value }) => singleton(value as number));
  return ranges?.every(range => !range.broken) ? hull(ranges) : undefined;
}

/** Holds the support of a random number. It may be wider where a `where` variable is used twice. */
export const rangeOf: Property<Interval> = valueProperty(singleton, (scope, node) => {
  if (node.kind === 'listed') return rangeOfList(node.values);
  if (node.kind === 'valuation') return NON_NEGATIVE;
  const ranges = childrenOf(node).map(child => rangeOf(scope, child));
  if (node.kind === 'mixture') return hull(ranges);
  if (node.kind === 'continuous') return supportOf(node.family, ranges);
  return listedRange(scope, node) ?? applyToIntervals(node.operator, ranges);
});
