import type { Diagnostic } from '../language/diagnostic';
import type { Figure } from '../numerics/figure';
import type { RevenueResult } from '../revenue/results';
import type { WelfareResult } from '../welfare/results';

/** One point of a family. */
export interface Place {
  /** Each parameter's value, by name. */
  at: Record<string, number>;
  /** The same as `--set` or a file must spell them, which keeps `1/3` exact. */
  set: Record<string, string>;
}

export interface SweepPoint extends Place {
  welfare?: WelfareResult;
  revenue?: RevenueResult;
  /** The market's errors and warnings at this point, if any. With an error there are no results. */
  diagnostics?: Diagnostic[];
  /** Why a computation gave no result. */
  failure?: string;
}

/** What a chart needs of a parameter before the points arrive. */
export interface SweepAxis {
  name: string;
  /** Ascending. Where the range depends on the other parameter, these are all the values that it ever takes. */
  values: number[];
  /** `list` for values given one by one. An interval's are spaced by `difference` or by `ratio`. */
  spacing: 'list' | 'difference' | 'ratio';
}

export interface SweepResult {
  schema: 1;
  /** One or two names. */
  parameters: string[];
  /** In the same order. */
  axes: SweepAxis[];
  /** How many points there will be. A partial result has only those that are finished. */
  planned: number;
  /** Ascending in the first parameter, and then in the second. */
  points: SweepPoint[];
  notes: string[];
}

export const RATIOS = ['online', 'ceiling', 'worst-case', 'welfare', 'floor', 'revenue'] as const;
export type RatioName = (typeof RATIOS)[number];

export interface HardestResult extends Place {
  schema: 1;
  /** Which ratio it is, and of which pricing. The pricing is null where the ratio needs none. */
  of: RatioName;
  pricing: string | null;
  ratio: Figure;
  /** How many points were tried, and whether those are all that there are. */
  tried: number;
  exhaustive: boolean;
  /** The level of an interval: 0.95 unless zeta was given. */
  confidence: number;
  notes: string[];
}

export interface SweepRequest {
  /** One or two of `NAME` or `NAME=VALUES`. By default, the first parameter that is not `set`. */
  over?: string | string[];
  /** How many values an interval gets. */
  points?: number;
  /** Compute `revenue` as well as `welfare`. */
  revenue?: boolean;
  /** As for `welfare`. */
  pricing?: string | string[];
}

export interface HardestRequest {
  ratio: RatioName;
  /** For `worst-case`, `welfare` and `floor`; by default `log-log`. */
  pricing?: string;
}

export const DEFAULT_POINTS = 21;
/** In one sweep. Every point's record is kept. */
export const MOST_POINTS = 2500;
