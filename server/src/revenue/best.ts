import { lowEnd } from '../numerics/figure';
import { MECHANISM_KINDS } from './mechanisms';
import type { BenchmarkResult, MechanismResult } from './results';

/** Revenues this close are a tie. */
export const SAME_REVENUE = 1e-8;

/** The first of those that score most. */
function leaderOf<Result>(results: Result[], score: (result: Result) => number): Result {
  const most = Math.max(...results.map(score));
  return results.find(result => score(result) >= most * (1 - SAME_REVENUE))!;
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
export function bestKnownOf(best: MechanismResult, benchmarks: BenchmarkResult[]): MechanismResult | BenchmarkResult {
  return leaderOf([best, ...benchmarks], ({ revenue }) => lowEnd(revenue));
}
