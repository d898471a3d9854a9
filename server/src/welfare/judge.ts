import type { Figure } from '../compute/figure';
import type { Run } from '../compute/run';
import { allItems, totalOver } from '../model/bundle';
import { byItem } from '../model/market';
import type { Economy } from './economy';
import { sampledProfile } from './expectation';
import { floorOf, MOST_FLOOR_ITEMS } from './floor';
import { allowedError } from './optimum';
import type { Proposal } from './pricings';
import type { Pricing, SaleStep } from './results';
import { saleFigures } from './sale';
import { buy } from './sale/simulated';

/** Every figure for one set of prices, computed or the user's own. */
export async function judge(
  economy: Economy,
  run: Run,
  name: string,
  { errors, exact = true }: Proposal,
  prices: Float64Array,
): Promise<Pricing> {
  const { items, buyers } = economy.market;
  const { floor, welfare, revenue, worst, sold, utilities } = await economy.remember(
    `figures ${prices.join()}`,
    run,
    async () => {
      const allowed = await allowedError(economy, run);
      const sale = await saleFigures(economy, run, prices, allowed);
      return { ...sale, floor: items.length <= MOST_FLOOR_ITEMS ? floorOf(economy, run, prices, allowed) : null };
    },
  );
  const named = (names: string[], figures: Figure[]): Record<string, Figure> =>
    Object.fromEntries(names.map((key, at) => [key, figures[at]]));
  return {
    name,
    prices: byItem(items, prices),
    pricesExact: exact,
    ...(errors && { priceErrors: byItem(items, errors) }),
    floor,
    welfare,
    revenue,
    worstOrder: { order: worst.order.map(buyer => buyers[buyer].name), welfare: worst.welfare },
    sold: named(items, sold),
    utilities: named(
      buyers.map(buyer => buyer.name),
      utilities,
    ),
  };
}

/** Listing what is left for each buyer takes much room, so a long sale is cut short. */
const MOST_LISTED = 100_000;

export function exampleSale(economy: Economy, run: Run, pricing: Pricing): SaleStep[] {
  const { items, buyers } = economy.market;
  const prices = Float64Array.from(items, item => pricing.prices[item]);
  const offered = prices.slice();
  const profile = sampledProfile(economy, run.options.seed, 'judging', 0).slice(
    0,
    Math.ceil(MOST_LISTED / items.length),
  );
  return profile.map((valuation, buyer) => {
    const available = allItems(items.length)
      .filter(item => offered[item] < Infinity)
      .map(item => items[item]);
    const { bundle, value } = buy(valuation, offered);
    return {
      buyer: buyers[buyer].name,
      available,
      bought: bundle.map(item => items[item]),
      value,
      payment: totalOver(bundle, prices),
    };
  });
}
