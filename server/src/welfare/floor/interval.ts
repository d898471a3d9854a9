// The confidence interval of a sum of minima.

import { criticalValue, lowerConfidenceBound, type Moments } from '../../numerics/estimate';
import type { Estimate } from '../../numerics/figure';

/**
 * One of the minima that add up to the floor: over the states of a counted block, or over selling a class of a rule or
 * not. `known` is the part that needs no samples. It starts with all sold and ends with none.
 */
export interface Term {
  known: Float64Array;
  copies: number;
}

/** Any stake is valid that is fixed before the sample. This one makes the two parts of `jointLoss` about equal. */
export function stakeFor(rootMeanSquare: number, samples: number, confidence: number): number {
  return Math.sqrt((2 * Math.log(4 / (1 - confidence))) / samples) / rootMeanSquare;
}

/** The last measurement of a sample with a stake, from the total of its sampled parts when nothing is sold. */
export function lossAt(total: number, stake: number): number {
  return Math.max(0, total - Math.log1p(stake * total) / stake);
}

/**
 * How far the sample mean of X, the sampled part at the true minimiser, may pass its expectation μ. For the stake λ,
 * E[1 + λX] ≤ exp(λμ), so by Markov's inequality μ ≥ mean(ln(1 + λX))/λ − ln(1/risk)/(λn). The last measurement is
 * x − ln(1 + λx)/λ with nothing sold, where it is greatest.
 */
function jointLoss(moments: Moments, stake: number, risk: number, count: number): number {
  return moments.mean(moments.means.length - 1) + Math.log(1 / risk) / (stake * count);
}

/**
 * The least of a term's lower bounds is no more than the bound at its true minimiser, so the risk is shared among the
 * terms but not among the states. The upper end must hold at whichever state the sample favours.
 * A greater `count` than the sample's foresees the low end that so many would give.
 */
export function estimateOf(
  terms: Term[],
  moments: Moments,
  confidence: number,
  stake?: number,
  count = moments.count,
): Estimate {
  const risk = (1 - confidence) / (stake ? 4 : 2);
  const critical = criticalValue(confidence, count, moments.means.length);
  const sum = { value: 0, low: 0, high: 0 };
  let offset = 0;
  for (const { known, copies } of terms) {
    let [value, low, high] = [Infinity, Infinity, Infinity];
    known.forEach((part, state) => {
      const at = offset + state;
      const mean = moments.mean(at);
      value = Math.min(value, part + mean);
      high = Math.min(high, part + mean + critical * moments.standardError(at));
      if (part < low)
        low = Math.min(low, part + lowerConfidenceBound(mean, moments.variance(at), count, risk / terms.length));
    });
    offset += known.length;
    sum.value += copies * value;
    sum.low += copies * low;
    sum.high += copies * high;
  }
  if (stake) sum.low = Math.max(sum.low, sum.value - jointLoss(moments, stake, risk, count));
  return { value: sum.value, exact: false, low: sum.low, high: sum.high, samples: count };
}
