import type { Expected } from '../../sale/remaining-set-dp';
import type { RevenueContext } from '../context';
import type { Earnings } from '../results';

export interface BenchmarkKind {
  /** By default, to any market. */
  applies?(context: RevenueContext): boolean;
  /** Undefined where that is not cheap. */
  exact(context: RevenueContext): Expected | undefined | Promise<Expected | undefined>;
  /** Undefined, with a note, where that too costs too much. */
  sampled(context: RevenueContext): Promise<Earnings | undefined>;
}

/** Where an auction's measurements stand. */
export const [REVENUE, WELFARE] = [0, 1];
