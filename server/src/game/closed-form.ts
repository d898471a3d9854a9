import { totalOver } from '../model/bundle';
import type { Bundle } from '../model/expression';
import { ladderOf } from '../model/ladder';
import type { BuyerClass } from '../model/market';
import { isAdditive } from '../model/valuations/k-demand';
import type { Valuation } from '../model/valuations/valuation';
import { assign } from '../solve/assignment';
import { relax } from './relaxation';

/** By item: prices that add up to the bundle's value, and to no more than the value of any part of it. */
export type Support = (bundle: Bundle) => Float64Array;

/** Undefined unless the valuation is known to be XOS, with supporting prices that are quick to find. */
export function supportOf(valuation: Valuation, m: number, known?: BuyerClass): Support | undefined {
  const alternatives = valuation.alternatives?.();
  if (alternatives) {
    return bundle => {
      const free = new Float64Array(m).fill(Infinity);
      for (const item of bundle) free[item] = 0;
      const clauses = alternatives.map(slots => assign(slots, free).weightOf);
      return clauses.reduce((a, b) => (totalOver(bundle, b) > totalOver(bundle, a) ? b : a));
    };
  }
  if (known !== 'additive' && known !== 'submodular') return undefined;
  return bundle => {
    const marginals = new Float64Array(m);
    let before = 0;
    bundle.forEach((item, position) => {
      const after = valuation.value(bundle.slice(0, position + 1));
      marginals[item] = Math.max(0, after - before);
      before = after;
    });
    return marginals;
  };
}

/**
 * Lemma 3.1's prices for an XOS valuation, at the best q of its ladder, by position in `valuation.items`.
 *
 * Here g(q) = (1 − q)·f(q). The adversary forces that by taking everything with probability q. The buyer secures it
 * with the lottery that attains f(q), and the prices are that lottery's expected supporting prices.
 */
export function xosPrices(valuation: Valuation, m: number, support: Support): number[] {
  if (isAdditive(valuation)) return valuation.weights.map(weight => weight / 2);
  const rungs = ladderOf(valuation.items.length).rungs.slice(0, -1).map(q => {
    const { value, columns } = relax(valuation, m, q);
    return { g: (1 - q) * value, columns };
  });
  const { columns } = rungs.reduce((a, b) => (b.g > a.g * (1 + 1e-9) ? b : a));
  const prices = new Float64Array(m);
  for (const { bundle, weight } of columns) {
    const supporting = support(bundle);
    for (const item of bundle) prices[item] += weight * supporting[item];
  }
  return valuation.items.map(item => prices[item]);
}
