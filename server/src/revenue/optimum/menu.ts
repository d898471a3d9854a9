import type { Market } from '../../market/market';
import type { MenuOption } from '../results';
import type { OptimalRevenue } from '.';

/** With one buyer, the optimal mechanism is a menu from which each type picks its own lottery. */
export function optimalMenuOf({ buyers, items }: Market, { rule, payments }: OptimalRevenue): MenuOption[] | null {
  if (buyers.length > 1 || !rule || !payments) return null;
  return rule.lotteries[0].map((lottery, type) => ({
    price: payments[0][type],
    lottery: lottery.map(({ bundle, weight }) => ({ bundle: bundle.map(item => items[item]), probability: weight })),
  }));
}
