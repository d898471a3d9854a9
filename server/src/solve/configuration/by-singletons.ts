import { singletonsOf } from '../../model/valuations/tables';
import { demand } from '../demand';
import type { RungValue } from './by-assignment';
import type { Party } from './problem';

/** For each item, the party who values it most on its own, or −1. */
export function keenest(parties: readonly Party[], itemCount: number): { buyers: number[]; values: Float64Array } {
  const buyers = new Array<number>(itemCount).fill(-1);
  const values = new Float64Array(itemCount);
  for (let buyer = 0; buyer < parties.length; buyer++) {
    const { items } = parties[buyer].valuation;
    const singles = singletonsOf(parties[buyer].valuation);
    for (let at = 0; at < items.length; at++) {
      if (singles[at] <= values[items[at]]) continue;
      values[items[at]] = singles[at];
      buyers[items[at]] = buyer;
    }
  }
  return { buyers, values };
}

/** Whether no buyer would gain at the `keenest` values, which only complements can spoil. */
export function areDuals(parties: readonly Party[], values: Float64Array): boolean {
  const noise = 1e-13 * values.reduce((a, b) => a + b, 0);
  return parties.every(({ valuation, recurs }) => demand(valuation, values, recurs).utility <= noise);
}

/**
 * f(q) for every q at which each item can go, alone, to whoever values it most.
 * The function returned is undefined at other q.
 */
export function solverBySingletons(parties: readonly Party[], itemCount: number): (q: number) => RungValue | undefined {
  const { buyers, values } = keenest(parties, itemCount);
  const won = parties.map(() => 0);
  let total = 0;
  for (let item = 0; item < itemCount; item++) {
    if (buyers[item] >= 0) won[buyers[item]]++;
    total += values[item];
  }
  let isDual: boolean | undefined;
  return q => {
    if (parties.some((party, buyer) => q * won[buyer] > party.count)) return undefined;
    isDual ??= areDuals(parties, values);
    return isDual ? { value: q * total, itemDuals: values } : undefined;
  };
}
