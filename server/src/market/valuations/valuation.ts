import type { Slot } from '../../numerics/assignment';
import type { Terms } from '../../numerics/program';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';

export type { Slot };

/** Answers a demand query for a part of a valuation, by whatever means that part needs. */
export type DemandOracle = (part: Valuation, prices: Float64Array) => Bundle;

/** Makes the sale's choice for a part of a valuation, counting amounts within `tolerance` as equal. */
export type ChoiceOracle = (part: Valuation, prices: Float64Array, tolerance: number) => Bundle;

/** Additive values a, given to one item at a time, such that a(S) ≤ v(S) for every set S of the items added. */
export interface Clause {
  /** The value that an item would get if it were added now. */
  offer(item: number): number;
  add(item: number): void;
}

/** Starts empty clauses, which may be asked only about these items. */
export interface ClauseSource {
  items: Bundle;
  start(): Clause;
}

/** Chooses where a valuation has clauses of several sorts. Any choice is valid. */
export type ClausePicker = (sources: ClauseSource[]) => ClauseSource;

/** One outcome of a buyer's distribution: a monotone set function that is 0 on the empty set. */
export interface Valuation {
  /** The only items that can add value. */
  readonly items: Bundle;

  /** Kept here by `topValue` and `singletonsOf`, since millions of draws would swamp a WeakMap. */
  top?: number;
  singletons?: readonly number[];

  /** `bundle` may hold other items too. */
  value(bundle: Bundle): number;

  /**
   * A bundle with the best value less price, by a closed form; undefined where there is none.
   * Prices are non-negative, by item index, and infinite for items that are gone. Callers use `demand` in solve/.
   */
  bestBundle?(prices: Float64Array, ask: DemandOracle): Bundle | undefined;

  /** The same by a longer search, for when there are too many items to scan. Undefined when it gives up. */
  searchBundle?(prices: Float64Array): Bundle | undefined;

  /** The same under the sale's tie rule, where that too has a closed form. Callers use `choose` in solve/. */
  preferredBundle?(prices: Float64Array, tolerance: number): Bundle;

  /** The same for kinds that are better tabulated while small, or that must ask their parts. Undefined if it cannot tell. */
  chooseBundle?(prices: Float64Array, tolerance: number, ask: ChoiceOracle): Bundle | undefined;

  /** The value of every subset of `items`, by bit mask, where that is quicker than asking for each. */
  tabulate?(): Float64Array;

  /** Terms whose maximum is the value of the items j whose 0/1 variable `holds(j)` is 1. */
  encode(encoder: Encoder, holds: (item: number) => number): Terms;

  /** Where the best utility within a set is itself a valuation of this kind: that valuation. */
  surplus?(prices: Float64Array): Valuation;

  /** Clauses that are quicker than checking every subset. Callers use `clauseSourceOf`. */
  clauses?(pick: ClausePicker): ClauseSource;

  /** Where the value is the best of a list of bundles: that list. */
  bids?(): { bundle: Bundle; value: number }[];

  /** Where the value is the best of a few assignments of items to slots: the slots of each. A section takes one item. */
  alternatives?(): Slot[][] | undefined;
}
