// What the searches aim at, for one item and for all.

import { range } from '../../../market/bundle';
import type { ItemMarket } from '../../../market/marginal/by-item';
import { getOrCompute } from '../../../numerics/memo';
import { takeAt, welfareBefore, worstFirst, worstForOneItem } from '../../../sale/one-item';
import type { TypeSpace } from '../../../sale/type-space';
import { surplusAt } from '../../floor/by-item';
import type { Objective, Stretch } from '../../search/one-price';

/** The items that share a market, and so get one price. The figures are those of one of them. */
export interface ItemClass {
  market: ItemMarket;
  items: number[];
  floor: Pick<Objective, 'score'>;
  worstCase: Objective;
  /** In the declared order. */
  welfare: Objective;
}

function worstCaseIn({ groups }: ItemMarket): Objective {
  return {
    score: price => worstForOneItem(groups, price)?.value ?? -Infinity,
    order: takes => worstFirst(takes.map((take, cohort) => ({ take, cohort, count: groups[cohort].count }))),
  };
}

function welfareIn({ groups }: ItemMarket, order: Stretch[]): Objective {
  const score = (price: number): number => {
    const takes = groups.map(({ marginal }) => takeAt(marginal, price));
    return order.reduceRight((later, { cohort, count }) => welfareBefore(later, takes[cohort], count), 0);
  };
  return { score, order: () => order };
}

function declaredOrder({ cohortOf }: TypeSpace): Stretch[] {
  const starts = range(cohortOf.length).filter(buyer => cohortOf[buyer] !== cohortOf[buyer - 1]);
  return starts.map((start, at) => ({ cohort: cohortOf[start], count: (starts[at + 1] ?? cohortOf.length) - start }));
}

export function itemClassesOf(space: TypeSpace, markets: ItemMarket[]): ItemClass[] {
  const order = declaredOrder(space);
  const byMarket = new Map<ItemMarket, number[]>();
  markets.forEach((market, item) => getOrCompute(byMarket, market, () => []).push(item));
  return Array.from(byMarket, ([market, items]) => ({
    market,
    items,
    floor: { score: price => Math.min(price, surplusAt(market, price)) },
    worstCase: worstCaseIn(market),
    welfare: welfareIn(market, order),
  }));
}

/** Adds up over the items an amount that is given by class. */
export function overItems(classes: ItemClass[], amounts: number[]): number {
  return classes.reduce((total, { items }, at) => total + items.length * amounts[at], 0);
}

/** The whole market's figure, at prices by class. */
export function totalOf(classes: ItemClass[], figure: 'floor' | 'worstCase' | 'welfare', prices: number[]): number {
  const scores = classes.map((each, at) => each[figure].score(prices[at]));
  return overItems(classes, scores);
}
