import { ascending } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { labelsInEveryType } from '../market/symmetry';
import { getOrCompute } from '../numerics/memo';
import type { TypeSpace } from './type-space';

/**
 * Sets of items known only by how many of each class they hold. A *state* is those counts as one number in mixed
 * radix, and stands for the first items of each class. Where every class is one item, it is the bit mask of the set.
 */
export class CountedItems {
  /** By class: what one of its items adds to a state. */
  readonly strides: number[];
  /** The same by item. */
  readonly strideOfItem: number[] = [];
  /** States can be told apart only while this is a safe integer. */
  readonly stateCount: number;

  /** Each class ascends. */
  constructor(readonly classes: Bundle[]) {
    let count = 1;
    this.strides = classes.map(members => {
      const stride = count;
      count *= members.length + 1;
      for (const item of members) this.strideOfItem[item] = stride;
      return stride;
    });
    this.stateCount = count;
  }

  get everything(): number {
    return this.stateCount - 1;
  }

  countIn(state: number, position: number): number {
    return Math.floor(state / this.strides[position]) % (this.classes[position].length + 1);
  }

  itemsOf(state: number): Bundle {
    const items: number[] = [];
    this.classes.forEach((members, position) => {
      for (let at = 0, count = this.countIn(state, position); at < count; at++) items.push(members[at]);
    });
    return ascending(items);
  }

  /** By state, the total of the amounts of its items. */
  totals(amounts: ArrayLike<number>): Float64Array {
    const totals = new Float64Array(this.stateCount);
    this.classes.forEach((members, position) => {
      const stride = this.strides[position];
      for (let count = 1; count <= members.length; count++) {
        const amount = amounts[members[count - 1]];
        for (let state = count * stride, end = state + stride; state < end; state++)
          totals[state] = totals[state - stride] + amount;
      }
    });
    return totals;
  }
}

/** Splits each class by a label of its items. The parts stand in the order of their first items. */
export function refined(classes: Bundle[], labels: ArrayLike<number>): Bundle[] {
  return classes
    .flatMap(members => {
      if (members.length === 1) return [members];
      const parts = new Map<number, number[]>();
      for (const item of members) getOrCompute(parts, labels[item], () => []).push(item);
      return [...parts.values()];
    })
    .sort((a, b) => a[0] - b[0]);
}

/** Within each class, the items that every single type of a cohort treats alike. */
export function groupsOf({ cohorts, itemCount }: TypeSpace, cohort: number, { classes }: CountedItems): Bundle[] {
  if (classes.length === itemCount) return classes;
  return refined(classes, labelsInEveryType(cohorts[cohort].buyer.valuation, itemCount));
}

/** Identical items with one price make a class. */
export function countedItems(space: TypeSpace, prices: Float64Array): CountedItems {
  return new CountedItems(refined(space.identicalItems(), prices));
}
