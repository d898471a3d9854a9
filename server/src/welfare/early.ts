// What can be shown while a costly market is still being worked out.

import type { Run } from '../market/run';
import { MOST_TABULATED } from '../market/valuations/menu';
import type { Figure } from '../numerics/figure';
import type { TypeSpace } from '../sale/type-space';
import { knowsLogLogPrices, type LogLog } from './pricings/log-log';

const ROUGH_SAMPLES = { costly: 16, cheap: 256 };
/** A tenth of a second or so. */
const QUICK_STEPS = 3e7;

/** Whether the optimum may take long enough to keep a user waiting. */
export function isSlow(space: TypeSpace, { options }: Run): boolean {
  const { exact, byItem, profiles, samples, steps } = space.plan(options);
  const count = exact ? profiles : options.epsilon === undefined ? samples : Infinity;
  return !byItem && (space.itemCount > MOST_TABULATED || count * steps > QUICK_STEPS);
}

/** The run that gives first figures; undefined when the final ones come almost as soon, or only exact ones are wanted. */
export function roughRun(space: TypeSpace, run: Run, whenSampled = false): Run | undefined {
  const { exact, profiles, samples } = space.plan(run.options);
  const isCostly = isSlow(space, run);
  const few = isCostly ? ROUGH_SAMPLES.costly : ROUGH_SAMPLES.cheap;
  const isLong = (isCostly || (whenSampled && !exact)) && (exact ? profiles : samples) > 2 * few;
  if (!isLong || run.options.method === 'exact' || knowsLogLogPrices(space, run)) return undefined;
  return { ...run, options: { ...run.options, method: 'sample', samples: few, epsilon: undefined } };
}

/** OPT is at most f(1), and f is concave. */
export function boundOnOptimum({ theorem }: LogLog): Figure {
  const [{ q, f }] = theorem.ladder;
  const bound = { ...f, value: f.value / q, bound: 'upper' } as const;
  return bound.exact ? bound : { ...bound, low: bound.low / q, high: bound.high / q };
}
