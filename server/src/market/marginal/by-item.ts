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

/** The cost of one family's distribution function. */
export const LAW_STEPS = 30;
/** The pieces that an integral takes beside those between breakpoints, and the fewest prices that a run tries. */
const USUAL_PIECES = 50;
const FEWEST_PRICES = 300;

/** A subadditive buyer who values only one item on its own gains nothing from the others. */
function isAdditive({ items }: Market, buyer: Buyer): boolean {
  if (buyer.class === 'additive' || items.length === 1) return true;
  let valued = 0;
  const valuesOne = (): boolean => items.every((_, item) => itemValue(buyer.valuation, item) === 0 || ++valued <= 1);
  return buyer.subadditive === 'proved' && items.length * sizeOf(buyer.valuation) <= 1e5 && valuesOne();
}

/** By item and then by cohort: a continuous marginal, or the valuation to list a finite one from. */
type Sources = (Marginal | { finite: Expression })[][];

/** Equal for lists of the same objects. */
function listKeys(): (list: object[]) => string {
  const numbers = new Map<object, number>();
  return list => list.map(member => getOrCompute(numbers, member, () => numbers.size)).join();
}

/** What the integrals cost without the finite values. */
function leastSteps(market: Market, sources: Sources): number {
  const [cohorts, keyOf, steps] = [cohortsOf(market), listKeys(), new Map<string, number>()];
  for (const row of sources) {
    const groups = row.flatMap((marginal, at) =>
      'finite' in marginal ? [] : { marginal, count: cohorts[at].members.length },
    );
    getOrCompute(steps, keyOf(groups.map(({ marginal }) => marginal)), () => integralSteps(groups));
  }
  return [...steps.values()].reduce((a, b) => a + b, 0);
}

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
    return isCovered && leastSteps(market, sources) <= ALLOWANCES.exactFigure ? sources : undefined;
  });
});

/** Whether every buyer is additive, with marginals that can be listed or integrated. */
export function splitsByItem(market: Market): boolean {
  return sourcesOf(market) !== undefined;
}

/** Buyers with one distribution. */
export interface Group {
  marginal: Marginal;
  count: number;
}

/** One item's market. Items whose values are written alike share one. */
export interface ItemMarket {
  /** Both are by cohort. */
  marginals: Marginal[];
  groups: Group[];
  /** E max of the buyers' values. */
  optimum: number;
  /** Some value has no list of types behind it, though its marginal may be finite, as that of a rounded draw is. */
  isIntegrated: boolean;
}

/** The optimum's integral, an excess for each buyer in the online optimum, and one for each cohort at each price. */
function integralSteps(groups: Group[]): number {
  const size = groups.reduce((total, { marginal }) => total + marginal.size, 0);
  if (size === 0) return 0;
  const points = new Set(groups.flatMap(({ marginal }) => marginal.breakpoints)).size;
  const excesses = groups.reduce((sum, { marginal, count }) => sum + (count + FEWEST_PRICES) * marginal.excessSize, 0);
  return LAW_STEPS * ((points + USUAL_PIECES) * NODE_COUNT * size + excesses);
}

/** By item. Undefined unless the market splits by item, and every optimum's integral is affordable and converges. */
export function itemMarketsOf(market: Market): ItemMarket[] | undefined {
  const counts = cohortsOf(market).map(({ members }) => members.length);
  const budget = new WorkBudget(ALLOWANCES.exactFigure);
  const [listed, markets, keyOf] = [new Map<string, Marginal>(), new Map<string, ItemMarket>(), listKeys()];
  const list = (valuation: Expression, item: number): Marginal => {
    const value = itemValue(focus(valuation, item), item);
    const compute = (): Marginal => marginalOf(valuation, item)!;
    return value === undefined ? compute() : getOrCompute(listed, expressionKey(value), compute);
  };
  return unlessTooLarge(() =>
    sourcesOf(market)?.map((sources, item) => {
      const marginals = sources.map(source => ('finite' in source ? list(source.finite, item) : source));
      return getOrCompute(markets, keyOf(marginals), () => {
        const groups = marginals.map((marginal, cohort) => ({ marginal, count: counts[cohort] }));
        budget.spend(integralSteps(groups));
        const isIntegrated = sources.some(source => !('finite' in source));
        return { marginals, groups, optimum: expectedHighest(marginals, counts), isIntegrated };
      });
    }),
  );
}
