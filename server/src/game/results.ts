import { exactly, type Figure } from '../numerics/figure';
import type { ByItem } from '../market/market';

/** The game tabulates every bundle of the items that add value to the buyer. */
export const MOST_GAME_ITEMS = 16;

/** The market's game tabulates every bundle for every type. Identical buyers' types count once. */
export const MARKET_GAME_LIMITS = { items: 10, types: 10_000 };

/** One bundle of a mixed strategy. Strategies list their likeliest bundles first, and may list thousands. */
export interface Play {
  bundle: string[];
  probability: number;
}

/** An equilibrium, checked against every bundle of both players. */
export interface Equilibrium {
  g: number;
  /** The prices of Lemma 3.1. An item that adds no value costs 0. */
  prices: ByItem;
  /** The buyer's strategy: the bundle S that it tries to buy. */
  lambda: Play[];
  /** The adversary's strategy: the set T that is already gone. */
  mu: Play[];
  /** The T with the least p(T) + E[v(S∖T) − p(S)], which is the lemma's left side, and that value: at least g. */
  worstCase: { gone: string[]; value: number };
}

/** Where g was only bounded it is null, and the strategies and prices are those that prove `bounds`. */
export interface GamePoint extends Omit<Equilibrium, 'g'> {
  q: number;
  g: number | null;
  /** Proved. Both are g, unless that is null. */
  bounds: { low: number; high: number };
  f: number;
  /** f(q²). */
  fSquared: number;
}

/** g, or a lower bound on it. */
export function gFigure({ g, bounds }: Pick<GamePoint, 'g' | 'bounds'>): Figure {
  return g === null ? { ...exactly(bounds.low), bound: 'lower' } : exactly(g);
}

export function bestPoint<Point extends Pick<GamePoint, 'bounds'>>({ points }: { points: Point[] }): Point {
  return points.reduce((best, point) => (point.bounds.low > best.bounds.low ? point : best));
}

/** What a separate q for each item adds. */
export interface UnequalResult extends Equilibrium {
  /** The best found by a local search, so `g` is a lower bound on the best there is. */
  q: ByItem;
  /** The best equal q found in (0, 1). No equal q gives more than `upper`. */
  equal: { q: number; g: number; upper: number };
  /** g − equal.g, never negative. */
  gain: number;
  /** The part of the gain that is proved: g − equal.upper, or 0. */
  provedGain: number;
}

export interface GameResult {
  schema: 1;
  buyer: string;
  items: string[];
  /** v(U). */
  value: number;
  /** Lemma 3.1 promises value / alpha at the ladder's best q. Null unless subadditivity is proved. */
  alpha: number | null;
  points: GamePoint[];
  /** Null unless it was asked for. */
  unequal: UnequalResult | null;
  notes: string[];
}

export interface GameRequest {
  buyer: string;
  /** Each from 1e-12 to 1. By default the ladder q_0..q_ℓ. */
  qs?: number[];
  unequal?: boolean;
}

/** What one type of a buyer goes for. */
export interface TypeLottery {
  /** From 1, in the order in which the buyer's draws list their outcomes. */
  index: number;
  probability: number;
  /** What this type would pay for all the items, and for each alone. */
  value: number;
  itemValues: ByItem;
  /** Given the type. */
  lambda: Play[];
}

/** Identical buyers, each of whom plays these lotteries. */
export interface BuyerLotteries {
  buyers: string[];
  types: TypeLottery[];
}

/** The prices and lotteries are those of Lemma 3.3, and `worstCase` sums over all buyers. */
export interface MarketGamePoint extends Omit<GamePoint, 'lambda' | 'f' | 'fSquared'> {
  /** E f(q), E f(q²) and their difference. Null when a note says why. */
  f: Figure | null;
  fSquared: Figure | null;
  drop: Figure | null;
  lotteries: BuyerLotteries[];
}

export interface MarketGameResult {
  schema: 1;
  items: string[];
  buyers: string[];
  /** Lemma 3.3 promises E OPT / alpha at the ladder's best q. Null unless every buyer is proved subadditive. */
  alpha: number | null;
  points: MarketGamePoint[];
  /** Of the intervals, where E f is sampled. g never is. */
  confidence: number;
  notes: string[];
}
