import { Failure } from '../numerics/failure';
import { randomStream } from '../numerics/random';
import { cohortsOf } from './cohorts';
import { supportOf } from './distributions';
import { drawValuation } from './draw';
import { type Expression, folder, type Plain } from './expression';
import { applyToIntervals, between, hull, type Interval, rangeOfList, singleton } from './interval';
import type { Market } from './market';
import { buildValuation, formulaOnAll, KINDS, splitOperands } from './valuations';
import { arithmeticOf } from './valuations/kind';
import { topValue } from './valuations/tables';

const INTERVALS = arithmeticOf(singleton(0), applyToIntervals);

function rangeOfNode(node: Plain, ranges: Interval[]): Interval {
  if (node.kind === 'listed') return rangeOfList(node.values);
  if (node.kind === 'mixture') return hull(ranges);
  if (node.kind === 'continuous') return supportOf(node.family, ranges);
  if (node.kind === 'operation') return applyToIntervals(node.operator, ranges);
  const { layout, combine } = KINDS[node.form];
  const highs = ranges.map(interval => interval.high);
  if (combine) {
    const { parameters, entries } = splitOperands(node.form, highs);
    return between(0, combine(parameters, entries));
  }
  if (layout === 'parts') return formulaOnAll(node, ranges, INTERVALS)!;
  if (highs.every(Number.isFinite)) return between(0, topValue(buildValuation(node.form, node.bundles, highs)));
  return between(0, formulaOnAll(node, ranges, INTERVALS)?.high ?? Infinity);
}

/** Gives an interval that holds a random number, or a valuation's v(M). `outerDraw` is as for `folder`. */
export function rangeFinder(outerDraw?: (id: number) => Expression): (expression: Expression) => Interval {
  return folder(singleton, rangeOfNode, outerDraw);
}

/** At least v(M) for every type: each valuation grows with its numbers. Infinite when no bound is known. */
export function greatestValue(valuation: Expression): number {
  return rangeFinder()(valuation).high;
}

/** Variances square a value, and the square must still be a number. */
export const GREATEST = 1e150;

export function refuseOverflow(market: Market): void {
  for (const { buyer } of cohortsOf(market)) {
    const bound = greatestValue(buyer.valuation);
    const value = bound < Infinity ? bound : topValue(drawValuation(buyer.valuation, randomStream(0, 'overflow')));
    if (value <= GREATEST) continue;
    throw new Failure('too-large', `${buyer.name} has values above 1e150, which would overflow. Use a larger unit.`);
  }
}
