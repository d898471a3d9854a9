import type { Options } from '../market/options';
import { tidy } from '../numerics/figure';
import { FEWEST_SAMPLES } from '../sale/average';
import { expectedOptimum } from '../welfare';
import type { RevenueContext } from './context';

export const MOST_SAMPLES = { byDefault: 50_000, atFirst: 1000, forEpsilon: 2e7 };

/** What the options ask for, or else about as many as are `affordable`. An epsilon may then ask for more. */
export function plannedSamples({ samples, epsilon }: Options, affordable: number): number {
  const most = epsilon === undefined ? MOST_SAMPLES.byDefault : MOST_SAMPLES.atFirst;
  return Math.max(2, samples ?? tidy(Math.max(FEWEST_SAMPLES, Math.min(most, affordable)), 2));
}

/** The margin that an interval may have, if there is an epsilon. */
export async function allowedMargin({ market, run }: RevenueContext): Promise<number | undefined> {
  const { epsilon } = run.options;
  return epsilon === undefined ? undefined : epsilon * (await expectedOptimum(market, run)).value;
}
