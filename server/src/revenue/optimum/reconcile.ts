// Rev is at least what any mechanism earns. That can prove a bound to be Rev, raise a sampled one, or refute it.

import { exactly, type Figure, lowEnd, marginOf } from '../../numerics/figure';
import { SAME_REVENUE } from '../best';
import type { OptimalRevenue } from '.';
import { leastOf } from './welfare-bounds';

/** Undefined when it is refuted. A tight bound and a good mechanism often cross by chance, so that takes twice the margins. */
function raised(bound: Figure, earned: Figure): Figure | undefined {
  if (bound.exact) return bound;
  const [above, below] = [bound.high - bound.value, earned.value - lowEnd(earned)];
  if (earned.value - 2 * below > bound.value + 2 * above) return undefined;
  // Of two estimates that cross, the rougher gives way, but only within its interval.
  const value = marginOf(earned) > marginOf(bound) ? lowEnd(earned) : earned.value;
  return value <= bound.value ? bound : { ...bound, value, high: value + above };
}

/** Where no upper bound is left, what is `earned` takes its place as a lower one. */
export function reconciled(rev: OptimalRevenue, earned: Figure, tie = SAME_REVENUE.listed): OptimalRevenue {
  const { note } = rev;
  const bounds = rev.bounds ?? (rev.optimum.bound === 'lower' ? [] : [rev]);
  const met = bounds.find(({ optimum }) => optimum.exact && earned.exact && earned.value >= optimum.value * (1 - tie));
  if (met) {
    // Of two integrals that tie, the mechanism's is the more accurate.
    const value = tie === SAME_REVENUE.integrated ? earned.value : met.optimum.value;
    return { ...rev, optimum: exactly(value), source: 'optimal', note: undefined };
  }
  const standing = bounds.flatMap(({ optimum: bound, source }) => {
    const optimum = raised(bound, earned);
    return optimum ? { optimum, source } : [];
  });
  if (standing.length === 0)
    return {
      ...rev,
      optimum: { ...earned, bound: 'lower' },
      source: 'welfare',
      note: note && { ...note, bound: undefined },
    };
  const { optimum, source } = leastOf(standing);
  const isOther = source !== rev.source && source !== 'optimal';
  return { ...rev, optimum, source, note: note && isOther ? { ...note, bound: source } : note };
}
