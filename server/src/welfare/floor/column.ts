// What a rule gives one type: a bundle, with additive values that undercut the type's own on every part of it.

import { totalOver } from '../../market/bundle';
import { clauseSourceOf } from '../../market/valuations/clause';
import { isAdditive } from '../../market/valuations/k-demand';
import type { ClauseSource, Valuation } from '../../market/valuations/valuation';
import { getOrCompute } from '../../numerics/memo';
import type { TypeSpace } from '../../sale/type-space';
import { type CohortType, costsOf } from './cohorts';

/** Within any set, the type's utility is at least the total gain of these items in it, less `deduction`. */
export interface Column {
  items: readonly number[];
  gains: number[];
  deduction: number;
  /** The weighted gains, less `deduction`. */
  score: number;
}

/** An item whose offer fell goes back behind at most this many others, which bounds the work. */
const MOST_PASSED = 64;

const NO_CLAUSES: ClauseSource = { items: [], start: () => ({ offer: () => 0, add: () => undefined }) };

export function columnSteps(space: TypeSpace, { valuation, cohort }: CohortType): number {
  return isAdditive(valuation) ? 100 + 10 * valuation.items.length : costsOf(space)[cohort].clause;
}

/** Adds the item with the highest weighted gain, again and again. Offers mostly fall, so few are asked for twice. */
function greedyColumn({ items, start }: ClauseSource, prices: Float64Array, weights: Float64Array): Column {
  const clause = start();
  const waiting: { item: number; score: number }[] = [];
  for (const item of items) {
    const score = weights[item] * (clause.offer(item) - prices[item]);
    if (score > 0) waiting.push({ item, score });
  }
  waiting.sort((a, b) => a.score - b.score || b.item - a.item);
  const column = { items: [] as number[], gains: [] as number[], deduction: 0, score: 0 };
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { item } = next;
    const gain = clause.offer(item) - prices[item];
    const score = weights[item] * gain;
    if (!(score > 0)) continue;
    let place = waiting.length;
    while (place > 0 && waiting.length - place < MOST_PASSED && waiting[place - 1].score > score) place--;
    if (score < next.score && place < waiting.length) {
      waiting.splice(place, 0, { item, score });
      continue;
    }
    clause.add(item);
    column.items.push(item);
    column.gains.push(gain);
    column.score += score;
  }
  return column;
}

/** A column with a high score, by a heuristic. It is the best one for `additive`, `unit_demand`, `k_demand` and `xos`. */
export function clauseColumn(valuation: Valuation, prices: Float64Array, weights: Float64Array): Column {
  if (isAdditive(valuation)) {
    const { items, weights: values } = valuation.surplus(prices);
    const score = items.reduce((total, item, at) => total + weights[item] * values[at], 0);
    return { items, gains: [...values], deduction: 0, score };
  }
  const tried = new Map<ClauseSource, Column>();
  const pick = (sources: ClauseSource[]): ClauseSource => {
    if (sources.length <= 1) return sources[0] ?? NO_CLAUSES;
    for (const source of sources) getOrCompute(tried, source, () => greedyColumn(source, prices, weights));
    return sources.reduce((best, source) => (tried.get(source)!.score > tried.get(best)!.score ? source : best));
  };
  const source = clauseSourceOf(valuation, pick);
  return tried.get(source) ?? greedyColumn(source, prices, weights);
}

/**
 * The same, or one bid if that scores more. No clause can undercut a bid on complements, but its utility u is at least
 * u − u·(the number of its items that are gone).
 */
export function bestColumn(valuation: Valuation, prices: Float64Array, weights: Float64Array): Column {
  let best = clauseColumn(valuation, prices, weights);
  for (const { bundle, value } of valuation.bids?.() ?? []) {
    const utility = value - totalOver(bundle, prices);
    const score = utility * (totalOver(bundle, weights) - (bundle.length - 1));
    if (utility > 0 && score > best.score)
      best = { items: bundle, gains: bundle.map(() => utility), deduction: utility * (bundle.length - 1), score };
  }
  return best;
}
