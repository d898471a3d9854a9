import type { Marginal } from '../../market/marginal';
import type { WorkBudget } from '../../numerics/budget';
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

/** So many items show whether the rest can be afforded. */
const TRIAL_ITEMS = 3;

/** The total over the items, where each is a market of its own. Undefined if one budget will not do for them all. */
export function totalOverItems(
  context: RevenueContext,
  earningsOf: (marginals: Marginal[], budget: WorkBudget) => Expected | undefined,
): Expected | undefined {
  const { items } = context.marginals;
  if (!items) return undefined;
  const copies = new Map<Marginal[], number>();
  for (const marginals of items) copies.set(marginals, (copies.get(marginals) ?? 0) + 1);
  const budget = context.integralBudget();
  const total = { revenue: 0, welfare: 0 };
  for (const [done, [marginals, count]] of [...copies].entries()) {
    const foreseen = done < TRIAL_ITEMS ? 0 : (budget.spent / done) * copies.size;
    const earnings = foreseen > budget.limit ? undefined : earningsOf(marginals, budget);
    if (!earnings) return undefined;
    total.revenue += count * earnings.revenue;
    total.welfare += count * earnings.welfare;
  }
  return total;
}

/** Where an auction's measurements stand. */
export const [REVENUE, WELFARE] = [0, 1];
