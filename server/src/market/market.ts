import type { Expression } from './expression';

export type BuyerClass = 'additive' | 'submodular' | 'xos' | 'subadditive' | 'general';
export type Verdict = 'proved' | 'refuted' | 'unrefuted';

/** `Item` is a name, or an index inside the checks. */
export interface ValuedBundle<Item = string> {
  bundle: Item[];
  value: number;
}

/** What an item adds to a bundle: `marginal` is `valueWithItem` − `value`. */
export interface Marginal<Item = string> extends ValuedBundle<Item> {
  valueWithItem: number;
  marginal: number;
}

/** Values of one type that rule out a class. */
export type ClassWitness<Item = string> = {
  /** `index` counts from 1, in the order in which the buyer's draws list their outcomes. */
  type: { index: number; probability: number };
} & (
  | { not: 'additive' | 'submodular'; item: Item; smaller: Marginal<Item>; larger: Marginal<Item> }
  | (ValuedBundle<Item> & {
      not: 'xos';
      /** Each item of the bundle is in parts whose weights add up to 1 or more. */
      cover: (ValuedBundle<Item> & { weight: number })[];
      /** Every weight is a whole number over this. */
      denominator: number;
      /** Σ weight·value over the cover. It is less than the bundle's `value`, which no XOS valuation allows. */
      coverValue: number;
    })
);

/** What the checks established about one buyer's distribution. */
export interface BuyerFacts {
  class: BuyerClass;
  /** True when every narrower class is known not to hold. */
  classIsExact?: boolean;
  /** Why the buyer misses the next narrower class. An `xos` or `subadditive` class is exact only with one. */
  classWitness?: ClassWitness;
  subadditive: Verdict;
  independentItems: boolean;
  /** When items are not independent: the draw that ties them together, and where it stands (from 1). */
  dependence?: { reason: string; line: number; column: number };
  /** Null: continuous, or too many to count. */
  types: number | null;
  /** True when equal types may have been counted more than once. */
  typesIsBound?: boolean;
}

export interface Buyer extends BuyerFacts {
  name: string;
  valuation: Expression;
}

export interface NamedPrices {
  name: string;
  /** By item index. */
  prices: number[];
}

export type Method = 'auto' | 'exact' | 'sample';

/** Only what the file's `settings` blocks state; flags and defaults fill in the rest. */
export interface Settings {
  seed?: number;
  samples?: number;
  method?: Method;
  allowComplements?: boolean;
  epsilon?: number;
  zeta?: number;
}

/** Plain data, with at least one item and one buyer. Buyers stand in order of arrival. */
export interface Market {
  items: string[];
  buyers: Buyer[];
  prices: NamedPrices[];
  settings: Settings;
}

/** A `prices` block may not take one of these names. The list never grows, or a file that opens today would not. */
export const RESERVED_PRICING_NAMES = ['log-log', 'balanced', 'safest', 'tuned', 'complete-information'] as const;

export type ByItem = Record<string, number>;

/** `fromEntries` defines own keys, so an item called `__proto__` is kept. */
export function byItem(items: readonly string[], values: ArrayLike<number>): ByItem {
  return Object.fromEntries(items.map((item, index) => [item, values[index]]));
}

export function provedSubadditive(market: Market): boolean {
  return market.buyers.every(buyer => buyer.subadditive === 'proved');
}
