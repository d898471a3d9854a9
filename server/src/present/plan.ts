import type { Market } from '../market/market';
import type { Options } from '../market/options';
import { type Plan, PRECISION } from '../market/plan';
import { counted } from '../numerics/counted';

/** How the prices will be computed, in a few words. */
export function planText({ buyers }: Market, plan: Plan, { method, epsilon }: Options): string {
  if (plan.byItem) return 'exact, item by item';
  const profiles = `${buyers.some(buyer => buyer.typesIsBound) ? 'up to ' : ''}${counted(plan.profiles, 'profile')}`;
  if (plan.exact) return `exact${plan.provisional ? ' if affordable' : ''}, ${profiles}`;
  if (method === 'exact') return 'too large to be exact';
  if (plan.adaptive) return `sampled, to about ${100 * PRECISION}% of the optimum`;
  return `sampled, ${epsilon === undefined ? counted(plan.samples, 'profile') : `to within ${epsilon} of the optimum`}`;
}
