import type { Marginal } from '../../market/marginal';
import { getOrCompute } from '../../numerics/memo';
import type { Expected } from '../../sale/remaining-set-dp';
import type { RevenueContext } from '../context';
import type { Earnings } from '../results';

export interface BenchmarkKind {
  /** By default, to any market. */
  applies?(context: RevenueContext): boolean;
  /** Undefined where that is not cheap. */
  exact(context: RevenueContext): Expected | undefined | Promise<Expected | undefined>;
  /** Undefined, with a note, where that too costs too much. */
  sampled(context: RevenueContext): Promise<Earnings | undefined>;
}

/** The total over the items, where each is a market of its own. Undefined if any item's earnings are. */
export function totalOverItems(
  { marginals: { items } }: RevenueContext,
  earningsOf: (marginals: Marginal[]) => Expected | undefined,
): Expected | undefined {
  const known = new Map<Marginal[], Expected | undefined>();
  const total = { revenue: 0, welfare: 0 };
  for (const marginals of items ?? []) {
    const earnings = getOrCompute(known, marginals, () => earningsOf(marginals));
    if (!earnings) return undefined;
    total.revenue += earnings.revenue;
    total.welfare += earnings.welfare;
  }
  return items && total;
}

/** Where an auction's measurements stand. */
export const [REVENUE, WELFARE] = [0, 1];
