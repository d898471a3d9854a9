import { type ByItem, RESERVED_PRICING_NAMES } from '../market/market';
import type { Figure } from '../numerics/figure';

/** The computed pricings. A new name is added here alone: reserving it would break the files that use it. */
export const PRICING_NAMES = [...RESERVED_PRICING_NAMES, 'robust'] as const;
export type PricingName = (typeof PRICING_NAMES)[number];

export interface Rung {
  q: number;
  f: Figure;
}

export interface Theorem {
  alpha: number;
  q: number;
  certificate: Figure;
  ladder: Rung[];
  /**
   * What the prices as printed are sure to earn: the certificate when it is exact. After sampling, a lower
   * confidence bound on it, less one on the loss from the prices' own error, and then `bound` is "lower".
   */
  guarantee: Figure;
}

export interface PricesResult {
  schema: 1;
  items: string[];
  prices: ByItem;
  /** False when the prices are means over samples; `priceErrors` then holds each interval's half-width. */
  pricesExact: boolean;
  priceErrors?: ByItem;
  theorem: Theorem | null;
  /** The level of every interval: 0.95 unless zeta was given. */
  confidence: number;
  /** Only when epsilon was given: the samples that the paper's bound asks for; null for unbounded values. */
  hoeffdingSamples?: number | null;
  notes: string[];
}

/** The set that makes an exact floor: `revenue` and the `utilities`, by buyer, add up to it. */
export interface FloorWitness {
  sold: string[];
  revenue: number;
  utilities: Record<string, number>;
}

/** The strongest promise for some prices. `value` is safe to quote. */
export type Guarantee = Figure & { source: 'worst-case' | 'floor' | 'certificate' };

export interface Pricing {
  name: string;
  prices: ByItem;
  /** False when the prices were worked out from samples. The figures are for the prices as given either way. */
  pricesExact: boolean;
  /** Half-widths of the intervals, when the prices are means over samples. */
  priceErrors?: ByItem;
  /** When sampled, only `low` may be quoted as a guarantee. */
  floor: Figure | null;
  /** Null unless the floor is exact and no mere bound. */
  floorWitness: FloorWitness | null;
  /** Against an adversary who picks the order as the sale goes on, and breaks every tie. */
  worstCase: Figure | null;
  /** The buyer whom that adversary sends first; null unless the worst case is known exactly. */
  firstInWorstCase: string | null;
  guarantee: Guarantee | null;
  welfare: Figure;
  revenue: Figure;
  /** Welfare when every order of arrival is equally likely. */
  randomOrder: Figure | null;
  /** `welfare.bound` is "upper" when the orders were searched, not exhausted. */
  worstOrder: { order: string[]; welfare: Figure } | null;
  /** Each item's chance of being sold, and each buyer's expected utility, in the declared order. */
  sold: Record<string, Figure>;
  utilities: Record<string, Figure>;
}

/** The figures of one set of prices, computed apart from the others. */
export interface EvaluationResult {
  pricing: Pricing;
  notes: string[];
}

/** One buyer's turn in an example sale. */
export interface SaleStep {
  buyer: string;
  available: string[];
  bought: string[];
  value: number;
  payment: number;
}

export interface WelfareResult {
  schema: 1;
  items: string[];
  buyers: string[];
  optimum: Figure;
  onlineOptimum: Figure | null;
  /** The highest worst case of any item prices, with `bound` "upper" unless proved. Null unless `robust` is computed. */
  ceiling: Figure | null;
  theorem: Theorem | null;
  pricings: Pricing[];
  /** One seeded draw of the buyers, facing the first pricing. */
  exampleSale: { pricing: string; steps: SaleStep[] };
  /** Only in a partial result: the first step that is still to come. Until it is absent, `optimum` is a loose bound. */
  pending?: 'prices' | 'optimum';
  /** The level of every interval: 0.95 unless zeta was given. */
  confidence: number;
  /** Only when epsilon was given: the samples that the paper's bound asks for; null for unbounded values. */
  hoeffdingSamples?: number | null;
  notes: string[];
}

/** Any but the optimum may be left out. */
export type SomeFigures = Pick<WelfareResult, 'optimum'> &
  Partial<Pick<WelfareResult, 'onlineOptimum' | 'ceiling'>> & {
    pricings: Partial<Pick<Pricing, 'name' | 'worstCase' | 'welfare' | 'floor'>>[];
  };

export type FigureName = 'online' | 'ceiling' | 'worst-case' | 'welfare' | 'floor';
