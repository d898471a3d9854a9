// When every buyer is additive, each item is a market of its own.

import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { getOrCompute, memoise } from '../../numerics/memo';
import { NODE_COUNT } from '../../numerics/quadrature';
import { cohortsOf } from '../cohorts';
import type { Expression } from '../expression';
import type { Buyer, Market } from '../market';
import { expressionKey } from '../meaning';
import { countTypes, sizeOf } from '../outcomes';
import { type Marginal, marginalOf, marginalOfNumber, MOST_MARGINAL_VALUES } from '.';
import { expectedHighest } from './integrals';
import { focus, itemValue } from './item-value';

/** The cost of one family's distribution function, and the pieces that an integral takes beside those between breakpoints. */
export const LAW_STEPS = 30;
const USUAL_PIECES = 50;

/** A subadditive buyer who values only one item on its own gains nothing from the others. */
function isAdditive({ items }: Market, buyer: Buyer): boolean {
  if (buyer.class === 'additive' || items.length === 1) return true;
  let valued = 0;
  const valuesOne = (): boolean => items.every((_, item) => itemValue(buyer.valuation, item) === 0 || ++valued <= 1);
  return buyer.subadditive === 'proved' && items.length * sizeOf(buyer.valuation) <= 1e5 && valuesOne();
}

/** By item and then by cohort: a continuous marginal, or the valuation to list a finite one from. */
type Sources = (Marginal | { finite: Expression })[][];

/** It lists no finite values and integrates over no market, so it is cheap enough for a lens. */
const sourcesOf = memoise((market: Market): Sources | undefined => {
  const cohorts = cohortsOf(market);
  if (!cohorts.every(({ buyer }) => isAdditive(market, buyer))) return undefined;
  const [work, values] = [new WorkBudget(ALLOWANCES.exactFigure / 10), new WorkBudget(MOST_MARGINAL_VALUES)];
  const known = new Map<string, Marginal | undefined>();
  const sourceOf = (valuation: Expression, item: number): Sources[number][number] | undefined => {
    const focused = focus(valuation, item);
    const count = countTypes(focused);
    values.spend(count < Infinity ? count : 1);
    work.spend((count < Infinity ? count : 1) * sizeOf(valuation));
    if (count < Infinity) return { finite: valuation };
    const value = itemValue(focused, item);
    return value === undefined ? value : getOrCompute(known, expressionKey(value), () => marginalOfNumber(value, work));
  };
  return unlessTooLarge(() => {
    const sources: Sources = market.items.map(() => []);
    const isCovered = cohorts.every(({ buyer }) =>
      sources.every((row, item) => {
        const source = sourceOf(buyer.valuation, item);
        return source && row.push(source);
      }),
    );
    return isCovered ? sources : undefined;
  });
});

/** Whether every buyer is additive, with marginals that can be listed or integrated. */
export function splitsByItem(market: Market): boolean {
  return sourcesOf(market) !== undefined;
}

/** One item's market. Items whose values are written alike share one. */
export interface ItemMarket {
  /** By cohort. */
  marginals: Marginal[];
  /** E max of the buyers' values. */
  optimum: number;
}

function integralSteps(marginals: Marginal[]): number {
  const size = marginals.reduce((total, own) => total + own.size, 0);
  const points = size === 0 ? 0 : new Set(marginals.flatMap(own => own.breakpoints)).size;
  return (points + USUAL_PIECES) * NODE_COUNT * size * LAW_STEPS;
}

/** By item. Undefined unless the market splits by item, and every optimum's integral is affordable and converges. */
export function itemMarketsOf(market: Market): ItemMarket[] | undefined {
  const counts = cohortsOf(market).map(({ members }) => members.length);
  const budget = new WorkBudget(ALLOWANCES.exactFigure);
  const [listed, numbers, markets] = [
    new Map<string, Marginal>(),
    new Map<Marginal, number>(),
    new Map<string, ItemMarket>(),
  ];
  const list = (valuation: Expression, item: number): Marginal => {
    const value = itemValue(focus(valuation, item), item);
    const compute = (): Marginal => marginalOf(valuation, item)!;
    return value === undefined ? compute() : getOrCompute(listed, expressionKey(value), compute);
  };
  return unlessTooLarge(() =>
    sourcesOf(market)?.map((sources, item) => {
      const marginals = sources.map(source => ('finite' in source ? list(source.finite, item) : source));
      const key = marginals.map(own => getOrCompute(numbers, own, () => numbers.size)).join();
      return getOrCompute(markets, key, () => {
        budget.spend(integralSteps(marginals));
        return { marginals, optimum: expectedHighest(marginals, counts) };
      });
    }),
  );
}
