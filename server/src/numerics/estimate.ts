import jStat from 'jstat';
import { Failure } from './failure';
import { type Estimate, type Figure, widened } from './figure';

export const CONFIDENCE = 0.95;

/** The form in which moments cross between threads. */
export interface MomentData {
  count: number;
  weight: number;
  means: Float64Array;
  squares: Float64Array;
  lowest: Float64Array;
  highest: Float64Array;
}

/** Steps from the heavier side, so that a rare outcome is not lost to cancellation and equal values stay equal. */
function blend(a: number, shareOfA: number, b: number, shareOfB: number): number {
  return shareOfA >= shareOfB ? a + (b - a) * shareOfB : b + (a - b) * shareOfA;
}

/** Running means and variances of several non-negative quantities, by Welford's method, in constant memory. */
export class Moments implements MomentData {
  count = 0;
  weight = 0;
  readonly means: Float64Array;
  readonly squares: Float64Array;
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  /** For a sample in stratified blocks, which are independent as its members are not: the moments of their means. */
  blocks?: Moments;

  constructor(size: number) {
    this.means = new Float64Array(size);
    this.squares = new Float64Array(size);
    this.lowest = new Float64Array(size).fill(Infinity);
    this.highest = new Float64Array(size);
  }

  add(values: ArrayLike<number>, weight = 1): void {
    if (weight === 0) return;
    const { means, squares, lowest, highest, weight: before } = this;
    this.count++;
    const [kept, share] = [before / (this.weight += weight), weight / this.weight];
    for (let k = 0; k < means.length; k++) {
      const step = values[k] - means[k];
      means[k] = blend(means[k], kept, values[k], share);
      squares[k] += step * step * before * share;
      if (values[k] < lowest[k]) lowest[k] = values[k];
      if (values[k] > highest[k]) highest[k] = values[k];
    }
  }

  merge(other: MomentData): void {
    if (other.weight === 0) return;
    const { means, squares, lowest, highest, weight: before } = this;
    this.count += other.count;
    const [kept, share] = [before / (this.weight += other.weight), other.weight / this.weight];
    for (let k = 0; k < means.length; k++) {
      const step = other.means[k] - means[k];
      means[k] = blend(means[k], kept, other.means[k], share);
      squares[k] += other.squares[k] + step * step * before * share;
      lowest[k] = Math.min(lowest[k], other.lowest[k]);
      highest[k] = Math.max(highest[k], other.highest[k]);
    }
  }

  mean(k: number): number {
    return this.means[k];
  }

  /** The mean squared distance from the mean. */
  variance(k: number): number {
    return Math.max(0, this.squares[k] / this.weight);
  }

  /** True when one sample holds so much of the variance that others like it have probably been missed. */
  isDominatedByOutlier(k: number): boolean {
    const lead = this.highest[k] - this.means[k];
    return lead > this.means[k] && lead * lead > (0.2 + 15 / this.count) * this.squares[k];
  }

  /** How many independent observations the standard errors rest on. */
  get observations(): number {
    return (this.blocks ?? this).count;
  }

  standardError(k: number): number {
    const independent = Math.sqrt(this.variance(k) / (this.count - 1));
    if (!this.blocks) return independent;
    // Sampling stops when the blocks agree, so they agree a little too well. They can also agree by chance, when a type
    // only now and then gets one more member than usual.
    const { count } = this.blocks;
    return Math.max(this.blocks.standardError(k) * (1 + 1 / count), independent * Math.sqrt(count / this.count));
  }

  halfWidth(k: number, confidence = CONFIDENCE): number {
    return criticalValue(confidence, this.observations) * this.standardError(k);
  }

  /**
   * The estimate from unweighted samples, with Student's interval. That falls short on the side of a long tail, so it is
   * widened there by what two more such extremes would add.
   */
  figure(k: number, confidence = CONFIDENCE): Estimate {
    const { count: samples, lowest, highest } = this;
    const value = this.means[k];
    const half = this.halfWidth(k, confidence);
    const skew = (2 * (highest[k] - value - (value - lowest[k]))) / samples;
    return widened(
      { value, exact: false, low: value, high: value, samples },
      half + Math.max(0, -skew),
      half + Math.max(0, skew),
    );
  }
}

let lastCritical = { risk: NaN, samples: NaN, value: NaN };

export function checkConfidence(confidence: number): void {
  if (confidence < 1) return;
  const message = 'That zeta is too small: 1 − zeta rounds to 1, so no interval can be given. Choose 1e-16 or more.';
  throw new Failure('bad-request', message);
}

/** For `intervals` that must all hold together. */
export function criticalValue(confidence: number, samples: number, intervals = 1): number {
  const risk = (1 - confidence) / intervals;
  if (lastCritical.risk !== risk || lastCritical.samples !== samples) {
    // Fewer degrees of freedom only widen the interval, and jStat loses accuracy with very many.
    lastCritical = { risk, samples, value: -jStat.studentt.inv(risk / 2, Math.min(samples - 1, 1e4)) };
  }
  return lastCritical.value;
}

/** A share of samples with Wilson's interval, which stays open when every sample agreed. */
export function sampledChance(share: number, samples: number, confidence: number): Figure {
  const pull = criticalValue(confidence, samples) ** 2 / samples;
  const centre = (share + pull / 2) / (1 + pull);
  const half = Math.sqrt(pull * Math.max(0, share * (1 - share)) + (pull * pull) / 4) / (1 + pull);
  // After one to three hits Wilson's near end is too bold. Some k of n trials hit with a chance of at most (np)^k / k!.
  const nearEnd = (part: number): number => {
    const hits = Math.round(part * samples);
    return hits > 3 ? 1 : hits && (([1, 1, 2, 6][hits] * (1 - confidence)) / 2) ** (1 / hits) / samples;
  };
  const low = Math.max(0, Math.min(share, centre - half, nearEnd(share)));
  const high = Math.min(1, Math.max(share, centre + half, 1 - nearEnd(1 - share)));
  return { value: share, exact: false, low, high, samples };
}

const STAKES = [0.95, 0.75, 0.5, 0.25, 0.1, 0.04, 0.015, 0.005].map(stake => ({
  stake,
  penalty: -Math.log1p(-stake) - stake,
}));

/**
 * A lower bound on the mean of any non-negative quantity that fails with probability at most `risk`,
 * with no appeal to normality. If the mean were μ, the product of 1 + stake·(x/μ − 1) over the samples would
 * have expectation 1, so Markov's inequality rules out each μ that makes it large. Fan's inequality bounds the
 * product by the sample's mean and `variance`, which leaves a quadratic; the risk is shared among the stakes.
 */
export function lowerConfidenceBound(mean: number, variance: number, samples: number, risk: number): number {
  if (!(mean > 0)) return 0;
  const evidence = Math.log(STAKES.length / risk) / samples;
  const variation = variance / mean / mean;
  let loss = 1;
  for (const { stake, penalty } of STAKES) {
    const linear = stake + 2 * evidence;
    const constant = penalty * variation + evidence;
    const discriminant = linear * linear - 4 * (stake + penalty + evidence) * constant;
    if (discriminant >= 0) loss = Math.min(loss, (2 * constant) / (linear + Math.sqrt(discriminant)));
  }
  return mean * (1 - loss);
}
