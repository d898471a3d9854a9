import { memoise } from '../../numerics/memo';
import { unionOf } from '../bundle';
import type { Bundle, Construct, Operator } from '../expression';
import type { Interval } from '../interval';
import type { BuyerClass } from '../market';
import type { Parameter } from '../parameter';
import { heaviest, type Tail, type TailFacts } from '../tail';
import type { Valuation } from './valuation';

/** Arithmetic on numbers, intervals or the checker's symbolic numbers. `total` and `best` of nothing are 0. */
export interface Arithmetic<T> {
  total(terms: T[]): T;
  best(terms: T[]): T;
  least(a: T, b: T): T;
  product(a: T, b: T): T;
}

/** The numbers of a valuation that bear on one bundle. */
export interface Held<T> {
  parameters: T[];
  /** By layout: the weights of its items in each clause, the values of the rows that it meets, or its value in each part. */
  entries: T[][];
}

/** What is known of a valuation whose numbers may be random. */
export interface ClassFacts {
  bundles: readonly Bundle[];
  /** How many items the bundles name. */
  itemCount: number;
  parameters: Interval[];
  entryCount: number;
  entries(): Interval[];
  /** With `parts`: each is unit-demand in every outcome, and no two name the same item. */
  hasDisjointUnitDemands(): boolean;
}

/**
 * A kind of valuation. The checks, the computations and the editor know nothing of one but this.
 * Its value may never fall when one of its numbers rises: bounds and proofs rest on that.
 */
export interface KindBase {
  /** A sentence for hovers and completion. */
  meaning: string;
  parameters: Parameter[];
  /**
   * What `bundles` and `operands` hold. The parameters come first, but after the parts.
   *
   * | layout  | bundles             | operands                                     |
   * |---------|---------------------|----------------------------------------------|
   * | weights | each clause's items | a weight for each of those items, end to end |
   * | rows    | each row's bundle   | a value for each row                         |
   * | counts  | the items counted   | the values of 1, 2, ... items                |
   * | parts   | none                | valuations                                   |
   *
   * With `weights`, a bundle's value depends on no weight of an item outside it.
   */
  layout: 'weights' | 'rows' | 'counts' | 'parts';
  /** The valuation of one draw, with its value and demand oracles. `numbers` are the operands that are no valuations. */
  build(bundles: readonly Bundle[], numbers: number[], parts: Valuation[]): Valuation;
  /** The tail of v(M), given those of the operands. Asked only when one of them is heavy. */
  tail(tails: Record<'parameters' | 'entries', Tail[]>, construct: Construct, facts: TailFacts): Tail;
  /** v(S) as a formula, where it has one. Proofs can see into a formula, and otherwise only call `build`. */
  formula?<T>(held: Held<T>, arithmetic: Arithmetic<T>): T;
  /** With `parts` and no formula: v(S), given its value in each part. */
  combine?(parameters: number[], values: readonly number[]): number;
  /** Without a formula: the steps of one value query, if they are more than the bundle's size. */
  valueSteps?(bundleSize: number, bundleCount: number): number;
  /** With `rows`: a bundle's value depends only on the rows that it meets, and on where it meets them. */
  isLocal?: boolean;
  /** Its value is a sum over its items, over its parts, or over groups of rows that share no item. */
  isSeparable?: boolean;
  /** Given its parameters, a bundle's value is the greatest of some sums of its entries, and any entries ≥ 0 are valid. */
  isMaxOfSums?: boolean;
}

/** A kind that is subadditive by construction. One whose values are written out needs the searches of language/check. */
export interface ValuationKind extends KindBase {
  /** The narrowest class that is sure to hold every outcome, when the parts, if any, are additive. */
  classOf(facts: ClassFacts): Exclude<BuyerClass, 'general'>;
}

/** For a kind whose v(M) is as heavy as its heaviest weight, row or part. */
export const tailOfEntries: KindBase['tail'] = ({ entries }) => heaviest(entries);

export function areSingletons(bundles: readonly Bundle[]): boolean {
  return bundles.every(bundle => bundle.length <= 1);
}

/** Every draw of one expression shares its bundles, so their union is found once. */
export const itemsNamed = memoise((bundles: readonly Bundle[]) => unionOf(bundles));

/** From an operator that takes any number of operands. */
export function arithmeticOf<T>(zero: T, apply: (operator: Operator, operands: T[]) => T): Arithmetic<T> {
  return {
    total: terms => (terms.length > 1 ? apply('sum', terms) : (terms[0] ?? zero)),
    best: terms => (terms.length > 1 ? apply('max', terms) : (terms[0] ?? zero)),
    least: (a, b) => apply('min', [a, b]),
    product: (a, b) => apply('product', [a, b]),
  };
}
