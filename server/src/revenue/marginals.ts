// The distributions from which revenue can be integrated, without listing or drawing types.

import { type Marginal, marginalOfNumber, marginalOfValues } from '../market/marginal';
import { LAW_STEPS } from '../market/marginal/by-item';
import { wholeValue } from '../market/marginal/item-value';
import { ALLOWANCES, WorkBudget } from '../numerics/budget';
import { typeSpaceOf } from '../sale/type-space';
import type { PriorCatalog } from './priors';
import { OFFER_EVALUATIONS } from './search/best-offer';
import { valuesFor } from './search/starts';

/** Each list is by cohort. */
export interface Marginals {
  /** By item, when each is a market of its own. Items that are alike share one list. */
  items?: Marginal[][];
  /** Of v(M). */
  lot?: Marginal[];
  /** Given when no other item has any value. `lot` is then its list. */
  soleItem?: number;
}

/** From the formula for v(M): a sum of finite draws has a distribution, as has the greatest of any draws. */
function lotMarginals({ cohorts, listed }: PriorCatalog): Marginal[] | undefined {
  const budget = new WorkBudget(ALLOWANCES.revenue.benchmark.usual);
  const marginals: Marginal[] = [];
  for (const [cohort, { buyer, members }] of cohorts.entries()) {
    const prior = listed[cohort];
    const value = prior ? undefined : wholeValue(buyer.valuation);
    const unlisted = value === undefined ? undefined : marginalOfNumber(value, budget);
    const marginal = prior ? marginalOfValues(prior.wholes, prior.probabilities) : unlisted;
    budget.charge(members.length * OFFER_EVALUATIONS * LAW_STEPS * (marginal?.size ?? 0));
    if (!marginal || budget.left < 0) return undefined;
    marginals.push(marginal);
  }
  return marginals;
}

/** For additive buyers whose types are listed, but whose values are too many for the type space to list again by item. */
function listedItems({ real, classes }: PriorCatalog): Marginal[][] | undefined {
  if (!real?.priors.every(prior => prior.additive)) return undefined;
  const lists: Marginal[][] = [];
  for (const items of classes) {
    const marginals = real.priors.map(prior => marginalOfValues(valuesFor(prior, items[0]), prior.probabilities));
    for (const item of items) lists[item] = marginals;
  }
  return lists;
}

export function marginalsOf(catalog: PriorCatalog): Marginals {
  const markets = typeSpaceOf(catalog.market).itemMarkets();
  const items = markets?.map(({ marginals }) => marginals) ?? listedItems(catalog);
  const valued = markets?.flatMap(({ optimum }, item) => (optimum > 0 ? [item] : []));
  if (items && valued?.length === 1) return { items, lot: items[valued[0]], soleItem: valued[0] };
  return { items, lot: lotMarginals(catalog) };
}
