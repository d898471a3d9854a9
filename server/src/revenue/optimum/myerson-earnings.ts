// What Myerson's auction earns: the expected highest ironed virtual value, and the expected value of whoever has it.

import type { Marginal } from '../../market/marginal';
import type { WorkBudget } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { tidy } from '../../numerics/figure';
import { NOT_CONVERGED } from '../../numerics/quadrature';
import type { Expected } from '../../sale/remaining-set-dp';
import { hazardsOf } from './myerson';
import { type Segment, segmentsOf } from './revenue-curve';

const FINENESS = { first: 8, last: 256 };
/** Two grids must agree to this share. The finer one's error is then about a third of it. */
const AGREEMENT = 6e-7;
const DIGITS = 8;
const STEPS_PER_LEVEL = 100;

/** Lowers a level from the highest virtual value to 0. The item goes to the first buyer that the level meets. */
function sweep(segments: Segment[], budget: WorkBudget): Expected {
  const hazards = hazardsOf(segments);
  const isSpread = (at: number): boolean => segments[at].high > segments[at].low && hazards[at] < Infinity;
  // Levels are rounded so that a tie between atoms goes to the earlier cohort, as in `servedIntervals`.
  const events = segments
    .flatMap(({ high, low }, at) =>
      isSpread(at) ? [high, Math.max(0, low)].map(level => ({ at, level })) : { at, level: tidy(high) },
    )
    .sort((a, b) => b.level - a.level);
  const total = { revenue: 0, welfare: 0 };
  let unsold = 1;
  const sell = (hazard: number, virtualValue: number, value: number): void => {
    const chance = -unsold * Math.expm1(-hazard);
    unsold *= Math.exp(-hazard);
    total.revenue += chance * virtualValue;
    total.welfare += chance * value;
  };
  const open = new Set<number>();
  let above = Infinity;
  for (const { at, level } of events) {
    budget.spend(STEPS_PER_LEVEL + 4 * open.size);
    let [hazard, weighted] = [0, 0];
    for (const each of open) {
      const { high, low, meanValue } = segments[each];
      const part = hazards[each] * ((above - level) / (high - low));
      hazard += part;
      weighted += part * meanValue;
    }
    if (hazard > 0) sell(hazard, (above + level) / 2, weighted / hazard);
    if (!isSpread(at)) sell(hazards[at], segments[at].high, segments[at].meanValue);
    else if (!open.delete(at)) open.add(at);
    above = level;
  }
  return total;
}

function integrate(marginals: Marginal[], counts: number[], budget: WorkBudget): Expected {
  const earningsAt = (fineness: number): Expected =>
    sweep(
      marginals.flatMap((marginal, prior) => segmentsOf(marginal, { prior, copies: counts[prior] }, fineness, budget)),
      budget,
    );
  if (marginals.every(marginal => marginal.outcomes)) return earningsAt(1);
  let coarse = earningsAt(FINENESS.first);
  for (let fineness = 2 * FINENESS.first; fineness <= FINENESS.last; fineness *= 2) {
    const fine = earningsAt(fineness);
    const [revenue, welfare] = (['revenue', 'welfare'] as const).map(key => {
      const change = fine[key] - coarse[key];
      // Richardson's extrapolation.
      return Math.abs(change) <= AGREEMENT * fine[key] ? tidy(fine[key] + change / 3, DIGITS) : undefined;
    });
    if (revenue !== undefined && welfare !== undefined) return { revenue, welfare };
    coarse = fine;
  }
  throw NOT_CONVERGED;
}

/** For `counts[k]` buyers with each of the `marginals`. Undefined if the budget does not confirm an accuracy of 1e-6. */
export function myersonEarnings(marginals: Marginal[], counts: number[], budget: WorkBudget): Expected | undefined {
  return unlessTooLarge(() => integrate(marginals, counts, budget));
}
