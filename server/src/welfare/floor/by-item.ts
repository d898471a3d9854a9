// Additive buyers: an item adds to the floor its price, or the buyers' expected surplus from it if that is less.

import { range } from '../../market/bundle';
import type { ItemMarket } from '../../market/marginal/by-item';
import { mapItems } from '../../sale/by-item';
import { type BlockFloor, ROUNDING } from './exact';

/** By cohort, for all its members together. */
function surpluses({ groups }: ItemMarket, price: number): number[] {
  return groups.map(({ marginal, count }) => count * marginal.excess(price));
}

/** Σ over buyers of E (v − price)⁺. */
export function surplusAt(market: ItemMarket, price: number): number {
  return surpluses(market, price).reduce((a, b) => a + b);
}

export function floorByItem(markets: ItemMarket[], prices: Float64Array): Required<BlockFloor> {
  const items = mapItems(markets, prices, (market, price) => {
    const byCohort = surpluses(market, price);
    const surplus = byCohort.reduce((a, b) => a + b);
    return { byCohort, value: Math.min(price, surplus), isSold: surplus > price * (1 + ROUNDING) };
  });
  const unsold = items.filter(item => !item.isSold);
  return {
    value: items.reduce((total, { value }) => total + value, 0),
    witness: {
      sold: range(items.length).filter(item => items[item].isSold),
      utilities: markets[0].groups.map((_, cohort) => unsold.reduce((sum, { byCohort }) => sum + byCohort[cohort], 0)),
    },
  };
}
