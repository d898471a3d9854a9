import { tidy } from '../numerics/figure';
import { FEWEST_SAMPLES } from '../sale/average';
import { expectedOptimum } from '../welfare';
import type { RevenueContext } from './context';

const MOST_SAMPLES = { byDefault: 50_000, atFirst: 1000, forEpsilon: 2e7 };

export interface SampleSize {
  samples: number;
  /** With an epsilon: the margin that an interval may have. Sampling goes on until then, or to `mostSamples`. */
  allowed?: number;
  mostSamples: number;
}

/** What the options ask for, or else about as many as are `affordable`. */
export async function sampleSizeFor({ market, run }: RevenueContext, affordable: number): Promise<SampleSize> {
  const { epsilon, samples } = run.options;
  const allowed = epsilon === undefined ? undefined : epsilon * (await expectedOptimum(market, run)).value;
  const most = allowed ? MOST_SAMPLES.atFirst : MOST_SAMPLES.byDefault;
  const usual = tidy(Math.max(FEWEST_SAMPLES, Math.min(most, affordable)), 2);
  return { samples: Math.max(2, samples ?? usual), allowed, mostSamples: MOST_SAMPLES.forEpsilon };
}
