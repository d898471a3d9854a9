import { getOrCompute, memoise } from '../numerics/memo';
import type { Expression } from './expression';
import type { Buyer, Market } from './market';
import { expressionKey } from './meaning';
import { countTypes, sizeOf } from './outcomes';

/** Buyers with one distribution. Only how many of them have each type matters to the ladder and the optimum. */
export interface Cohort {
  buyer: Buyer;
  /** Positions in the order of arrival. */
  members: number[];
  /** How many types it may list, so that all cohorts together fit in memory. */
  typeLimit: number;
}

/** In nodes of an expression; a type's own objects weigh about as much as 30. */
const MEMORY = 1.2e7;

export const cohortsOf = memoise((market: Market): Cohort[] => {
  const byKey = new Map<string, number[]>();
  market.buyers.forEach((buyer, position) =>
    getOrCompute(byKey, expressionKey(buyer.valuation), () => []).push(position),
  );
  const weight = (valuation: Expression): number => sizeOf(valuation) + 30;
  const cohorts = [...byKey.values()].map(members => {
    const buyer = market.buyers[members[0]];
    return { buyer, members, typeLimit: 1, need: countTypes(buyer.valuation) * weight(buyer.valuation) };
  });
  // Cohorts that need the least memory go first, so that one large cohort cannot keep them from being listed.
  let left = MEMORY;
  for (const cohort of cohorts.filter(({ need }) => need < Infinity).sort((a, b) => a.need - b.need)) {
    cohort.typeLimit = Math.max(1, Math.floor(left / weight(cohort.buyer.valuation)));
    left = Math.max(0, left - cohort.need);
  }
  return cohorts;
});

export function binomial(n: number, k: number): number {
  let result = 1;
  for (let step = 1; step <= Math.min(k, n - k) && result < Infinity; step++) result = (result * (n - step + 1)) / step;
  return k > n ? 0 : Math.round(result);
}

/** The ways to assign `types` types to `members` buyers when their order does not matter. */
export function multisetCount(members: number, types: number): number {
  return types === Infinity ? Infinity : binomial(members + types - 1, members);
}

/** From a value for each cohort to one for each buyer's name, in order of arrival. */
export function byBuyer<Value>(market: Market, values: Value[]): Record<string, Value> {
  const pairs = new Array<[string, Value]>(market.buyers.length);
  cohortsOf(market).forEach(({ members }, cohort) =>
    members.forEach(at => (pairs[at] = [market.buyers[at].name, values[cohort]])),
  );
  return Object.fromEntries(pairs);
}
