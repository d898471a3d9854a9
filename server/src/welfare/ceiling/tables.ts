import { range } from '../../market/bundle';
import type { Type } from '../../market/outcomes';
import { tableOver, topValue } from '../../market/valuations/tables';
import type { TypeSpace } from '../../sale/type-space';

export interface TypeTable {
  /** Its position among the types of all cohorts. */
  index: number;
  probability: number;
  /** By mask. */
  values: Float64Array;
  /** v(M). */
  top: number;
}

export interface CohortTables {
  types: TypeTable[];
  count: number;
  /** The buyers still to come are one number, in which this cohort's count is the digit with this place value. */
  stride: number;
}

/** A small market with every bundle's value listed. */
export interface MarketTables {
  itemCount: number;
  cohorts: CohortTables[];
  types: TypeTable[];
  /** The number that stands for all the buyers. */
  everyone: number;
}

/** Counts down through the subsets of `set`, and gives −1 after the empty one. */
export function nextSubset(subset: number, set: number): number {
  return subset === 0 ? -1 : (subset - 1) & set;
}

export function tabulate(space: TypeSpace, lists: Type[][]): MarketTables {
  const items = range(space.itemCount);
  let [index, multisets] = [0, 1];
  const cohorts = lists.map((list, cohort): CohortTables => {
    const [count, stride] = [space.cohorts[cohort].members.length, multisets];
    multisets *= count + 1;
    const types = list.map(({ valuation, probability }) => ({
      index: index++,
      probability,
      values: tableOver(valuation, items),
      top: topValue(valuation),
    }));
    return { types, count, stride };
  });
  return { itemCount: items.length, cohorts, types: cohorts.flatMap(({ types }) => types), everyone: multisets - 1 };
}
