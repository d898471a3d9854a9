// What a sweep shows of each point. Its table, its CSV and its charts all read this.

import { revenueRatio, type SweepPoint, type SweepResult, welfareRatio } from '../api/records';
import type { ByItem } from '../market/market';
import { ACCURACY, exactly, type Figure, highEnd, isLowerLimit, lowEnd, lowerLimit, ratioOf } from '../numerics/figure';
import { format } from './figures';
import { sortedPricings } from './pricings';

export { placeText } from '../market/notes';

/** In the order shown. `revenue` and `vcg` are shares of Rev, and the others of the optimum. */
const SHARES = ['theorem', 'guarantee', 'welfare', 'random', 'ceiling', 'online', 'revenue', 'vcg'] as const;
export type ShareName = (typeof SHARES)[number];

export const SHARE_TITLES: Record<ShareName, string> = {
  theorem: 'Theorem',
  guarantee: 'Guarantee',
  welfare: 'Welfare',
  random: 'Random order',
  ceiling: 'Ceiling',
  online: 'Online optimum',
  revenue: 'Revenue over Rev',
  vcg: 'VCG over Rev',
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

/** The items that some point has, since a parameter may change their number. */
export function sweptItems({ points }: SweepResult): string[] {
  return [...new Set(points.flatMap(({ welfare }) => welfare?.items ?? []))];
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
  const vcg = revenue?.benchmarks.find(({ name }) => name === 'vcg');
  const shares: Record<ShareName, Figure | null | undefined> = {
    // The theorem is about the log-log prices alone.
    theorem: result?.theorem && shown?.name === 'log-log' ? exactly(1 / result.theorem.alpha) : null,
    guarantee: result && shown?.guarantee && guaranteedShare(shown.guarantee, result.optimum),
    welfare: result && welfareRatio(result, 'welfare', shown?.name),
    random: result && shown?.randomOrder && ratioOf(shown.randomOrder, result.optimum),
    ceiling: result && welfareRatio(result, 'ceiling'),
    online: result && welfareRatio(result, 'online'),
    revenue: revenue && revenueRatio(revenue),
    vcg: revenue && vcg && ratioOf(vcg.revenue, revenue.optimum),
  };
  return {
    optimum: result?.optimum,
    shares: Object.fromEntries(Object.entries(shares).filter(([, share]) => share)),
    prices: shown?.prices,
    pricesExact: shown?.pricesExact ?? true,
    priceErrors: shown?.priceErrors,
  };
}

/** The shares that some point has. Random order is left out where it never differs from the file's order. */
export function sharesAmong(figures: PointFigures[]): ShareName[] {
  const differs = ({ shares: { random, welfare } }: PointFigures): boolean =>
    !!random &&
    !!welfare &&
    (lowEnd(random) > highEnd(welfare) + ACCURACY || lowEnd(welfare) > highEnd(random) + ACCURACY);
  return SHARES.filter(name => figures.some(name === 'random' ? differs : ({ shares }) => shares[name]));
}

/** Why a point has no results, or lacks one; undefined if it is whole. */
export function pointFault({ diagnostics, failure }: SweepPoint): string | undefined {
  return diagnostics?.find(({ severity }) => severity === 'error')?.message ?? failure;
}

/** `0.8536`, `at most 0.8536`, `≈ 0.8536 ± 0.0040`: one digit more than an amount has, as a sweep's shares do. */
export function ratioText(ratio: Figure, digits: number): string {
  return isLowerLimit(ratio) ? format.atLeast(ratio, undefined, digits + 1) : format.figure(ratio, digits + 1);
}
