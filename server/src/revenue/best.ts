import { exactly, type Figure, lowEnd, noMoreThan } from '../numerics/figure';
import { MECHANISM_KINDS } from './mechanisms';
import type { BenchmarkResult, MechanismResult } from './results';

/** Revenues this close are a tie. Myerson's auction for continuous values is known to fewer digits than any sum. */
export const SAME_REVENUE = { listed: 1e-8, integrated: 3e-7 };

/** The first of those that score most. */
function leaderOf<Result>(results: Result[], score: (result: Result) => number, tie = SAME_REVENUE.listed): Result {
  const most = Math.max(...results.map(score));
  return results.find(result => score(result) >= most * (1 - tie))!;
}

/**
 * Estimates come from the same draws, so their values can be compared. An exact figure shares no error with them, and is
 * beaten only by a whole interval. A tie goes to the simplest.
 */
export function bestMechanismOf(mechanisms: MechanismResult[]): MechanismResult {
  const complexity = ({ name }: MechanismResult): number => MECHANISM_KINDS[name].complexity;
  const simplestFirst = mechanisms.toSorted((a, b) => complexity(a) - complexity(b));
  const highest = leaderOf(simplestFirst, ({ revenue }) => revenue.value);
  const finalists = simplestFirst.filter(each => each === highest || each.revenue.exact);
  return leaderOf(finalists, ({ revenue }) => lowEnd(revenue));
}

/** Whichever proves most about Rev, so a wide interval does not win by luck. A tie goes to the posted prices. */
export function bestKnownOf(
  best: MechanismResult,
  benchmarks: BenchmarkResult[],
  tie: number,
): MechanismResult | BenchmarkResult {
  return leaderOf([best, ...benchmarks], ({ revenue }) => lowEnd(revenue), tie);
}

/** An estimate moves down to Rev or its bound, as does an exact figure that passes it only by rounding. */
export function withinRev<Result extends { revenue: Figure }>(result: Result, optimum: Figure, tie = 0): Result {
  const { revenue } = result;
  const isTied = revenue.exact && optimum.exact && revenue.value <= optimum.value * (1 + tie);
  return {
    ...result,
    revenue: isTied ? exactly(Math.min(revenue.value, optimum.value)) : noMoreThan(revenue, optimum),
  };
}
