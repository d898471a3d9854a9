// The ratios that sweeps show and `hardest` minimises, as they are read from a record.

import { type Figure, lowerLimit, ratioOf } from '../numerics/figure';
import type { RevenueResult } from '../revenue/results';
import type { FigureName, SomeFigures } from '../welfare/results';
import type { RatioName } from './results';

export function needsPricing(ratio: RatioName): boolean {
  return ratio === 'worst-case' || ratio === 'welfare' || ratio === 'floor';
}

/** Of a sampled floor only the low end may be quoted. */
function quotable(floor?: Figure | null): Figure | null | undefined {
  return floor && !floor.exact ? lowerLimit(floor.low, floor.samples) : floor;
}

/** A share of E OPT, or null if there is none to state. */
export function welfareRatio(figures: SomeFigures, ratio: FigureName, pricing?: string | null): Figure | null {
  const { worstCase, welfare, floor } = figures.pricings.find(({ name }) => name === pricing) ?? {};
  const { onlineOptimum: online, ceiling } = figures;
  const part = { online, ceiling, 'worst-case': worstCase, welfare, floor: quotable(floor) }[ratio];
  return part ? ratioOf(part, figures.optimum) : null;
}

/** The best mechanism's share of Rev. */
export function revenueRatio(result: Pick<RevenueResult, 'mechanisms' | 'best' | 'optimum'>): Figure | null {
  return ratioOf(result.mechanisms.find(({ name }) => name === result.best)!.revenue, result.optimum);
}
