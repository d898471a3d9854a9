import { countLeading, countUpTo } from '../../numerics/bisection';
import type { Marginal } from './marginal';

/** Those of any of the marginals, in ascending order and each once. */
export function breakpointsOf(marginals: readonly Marginal[]): number[] {
  return [...new Set(marginals.flatMap(own => own.breakpoints))].sort((a, b) => a - b);
}

/** The median of the ascending `breakpoints` that lie strictly between two prices, if any do. */
export function breakpointBetween(breakpoints: readonly number[], low: number, high: number): number | undefined {
  const [first, end] = [countUpTo(breakpoints, low), countLeading(breakpoints, x => x < high)];
  return first < end ? breakpoints[(first + end) >> 1] : undefined;
}
