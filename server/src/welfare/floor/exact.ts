// The exact floor of a block whose types are all listed, with the set that makes it.

import { subsetSums } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { reindexed, tableOf } from '../../market/valuations/tables';
import type { Valuation } from '../../market/valuations/valuation';
import { getOrCompute } from '../../numerics/memo';
import { pricesOn } from '../../sale/remaining-items';
import type { TypeSpace } from '../../sale/type-space';
import { demand } from '../../solve/demand';
import { MOST_SCANNED } from '../../solve/scan';
import type { CohortType } from './cohorts';
import { addScaled, countsOf, dearestFirst, FloorEvaluator, leastOf, soldAt } from './evaluator';

/** A block's floor, or a lower bound on it if there is no `witness`. */
export interface BlockFloor {
  value: number;
  /** `utilities` are by cohort, for all its members together. */
  witness?: { sold: Bundle; utilities: number[] };
}

/** Totals this close, as a share of the floor, differ only by rounding. */
export const ROUNDING = 1e-12;

/** The cohorts' tables are kept while they hold this many entries in all: 16 cohorts on 20 items. */
const COHORT_ENTRIES = 2 ** 24;

/** For one query, a table of the items on offer is quicker than the menu that `demand` would build. */
function bestUtility(valuation: Valuation, offered: Float64Array): number {
  if (valuation.bestBundle || valuation.items.length > MOST_SCANNED) return demand(valuation, offered).utility;
  const items = valuation.items.filter(item => offered[item] < Infinity);
  const losses = subsetSums(items.map(item => offered[item]));
  addScaled(losses, -1, reindexed(tableOf(valuation), valuation.items, items));
  return -leastOf(losses);
}

/** By cohort, its members' expected utility from the items `available`. */
export function utilitiesWithin(
  space: TypeSpace,
  types: CohortType[],
  prices: Float64Array,
  available: Bundle,
  utilityOf = bestUtility,
): number[] {
  const utilities = space.cohorts.map(() => 0);
  const offered = pricesOn(available, prices);
  for (const { valuation, probability, cohort } of available.length > 0 ? types : [])
    utilities[cohort] += probability * Math.max(0, utilityOf(valuation, offered));
  return utilities;
}

export function exactFloor(
  space: TypeSpace,
  types: CohortType[],
  given: Float64Array,
  progress?: (done: number) => void,
): BlockFloor {
  const counted = countsOf(space);
  const prices = dearestFirst(counted, given);
  // Where each cohort's table can be kept, the witness needs no second pass over the types.
  const keeps = space.cohorts.length * counted.stateCount <= COHORT_ENTRIES;
  const totals = new FloorEvaluator(space, counted, keeps ? [] : types).totals(prices, true, progress);
  const byCohort = new Map<number, CohortType[]>();
  if (keeps) for (const type of types) getOrCompute(byCohort, type.cohort, () => []).push(type);
  const tables = (keeps ? space.cohorts : []).map((_, cohort, { length }) => {
    const evaluator = new FloorEvaluator(space, counted, byCohort.get(cohort) ?? []);
    return evaluator.totals(prices, false, done => progress?.((cohort + done) / length));
  });
  for (const table of tables) addScaled(totals, 1, table);

  // Among the minimisers, the one that sells the fewest items, and then the earliest.
  const value = leastOf(totals);
  const sizes = counted.totals(prices.map(() => 1));
  let best = -1;
  for (let state = 0; state < totals.length; state++)
    if (totals[state] <= value * (1 + ROUNDING) && (best < 0 || sizes[state] >= sizes[best])) best = state;
  const utilities = keeps
    ? tables.map(table => table[best])
    : utilitiesWithin(space, types, prices, counted.itemsOf(best));
  return { value, witness: { sold: soldAt(counted, given, best), utilities } };
}
