// What a sweep shows of each point. Its table, its CSV and its charts all read this.

import { revenueRatio, type SweepPoint, type SweepResult, welfareRatio } from '../api/records';
import type { ByItem } from '../market/market';
import { exactly, type Figure, lowEnd, lowerLimit, ratioOf } from '../numerics/figure';
import { sortedPricings } from './pricings';

export { placeText } from '../market/notes';

/** In the order shown. `revenue` is a share of Rev, and the others of the optimum. */
export const SHARES = ['theorem', 'guarantee', 'welfare', 'ceiling', 'online', 'revenue'] as const;
export type ShareName = (typeof SHARES)[number];

export const SHARE_TITLES: Record<ShareName, string> = {
  theorem: 'Theorem',
  guarantee: 'Guarantee',
  welfare: 'Welfare',
  ceiling: 'Ceiling',
  online: 'Online optimum',
  revenue: 'Revenue over Rev',
};

/** These are promises, so they are rounded down. */
export const isPromise = (share: ShareName): boolean => share === 'theorem' || share === 'guarantee';

export interface PointFigures {
  optimum?: Figure;
  /** Each from 0 to 1, and missing where there is none to state. */
  shares: Partial<Record<ShareName, Figure>>;
  prices?: ByItem;
  /** False when the prices come from samples. */
  pricesExact: boolean;
  priceErrors?: ByItem;
}

/** The pricings that a sweep speaks of: those that were named, or else the one that `welfare` leads with. */
export function sweptPricings({ points }: SweepResult): string[] {
  const names = points.flatMap(({ welfare }) => {
    if (!welfare) return [];
    const { all, others } = sortedPricings(welfare);
    return (others.length > 0 ? all.slice(0, 1) : all).map(({ name }) => name);
  });
  return [...new Set(names)];
}

/** A guarantee stays safe to quote: it is taken against the high end of a sampled optimum. */
function guaranteedShare(guarantee: Figure, optimum: Figure): Figure | null {
  const share = ratioOf(guarantee, optimum);
  return share && !share.exact ? lowerLimit(lowEnd(share), share.samples) : share;
}

/** `pricing` is by default the one that the point's record leads with. A point that was passed over has no figures. */
export function pointFigures({ welfare: result, revenue }: SweepPoint, pricing?: string): PointFigures {
  const all = result ? sortedPricings(result).all : [];
  const shown = pricing === undefined ? all[0] : all.find(({ name }) => name === pricing);
  const shares: Record<ShareName, Figure | null | undefined> = {
    // The theorem is about the log-log prices alone.
    theorem: result?.theorem && shown?.name === 'log-log' ? exactly(1 / result.theorem.alpha) : null,
    guarantee: result && shown?.guarantee && guaranteedShare(shown.guarantee, result.optimum),
    welfare: result && welfareRatio(result, 'welfare', shown?.name),
    ceiling: result && welfareRatio(result, 'ceiling'),
    online: result && welfareRatio(result, 'online'),
    revenue: revenue && revenueRatio(revenue),
  };
  return {
    optimum: result?.optimum,
    shares: Object.fromEntries(Object.entries(shares).filter(([, share]) => share)),
    prices: shown?.prices,
    pricesExact: shown?.pricesExact ?? true,
    priceErrors: shown?.priceErrors,
  };
}

/** Why a point has no results, or lacks one; undefined if it is whole. */
export function pointFault({ diagnostics, failure }: SweepPoint): string | undefined {
  return diagnostics?.find(({ severity }) => severity === 'error')?.message ?? failure;
}
