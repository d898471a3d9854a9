import { range } from '../../market/bundle';
import { OVER_BUDGET } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import { allowsShortcuts, prohibitivePrice, typicalValue } from '../priors';
import { bestBinnedPrice, bestPrice } from '../thresholds';
import type { Aspe } from './aspe';
import type { DemandCache, Demands } from './demand-cache';

/** Fees are listed for every set up to this many items... */
export const MOST_LISTED_ITEMS = 12;

/** ...and the list is kept to a size that a file and an editor can hold. */
export function mostFees(m: number): number {
  return m <= MOST_LISTED_ITEMS ? 170_000 : Math.floor(400_000 / m);
}

/** For each buyer, the sets that it may find. With `fees`, each earlier buyer may also have stayed out. */
function reachableSets(cache: DemandCache, fees: boolean): number[][] {
  const { priorOf, m } = cache.joint;
  const layers = [[cache.sets.everything]];
  let count = 1;
  for (let buyer = 0; buyer + 1 < priorOf.length; buyer++) {
    const after = new Set(fees ? layers[buyer] : []);
    for (const set of layers[buyer]) for (const next of cache.demands(priorOf[buyer], set).next) after.add(next);
    count += after.size;
    if (count > mostFees(m)) throw OVER_BUDGET;
    layers.push([...after]);
  }
  return layers;
}

/** Every set, for buyers who may behave in ways that a discretisation does not show. */
export function everySet(m: number, buyers: number): number[][] {
  const masks = range(2 ** m).reverse();
  return range(buyers).map(buyer => (buyer === 0 ? [masks[0]] : masks));
}

/** An insertion sort is the quickest for a few types that are nearly in order. */
function sortBySurplus({ order, surpluses }: Demands): Int32Array {
  if (order.length > 48) {
    order.set(Array.from(order).sort((a, b) => surpluses[b] - surpluses[a]));
    return order;
  }
  for (let rank = 1; rank < order.length; rank++) {
    const type = order[rank];
    let place = rank;
    for (; place > 0 && surpluses[order[place - 1]] < surpluses[type]; place--) order[place] = order[place - 1];
    order[place] = type;
  }
  return order;
}

function byMask(amounts: Map<number, number>, m: number): Float64Array {
  const table = new Float64Array(2 ** m);
  for (const [mask, amount] of amounts) table[mask] = amount;
  return table;
}

type FeeRecorder = (buyer: number, set: number, fee: number) => void;

/** Backward induction over the sets left. `record` hears of the best fee for each, if there are to be fees. */
function induct(cache: DemandCache, layers: number[][], record?: FeeRecorder): number {
  const { joint } = cache;
  const tolerance = 1e-13 * typicalValue(joint);
  const binned = allowsShortcuts(joint);
  const buffers = new Map(joint.priors.map(prior => [prior, new Float64Array(prior.types.length)]));
  let later = new Map<number, number>();
  for (let buyer = layers.length - 1; buyer >= 0; buyer--) {
    const prior = joint.priorOf[buyer];
    const { probabilities: weights, wholes } = prior;
    const last = buyer === layers.length - 1;
    const future = later;
    const table = binned && !last ? byMask(future, joint.m) : undefined;
    const buffer = buffers.get(prior)!;
    later = new Map();
    for (const set of layers[buyer]) {
      const demands = cache.demands(prior, set);
      const { surpluses: limits, payments, next } = demands;
      const ifKept = future.get(set) ?? 0;
      const bonuses = last ? payments : buffer;
      for (let type = 0; !last && type < bonuses.length; type++)
        bonuses[type] = payments[type] + (table ? table[next[type]] : future.get(next[type])!) - ifKept;
      cache.budget.spend(100 + weights.length * (record ? 12 + 4 * Math.log2(weights.length) : 12));
      if (record) {
        const takers = { limits, weights, wholes, bonuses };
        const { price, gain } = binned
          ? bestBinnedPrice(takers, tolerance)
          : bestPrice(takers, tolerance, sortBySurplus(demands));
        record(buyer, set, price);
        later.set(set, ifKept + gain);
      } else {
        const expected = weights.reduce((total, weight, type) => total + weight * bonuses[type], ifKept);
        later.set(set, expected);
      }
    }
  }
  return later.get(cache.sets.everything) as number;
}

/** Expected revenue at these prices, with the best fees or with none. */
export function revenueAt(cache: DemandCache, prices: Float64Array, fees: boolean): number {
  cache.setPrices(prices);
  return induct(cache, reachableSets(cache, fees), fees ? (): void => undefined : undefined);
}

/** The best fee for each buyer and set at these prices. */
export function withBestFees(cache: DemandCache, prices: Float64Array): Aspe & { revenue: number } {
  const { joint, sets } = cache;
  const { exact, m, priorOf } = joint;
  const fees = priorOf.map(() => new Map<number, number>());
  cache.setPrices(prices);
  const layers = exact ? reachableSets(cache, true) : everySet(m, priorOf.length);
  const prohibitive = prohibitivePrice(joint);
  const revenue = induct(cache, layers, (buyer, set, fee) => fees[buyer].set(set, tidy(Math.min(fee, prohibitive))));
  return { prices, revenue, fee: (buyer, left) => fees[buyer].get(sets.numberOf(left)) ?? 0 };
}
