// The distributions from which revenue can be integrated, without listing or drawing types.

import type { Expression, Node } from '../market/expression';
import { type Marginal, marginalOfNumber } from '../market/marginal';
import { LAW_STEPS } from '../market/marginal/by-item';
import { mixtureOf } from '../market/marginal/marginal';
import { formulaOnAll, KINDS } from '../market/valuations';
import { arithmeticOf } from '../market/valuations/kind';
import { ALLOWANCES, WorkBudget } from '../numerics/budget';
import { memoise } from '../numerics/memo';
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

const nodeValue = memoise((node: Node): Expression | undefined => {
  const all = (children: readonly Expression[]): Expression[] | undefined => {
    const values = children.map(child => (typeof child === 'number' ? child : nodeValue(child)));
    return values.every(value => value !== undefined) ? values : undefined;
  };
  if (node.kind === 'mixture') {
    const options = all(node.options);
    return options && { ...node, options };
  }
  if (node.kind === 'where') {
    const values = all([node.body, ...node.bindings.map(({ draw }) => draw)]);
    return (
      values && {
        ...node,
        body: values[0],
        bindings: node.bindings.map(({ id }, at) => ({ id, draw: values[at + 1] })),
      }
    );
  }
  if (node.kind !== 'valuation') return node;
  const operands = KINDS[node.form].layout === 'parts' ? all(node.operands) : [...node.operands];
  const arithmetic = arithmeticOf<Expression>(0, (operator, terms) => ({
    kind: 'operation',
    operator,
    operands: terms,
    at: node.at,
  }));
  return operands && formulaOnAll(node, operands, arithmetic);
});

/** From a list in which values may repeat. */
function marginalOfValues(values: Float64Array, probabilities: number[]): Marginal {
  const chances = new Map<number, number>();
  values.forEach((value, type) => chances.set(value, (chances.get(value) ?? 0) + probabilities[type]));
  return mixtureOf(Array.from(chances, ([value, probability]) => ({ value, probability })));
}

/** From the formula for v(M): a sum of finite draws has a distribution, as has the greatest of any draws. */
function lotMarginals({ cohorts, listed }: PriorCatalog): Marginal[] | undefined {
  const budget = new WorkBudget(ALLOWANCES.revenue.benchmark.usual);
  const marginals: Marginal[] = [];
  for (const [cohort, { buyer, members }] of cohorts.entries()) {
    const prior = listed[cohort];
    const value = prior ? undefined : nodeValue(buyer.valuation as Node);
    const marginal = prior
      ? marginalOfValues(prior.wholes, prior.probabilities)
      : value === undefined
        ? value
        : marginalOfNumber(value, budget);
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
