// For each type and set A of items left, the bundles that it may still demand somewhere in a polyhedron of prices.
//
// A bundle is struck out only in favour of candidates that remain, one of which is always within the type's `margin`
// of it. Fewer than 2^m are struck for one A, so at any prices in the polyhedron some candidate is within 2^m margins
// of the best utility. That is a small share of the tie tolerance, so the adversary may choose that candidate. A bundle
// that wins only through rounding (0.1 + 0.2 against 0.3) wins by less than the margin, and is struck like any other.

import { lowestBit } from '../../market/bundle';
import { TIE } from '../../market/valuations/ties';
import type { WorkBudget } from '../../numerics/budget';
import type { Inequality } from '../../solve/polyhedron';
import type { MarketTables, TypeTable } from './tables';

/** As a share of v(M): far above the rounding in a table of values, and far below the tie tolerance. */
const MARGIN = 1e-13;

export function marginOf({ top }: TypeTable): number {
  return MARGIN * top;
}

/**
 * A bundle that trails the best candidate by no more than this is surely tied with the best of all bundles. The term
 * in m covers rounding, and identical items whose values differ in their last bits.
 */
export function sureTieOf({ top, values }: TypeTable): number {
  return (TIE - (values.length + 16 * Math.log2(values.length)) * MARGIN) * top;
}

/** The prices at which the type gets at least `lead` more utility from `better` than from `worse`. */
export function preference({ values, top }: TypeTable, better: number, worse: number, lead = 0): Inequality {
  return { plus: better & ~worse, minus: worse & ~better, limit: values[better] - values[worse] - lead, scale: top };
}

export function wordsFor(itemCount: number, typeCount: number): number {
  return typeCount * 2 ** itemCount * Math.ceil(2 ** itemCount / 32);
}

export class Candidates {
  /** For each type and A, `width` words with a bit for each bundle. */
  readonly bits: Int32Array;
  readonly width: number;
  private readonly all: number;

  constructor(
    private readonly market: MarketTables,
    private readonly budget: WorkBudget,
  ) {
    const { itemCount, types } = market;
    this.all = (1 << itemCount) - 1;
    this.width = (this.all >> 5) + 1;
    this.bits = new Int32Array(wordsFor(itemCount, types.length));
    for (const type of types) {
      for (let left = 0; left <= this.all; left++) {
        const start = this.startOf(type, left);
        this.bits[start] = 1;
        if (type.top > 0)
          for (let bundle = left; bundle > 0; bundle = (bundle - 1) & left)
            this.bits[start + (bundle >> 5)] |= 1 << bundle;
      }
    }
    budget.charge(types.length * 3 ** itemCount);
  }

  startOf(type: TypeTable, left: number): number {
    return ((type.index << this.market.itemCount) + left) * this.width;
  }

  has(type: TypeTable, left: number, bundle: number): boolean {
    return (this.bits[this.startOf(type, left) + (bundle >> 5)] & (1 << bundle)) !== 0;
  }

  /** Writes the candidates into `list`, and returns their number. */
  list(type: TypeTable, left: number, list: Int32Array): number {
    const start = this.startOf(type, left);
    let count = 0;
    for (let word = 0; word < this.width; word++)
      for (let rest = this.bits[start + word]; rest !== 0; rest &= rest - 1)
        list[count++] = 32 * word + lowestBit(rest);
    return count;
  }

  /** Strikes out `bundle` wherever all the `rivals` are candidates. One of them must always be within the margin. */
  strike(type: TypeTable, bundle: number, rivals: readonly number[]): void {
    let needed = bundle;
    for (let at = 0; at < rivals.length; at++) needed |= rivals[at];
    let steps = 0;
    for (let left = needed; left <= this.all; left = (left + 1) | needed) {
      let at = 0;
      while (at < rivals.length && this.has(type, left, rivals[at])) at++;
      if (at === rivals.length) this.bits[this.startOf(type, left) + (bundle >> 5)] &= ~(1 << bundle);
      steps += 2;
    }
    this.budget.charge(steps);
  }

  /** An inequality settles, for every type, some choices between two bundles that differ in just its items. */
  propagate({ plus, minus, limit }: Inequality): void {
    const differing = plus | minus;
    const { types } = this.market;
    let steps = 0;
    for (const type of types) {
      const { values } = type;
      const least = limit - marginOf(type);
      for (let left = differing; left <= this.all; left = (left + 1) | differing) {
        const [better, worse] = [left ^ minus, left ^ plus];
        if (values[better] - values[worse] >= least) this.strike(type, worse, [better]);
        steps += 2;
      }
    }
    this.budget.charge(steps);
  }
}
