// Section 4 of Dütting, Kesselheim and Lucier. f^v(q) is the configuration LP of the profile v with every item's
// capacity cut to q, and y^v is its dual on the items.
//
//   1. For each q on the ladder 1/2, 1/4, 1/16, ..., solve f^v(q), and take y^v from the LP at capacity q².
//   2. Choose the q with the greatest E[f^v(q)] − E[f^v(q²)].
//   3. Post p_j = q·E[y_j^v].
//
// By Claim 4.1 these prices earn at least that difference, the certificate, which is at least E[OPT]/α.

import { range } from '../../market/bundle';
import { ladderOf, steepestRung } from '../../market/ladder';
import type { Options } from '../../market/options';
import { confidenceOf, type Run } from '../../market/run';
import { classMeans } from '../../market/symmetry/classes';
import { greatestValue } from '../../market/value-bounds';
import { criticalValue, lowerConfidenceBound, type Moments } from '../../numerics/estimate';
import { exactly, type Figure, lowerLimit } from '../../numerics/figure';
import { average, type Averaged } from '../../sale/average';
import { expectation } from '../../sale/expectation';
import { Intervals, type Measurement } from '../../sale/intervals';
import type { TypeSpace } from '../../sale/type-space';
import { solveRungs } from '../../solve/configuration';
import { expectedHighestValues, type MeanPrices, meanPrices } from '../item-means';
import type { CertifiedAt } from '../guarantee';
import { toleranceOf } from '../optimum';
import type { Theorem } from '../results';

export interface LogLog extends MeanPrices {
  /** Holds only for subadditive buyers. */
  theorem: Theorem;
  certified: CertifiedAt;
  /** The prices that every q would give. */
  rungPrices: Float64Array[];
  /** One sample outweighs the others, so the intervals are in doubt. */
  dominatedByOutlier?: boolean;
}

interface Ladder {
  /** q_0, q_1, ..., each the square of the one before. The last serves only as a q². */
  rungs: number[];
  /** Interchangeable items, which share one price. */
  classes: number[][];
}

/** Where the measurements for q = `rungs[k]` stand. `price` is that of the first class, and the others follow. */
function fieldsOf({ rungs, classes }: Ladder, k: number): Record<'f' | 'drop' | 'price', number> {
  return { f: k, drop: rungs.length + k, price: 2 * rungs.length - 1 + k * classes.length };
}

/** Step 1, for one profile v. The expectation of `price` is p_j = q·E[y_j^v]. */
export const LADDER = expectation('ladder', (space, ladder: Ladder) => ({ groups }) => {
  const { rungs, classes } = ladder;
  const solved = solveRungs(groups, space.itemCount, rungs);
  const measured = new Float64Array(fieldsOf(ladder, rungs.length - 1).price);
  rungs.forEach((q, k) => {
    const { f, drop, price } = fieldsOf(ladder, k);
    const [atQ, atQSquared] = [solved[k], solved.at(k + 1)];
    measured[f] = atQ.value;
    if (!atQSquared) return;
    const y = atQSquared.itemDuals;
    measured[drop] = Math.max(0, atQ.value - atQSquared.value);
    measured.set(classMeans(classes, y, q), price);
  });
  return measured;
});

/** The guarantee's bound on the certificate is weak on fewer. */
const FEWEST_INDEPENDENT = 200;

async function solveLadder(space: TypeSpace, run: Run): Promise<LogLog> {
  const { options } = run;
  const { rungs, alpha } = ladderOf(space.itemCount);
  const { exact, steps } = space.plan(options);
  const ladder = { rungs, classes: space.itemClasses() };
  // A buyer's share of the items is at most q·m, and so is the share of its value that f(q) holds.
  const valueAt = (k: number, field: 'f' | 'drop'): Measurement => ({
    at: fieldsOf(ladder, k)[field],
    sensitivity: Math.min(1, rungs[k] * space.itemCount),
  });
  const watched = rungs
    .slice(0, -1)
    .flatMap((q, k) => [
      valueAt(k, 'f'),
      valueAt(k, 'drop'),
      ...ladder.classes.map((_, position) => ({ at: fieldsOf(ladder, k).price + position, sensitivity: q })),
    ]);
  // The optimum comes later. One more step up the ladder, as high as the last, is a cautious guess at it.
  const nearOptimum = (sofar: Moments): number => sofar.mean(valueAt(0, 'f').at) + sofar.mean(valueAt(0, 'drop').at);
  const tolerance = exact ? undefined : await toleranceOf(space, run);
  const expected = await average(space, run, {
    task: LADDER,
    question: ladder,
    stage: 'Solving the ladder',
    set: exact ? undefined : 'choosing',
    steps,
    countsWork: true,
    independent: FEWEST_INDEPENDENT,
    excess: tolerance && (sofar => new Intervals(space, sofar, options).excess(watched, tolerance(nearOptimum(sofar)))),
  });
  const intervals = new Intervals(space, expected, options);
  const f = rungs.map((_, k) => intervals.figure(valueAt(k, 'f')));

  // Step 2.
  const best = steepestRung(f.map(figure => figure.value));
  const certificate = intervals.figure(valueAt(best, 'drop'));

  // Step 3.
  const pricesAt = (k: number): MeanPrices => meanPrices(space, intervals, fieldsOf(ladder, k).price, rungs[k]);
  const certified: CertifiedAt = share =>
    exact ? certificate : afterSamplingLoss(expected, ladder, best, 1 - share * (1 - confidenceOf(options)));
  return {
    ...pricesAt(best),
    certified,
    dominatedByOutlier: !exact && expected.isDominatedByOutlier(fieldsOf(ladder, 0).f),
    rungPrices: range(rungs.length - 1).map(k => pricesAt(k).prices),
    theorem: {
      alpha,
      q: rungs[best],
      certificate,
      guarantee: certified(1),
      ladder: rungs.map((q, k) => ({ q, f: f[k] })),
    },
  };
}

/**
 * Sampled prices lose up to their L1 distance from the exact ones. The risk is split between the certificate
 * and that distance, and then among the rungs, because the same samples chose the rung.
 */
function afterSamplingLoss(moments: Averaged, ladder: Ladder, rung: number, confidence: number): Figure {
  const { rungs, classes } = ladder;
  const { drop, price } = fieldsOf(ladder, rung);
  const { count, observations, independent } = moments;
  const bounds = 2 * (rungs.length - 1);
  const risk = (1 - confidence) / bounds;
  const errors = classes.reduce((total, members, at) => total + members.length * moments.standardError(price + at), 0);
  const loss = criticalValue(confidence, observations, bounds * classes.length) * errors;
  const least = lowerConfidenceBound(independent.mean(drop), independent.variance(drop), independent.count, risk);
  return lowerLimit(Math.max(0, Math.min(least, moments.mean(drop)) - loss), count);
}

/** For additive buyers y_j^v is the highest value for item j and f^v(q) = q·OPT(v), so q = 1/2 is best. */
function additiveLogLog(expectedY: Float64Array): LogLog {
  const { rungs, alpha } = ladderOf(expectedY.length);
  const [q] = rungs;
  const optimum = expectedY.reduce((a, b) => a + b, 0);
  const certificate = exactly((q - q * q) * optimum);
  const ladder = rungs.map(rung => ({ q: rung, f: exactly(rung * optimum) }));
  const prices = expectedY.map(y => q * y);
  const theorem = { alpha, q, certificate, guarantee: certificate, ladder };
  return { prices, rungPrices: [prices], theorem, certified: () => certificate };
}

export function knowsLogLogPrices(space: TypeSpace, run: Run): boolean {
  return space.remembers('log-log', run);
}

export function logLogPrices(space: TypeSpace, run: Run): Promise<LogLog> {
  return space.remember('log-log', run, () => {
    const highest = expectedHighestValues(space, run.options);
    return highest ? additiveLogLog(highest) : solveLadder(space, run);
  });
}

/** Section 4 asks for ln(2m/ζ)/(2δ²) samples with δ = ε/(m + mn + 2), for values scaled so that OPT is at most 1. */
export function hoeffdingSamples(space: TypeSpace, options: Options, optimum: number): number | null {
  const { itemCount: m, cohorts, cohortOf } = space;
  const most = cohorts.reduce(
    (total, { buyer, members }) => total + members.length * greatestValue(buyer.valuation),
    0,
  );
  if (options.epsilon === undefined || !Number.isFinite(most) || optimum === 0) return null;
  const n = cohortOf.length;
  const zeta = options.zeta ?? 1 - confidenceOf(options);
  const epsilon = (options.epsilon * optimum) / most;
  const delta = epsilon / (m + m * n + 2);
  return Math.ceil(Math.log((2 * m) / zeta) / (2 * delta * delta));
}
