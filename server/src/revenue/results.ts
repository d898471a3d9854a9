import { exactly, type Figure, tidy } from '../numerics/figure';
import type { ByItem } from '../market/market';

export const MECHANISMS = ['median-aspe', 'tuned-aspe', 'rspm', 'item-prices', 'bundle'] as const;
export type MechanismName = (typeof MECHANISMS)[number];

/** What `buyer` must pay to enter when exactly the items `available` are left. */
export interface EntryFee {
  buyer: string;
  available: string[];
  fee: number;
  /** The fee is set so high that the buyer stays out, which keeps the items for later buyers. */
  prohibitive?: true;
}

/** `opening` while nothing has been sold; after that, `base` plus `perItem` for each item left (0 if not named). */
export interface LinearFee {
  opening: number;
  base: number;
  perItem: ByItem;
}

/** How to work out a fee where the sets are too many to list. `description` says the same in a sentence. */
export type FeeRule = { description: string } & (
  | { kind: 'linear'; buyers: Record<string, LinearFee> }
  /**
   * The median of the buyer's surplus on what is left, ignoring each item that it values above the price plus its
   * `tau`. The median is over `draws` fresh draws of the buyer, or over its whole distribution when that is null.
   */
  | { kind: 'median'; tau: Record<string, number>; draws: number | null }
);

export interface Earnings {
  revenue: Figure;
  welfare: Figure;
}

export function exactEarnings({ revenue, welfare }: Record<keyof Earnings, number>): Earnings {
  return { revenue: exactly(tidy(revenue, 11)), welfare: exactly(tidy(welfare, 11)) };
}

/** Buyers come in the declared order. The figures are those of the mechanism exactly as it is given here. */
export interface MechanismResult extends Earnings {
  name: MechanismName;
  /** The two ASPEs and `item-prices`. */
  prices?: ByItem;
  /** An ASPE has either `entryFees`, for every set that a buyer can find, or a `feeRule`. */
  entryFees?: EntryFee[];
  feeRule?: FeeRule;
  /** `rspm`, by buyer and then item; null where the item is not offered. A buyer takes at most one item. */
  personalPrices?: Record<string, Record<string, number | null>>;
  /** `bundle`, by buyer: the price of all items as one lot. */
  bundlePrices?: Record<string, number>;
}

export const BENCHMARKS = ['vcg', 'item-myerson', 'bundle-myerson'] as const;
export type BenchmarkName = (typeof BENCHMARKS)[number];

/** An auction that people compare with. It posts no prices, and is never `best`. */
export interface BenchmarkResult extends Earnings {
  name: BenchmarkName;
}

/** For `price`, the buyer gets each bundle with its probability, and nothing with the probability that is left. */
export interface MenuOption {
  price: number;
  lottery: { bundle: string[]; probability: number }[];
}

export interface Core {
  value: number;
  q: number;
  beta: Record<string, ByItem>;
  c: Record<string, number>;
  tau: Record<string, number>;
  prices: ByItem;
  /** F(q) − F(q²), which is at least `value` / α for subadditive buyers. */
  gap: number;
  /** Whose allocation rule it is the core of: the optimal mechanism, the ex-ante relaxation, or the welfare optimum. */
  allocation: 'optimal' | 'ex-ante' | 'efficient';
  /** False when these numbers belong to a discretised market, and only approximate the real one's. */
  exact: boolean;
}

export interface RevenueResult {
  schema: 1;
  items: string[];
  /** In order of arrival. */
  buyers: string[];
  /** Rev, or with `bound: "upper"` a bound on it: a share of it then reads "at least". It can be 0. */
  optimum: Figure;
  /** What `optimum` is: Rev itself, the ex-ante relaxation, E OPT, a relaxation of Rev's program, or virtual welfare. */
  optimumSource: 'optimal' | 'ex-ante' | 'welfare' | 'relaxation' | 'virtual-values';
  /** The mechanism or benchmark that earns most. Rev lies between its revenue and `optimum`. */
  bestKnown: { name: MechanismName | BenchmarkName; revenue: Figure };
  /** What the optimal mechanism offers, by rising price. Null unless there is one buyer, with finite types and an exact Rev. */
  optimalMenu: MenuOption[] | null;
  /** The better of the best RSPM and the best ASPE earns Rev / `factor`. When null, the notes say why. */
  theorem: { factor: number; alpha: number } | null;
  /** The mechanism that earns most; on a tie, the simplest. Always one of `mechanisms`. */
  best: MechanismName;
  core: Core | null;
  /** In the order of `MECHANISMS`. One that cannot be built at this size is left out, with a note. */
  mechanisms: MechanismResult[];
  /** In the order of `BENCHMARKS`, where they apply. */
  benchmarks: BenchmarkResult[];
  /** The level of every interval: 0.95 unless zeta was given. */
  confidence: number;
  notes: string[];
}
