// A sample's variance says nothing of outcomes that it did not meet. These intervals leave room for them, from what is
// known of the buyers' distributions.

import type { Node } from '../market/expression';
import type { Options } from '../market/options';
import { sizeOf } from '../market/outcomes';
import { fewHits, missableValue } from '../market/rare-events';
import { isWellSampled } from '../market/rarity';
import { confidenceOf } from '../market/run';
import { levelOf } from '../market/tail-probe';
import { topValue } from '../market/valuations/tables';
import type { Moments } from '../numerics/estimate';
import { type Estimate, exactly, type Figure, marginOf, widened } from '../numerics/figure';
import { getOrCompute, memoise } from '../numerics/memo';
import { randomStream } from '../numerics/random';
import type { TypeSpace } from './type-space';

/** One of the measurements of an expectation. */
export interface Measurement {
  at: number;
  /** How far it can move for each unit by which a buyer's v(M) moves. By default 1. */
  sensitivity?: number;
  /** Given when it cannot pass the values of one cohort. */
  cohort?: number;
  /** Room that the caller knows to be needed. */
  below?: number;
  above?: number;
}

const MOST_DRAWS = 2000;
/** For all cohorts together, in nodes of their expressions. */
const DRAWN_NODES = 2e5;
/** A sample that spans less than this share of its mean is nearly constant. */
const NARROW = 1 / 50;
/** Fewer than this can all miss a common outcome, however much they differ. */
const FEW_SAMPLES = 8;

/** By cohort: values of v(M) in descending order, listed where the types are few and otherwise drawn. */
const wholeValuesOf = memoise((space: TypeSpace): { value: number; weight: number }[][] =>
  space.cohorts.map(({ buyer }, cohort) => {
    const draws = Math.ceil(Math.min(MOST_DRAWS, DRAWN_NODES / space.cohorts.length / sizeOf(buyer.valuation)));
    const random = randomStream(0, 'whole values', cohort);
    const types = space.fewTypesOf(cohort) ?? space.drawTypes(cohort, draws, random);
    return types
      .map(({ valuation, probability }) => ({ value: topValue(valuation), weight: probability }))
      .sort((a, b) => b.value - a.value);
  }),
);

/** The mirror image of `missableValue`: the mean of the falls in v(M) that are too rare for the sample to show. */
function missableFall(space: TypeSpace, samples: number, confidence: number): number {
  const falls = wholeValuesOf(space).flatMap((values, cohort) => {
    const median = levelOf(values, 1 / 2) ?? 0;
    const buyers = space.cohorts[cohort].members.length;
    return values.flatMap(({ value, weight }) =>
      value < median ? { value: median - value, weight: buyers * weight } : [],
    );
  });
  falls.sort((a, b) => b.value - a.value);
  const shown = levelOf(falls, fewHits(confidence) / samples) ?? 0;
  return falls.reduce((total, { value, weight }) => total + weight * Math.max(0, value - shown), 0);
}

interface Tails {
  fall: number;
  rise: number;
  /** The highest v(M) that is known. */
  top: number;
}

const knownTails = memoise<TypeSpace, Map<string, Tails>>(() => new Map());

function tailsOf(space: TypeSpace, count: number, confidence: number): Tails {
  // The search for rare values is costly, so sample sizes with the same first digit share one.
  const unit = 10 ** Math.floor(Math.log10(count));
  const samples = unit * Math.floor(count / unit);
  return getOrCompute(knownTails(space), `${samples} ${confidence}`, () => ({
    fall: missableFall(space, samples, confidence),
    rise: missableValue(space.cohorts, samples, confidence),
    top: wholeValuesOf(space).reduce((most, [highest]) => Math.max(most, highest.value), 0),
  }));
}

/** The figures of one sample. */
export class Intervals {
  readonly confidence: number;
  /** The greatest chance that an outcome can have and still be absent from the sample. */
  readonly unseenChance: number;
  private readonly isListed: boolean;
  readonly isRandom: boolean;

  constructor(
    private readonly space: TypeSpace,
    readonly moments: Moments,
    private readonly options: Options,
  ) {
    this.confidence = confidenceOf(options);
    this.unseenChance = Math.min(1, Math.log(2 / (1 - this.confidence)) / moments.count);
    this.isListed = space.plan(options).exact;
    this.isRandom = !space.knownProfile();
  }

  get tails(): Tails {
    return tailsOf(this.space, this.moments.count, this.confidence);
  }

  /** For an expectation that follows the plan, and so is exact when that lists the profiles. */
  figure(measurement: Measurement): Figure {
    return this.isListed ? exactly(this.moments.mean(measurement.at)) : this.estimate(measurement);
  }

  estimate(measurement: Measurement, withTails = true): Estimate {
    const { moments } = this;
    const { at, sensitivity = 1, cohort, below = 0, above = 0 } = measurement;
    const figure = moments.figure(at, this.confidence);
    if (!this.isRandom) return widened(figure, below, above);
    const { fall, rise, top } = cohort === undefined ? this.tails : this.tailsOfCohort(cohort);
    // Where the samples nearly agree, an outcome that none of them met may still differ by a buyer's whole value.
    const size = Math.min(figure.value, top);
    const span = moments.count < FEW_SAMPLES ? 0 : moments.highest[at] - moments.lowest[at];
    const unseen = this.unseenChance * (span > 0 ? Math.max(0, 1 - span / (NARROW * size)) : 1);
    const share = withTails ? sensitivity : 0;
    return widened(
      figure,
      Math.max(below, unseen * size, share * fall),
      Math.max(above, unseen * Math.max(size, sensitivity * top), share * rise),
    );
  }

  private tailsOfCohort(cohort: number): Tails {
    const { space, tails } = this;
    const { buyer, members } = space.cohorts[cohort];
    const isShown = isWellSampled(buyer.valuation as Node, members.length * this.moments.count);
    return { fall: tails.fall, rise: isShown ? 0 : tails.rise, top: wholeValuesOf(space)[cohort][0].value };
  }

  /** By what factor the widest of these intervals must shrink, if a margin of `allowed` is to hold it. */
  excess(measurements: Measurement[], allowed: number): number {
    if (!(allowed > 0)) return 0;
    // A heavy tail's room shrinks so slowly that an epsilon might never be reached.
    const withTails = this.options.epsilon === undefined;
    return measurements.reduce((most, measurement) => {
      const half = this.moments.halfWidth(measurement.at, this.confidence) / allowed;
      const room = Math.max(0, marginOf(this.estimate(measurement, withTails)) / allowed - half);
      // With x² times the samples, Student's half-width shrinks by x and the room by x². This solves for x.
      return Math.max(most, (half + Math.sqrt(half * half + 4 * room)) / 2);
    }, 0);
  }
}

/** The margin that a sampled figure may have, given a low guess at the optimum. */
export type Tolerance = (roughOptimum: number) => number;
