import { maskToBundle, range } from '../../market/bundle';
import { byItem } from '../../market/market';
import { tidy } from '../../numerics/figure';
import type { TypeSpace } from '../../sale/type-space';
import { playsOf } from '../describe';
import { completed } from '../mix';
import type { BuyerLotteries, MarketGamePoint } from '../results';
import type { Bracket } from './certify';
import type { Relaxed } from './relaxation';
import type { MarketGame } from './types';

export function describePoint(
  { market: { items, buyers }, cohorts }: TypeSpace,
  { types, q }: MarketGame,
  { low, high, meet, prices, lotteries, mu, worstCase }: Bracket,
): Omit<MarketGamePoint, 'q' | keyof Relaxed> {
  const indices = range(items.length);
  const namesOf = (mask: number): string[] => maskToBundle(mask, indices).map(item => items[item]);
  const byCohort = cohorts.map(({ members }): BuyerLotteries => ({
    buyers: members.map(at => buyers[at].name),
    types: [],
  }));
  types.forEach(({ cohort, probability, mass, table, top }, type) => {
    const listed = byCohort[cohort].types;
    const singles = indices.map(item => tidy(table[1 << item]));
    listed.push({
      index: listed.length + 1,
      probability: tidy(probability),
      value: tidy(top),
      itemValues: byItem(items, singles),
      lambda: playsOf(completed(lotteries[type]), 1e-13 * Math.min(1, q / mass), namesOf),
    });
  });
  return {
    g: meet ? tidy(low) : null,
    bounds: meet ? { low: tidy(low), high: tidy(low) } : { low, high },
    prices: byItem(
      items,
      prices.map(price => tidy(price)),
    ),
    lotteries: byCohort,
    mu: playsOf(mu, 1e-13 * q, namesOf),
    worstCase: { gone: namesOf(worstCase.gone), value: tidy(worstCase.value) },
  };
}
