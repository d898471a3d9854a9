import { range, subsetSums } from '../market/bundle';
import type { Type } from '../market/outcomes';
import { confidenceOf, type Run } from '../market/run';
import { isAdditive, KDemand } from '../market/valuations/k-demand';
import { tableOver } from '../market/valuations/tables';
import { ALLOWANCES, allowanceUnder } from '../numerics/budget';
import { criticalValue, lowerConfidenceBound, type Moments } from '../numerics/estimate';
import { type Estimate, exactly, type Figure, marginOf } from '../numerics/figure';
import { type Random, randomStream } from '../numerics/random';
import { average } from '../sale/average';
import { refuseInexact, sampleMean } from '../sale/expectation';
import { Intervals } from '../sale/intervals';
import type { TypeSpace } from '../sale/type-space';
import { bestWithin, surplusTable } from '../solve/choice';
import { toleranceOf } from './optimum';

export const MOST_FLOOR_ITEMS = 20;
/** What an exact floor may cost. */
export const LISTING_STEPS = 1.1 * ALLOWANCES.exactFigure;
/** Tables over all items are kept between evaluations while they hold this many entries in all. */
const KEPT_ENTRIES = 4e6;

/** Adds up the surplus of some types on every set of items. A type's `probability` is its expected number of buyers. */
export class FloorEvaluator {
  readonly steps: number;
  private readonly additive: Type[];
  private readonly others: Type[];
  private readonly tables?: Float64Array[];
  private readonly work: Float64Array;

  constructor(
    types: Type[],
    private readonly itemCount: number,
    reused = false,
  ) {
    this.additive = types.filter(type => isAdditive(type.valuation));
    this.others = types.filter(type => !isAdditive(type.valuation));
    this.steps = floorSteps(types, itemCount);
    const keep = reused && this.others.length * 2 ** itemCount <= KEPT_ENTRIES;
    this.tables = keep ? this.others.map(type => tableOver(type.valuation, range(itemCount))) : undefined;
    this.work = new Float64Array(keep ? 1 << itemCount : 0);
  }

  /** For each set left unsold, the buyers' expected surplus on it, plus the price of the rest if `withRevenue`. */
  totals(prices: Float64Array, withRevenue: boolean, progress?: (done: number) => void): Float64Array {
    const { work, tables, others } = this;
    const gains = new Array<number>(this.itemCount).fill(0);
    for (const { valuation, probability } of this.additive) {
      const { items, weights } = valuation as KDemand;
      for (let at = 0; at < items.length; at++)
        gains[items[at]] += probability * Math.max(0, weights[at] - prices[items[at]]);
    }
    const totals = subsetSums(gains);
    const costs = subsetSums(prices);
    if (withRevenue) for (let mask = 0; mask < totals.length; mask++) totals[mask] += costs[totals.length - 1 - mask];
    others.forEach(({ valuation, probability }, at) => {
      const surplus = tables ? bestWithin(tables[at], costs, work) : surplusTable(valuation, prices, this.itemCount);
      addScaled(totals, probability, surplus);
      progress?.(at / others.length);
    });
    return totals;
  }

  floor(prices: Float64Array, progress?: (done: number) => void): number {
    const totals = this.totals(prices, true, progress);
    let least = Infinity;
    for (let mask = 0; mask < totals.length; mask++) if (totals[mask] < least) least = totals[mask];
    return least;
  }
}

function addScaled(totals: Float64Array, factor: number, table: Float64Array): void {
  for (let mask = 0; mask < totals.length; mask++) totals[mask] += factor * table[mask];
}

function floorSteps(types: Type[], itemCount: number): number {
  const stepsOf = ({ valuation }: Type): number => {
    const own = valuation.items.length;
    return isAdditive(valuation) ? 20 + 2 * own : 30 + own * 2 ** own + 2 ** itemCount;
  };
  return types.reduce((steps, type) => steps + stepsOf(type), 300 + 4 * 2 ** itemCount);
}

export function forAllMembers({ cohorts }: TypeSpace, cohort: number, types: Type[]): Type[] {
  return types.map(type => ({ ...type, probability: type.probability * cohorts[cohort].members.length }));
}

export interface FloorParts {
  listed: Type[];
  /** The cohorts left to sampling. */
  sampled: number[];
}

/** Lists the cohorts that `budget` steps can pay for, cheapest first. Additive buyers need only their marginals. */
export function splitCohorts(space: TypeSpace, budget: number): FloorParts {
  const marginals = space.marginals();
  const lists = space.cohorts.map((_, cohort) => {
    const types: Type[] | undefined = marginals
      ? marginals.flatMap((byCohort, item) =>
          byCohort[cohort].map(({ value, probability }) => ({ valuation: new KDemand([item], [value]), probability })),
        )
      : space.typesOf(cohort);
    const weighted = types && forAllMembers(space, cohort, types);
    const steps = weighted ? floorSteps(weighted, space.itemCount) - floorSteps([], space.itemCount) : Infinity;
    return { cohort, weighted, steps };
  });
  let left = budget;
  const affordable = new Set(
    lists.toSorted((a, b) => a.steps - b.steps || 0).filter(({ steps }) => (left -= steps) >= 0),
  );
  return {
    listed: [...affordable].flatMap(list => list.weighted ?? []),
    sampled: lists.filter(list => !affordable.has(list)).map(list => list.cohort),
  };
}

/** One draw for each sampled cohort, standing for `share` of its members. */
export function drawCohorts(space: TypeSpace, cohorts: number[], random: Random, share = 1): Type[] {
  return cohorts.map(cohort => ({
    valuation: space.draw(cohort, random),
    probability: share * space.cohorts[cohort].members.length,
  }));
}

/** The surplus of the sampled cohorts on every set of items. */
export const FLOOR = sampleMean('floor', (space, { prices, cohorts }: { prices: Float64Array; cohorts: number[] }) => {
  return random => new FloorEvaluator(drawCohorts(space, cohorts, random), space.itemCount).totals(prices, false);
});

const FEWEST_FLOOR_SAMPLES = 40;

/** The welfare that the prices are sure of in any order. At most `MOST_FLOOR_ITEMS` items. `earned` is their welfare. */
export async function floorOf(space: TypeSpace, run: Run, prices: Float64Array, earned: number): Promise<Figure> {
  const { options } = run;
  const { listed, sampled } = splitCohorts(space, Math.max(allowanceUnder(options), LISTING_STEPS));
  const evaluator = new FloorEvaluator(listed, space.itemCount);
  const stage = 'Computing the floor';
  const progress = (done: number): void => run.progress(stage, done);
  if (sampled.length === 0) return exactly(evaluator.floor(prices, progress));
  if (options.method === 'exact') {
    const why = `${space.cohorts[sampled[0]].buyer.name} has too many types for ${space.itemCount} items`;
    throw refuseInexact('The floor', why);
  }

  const known = evaluator.totals(prices, true, progress);
  const tolerance = await toleranceOf(space, run);
  const set = 'floor judging';
  const { steps } = new FloorEvaluator(drawCohorts(space, sampled, randomStream(options.seed, set)), space.itemCount);
  const affordable = Math.max(FEWEST_FLOOR_SAMPLES, Math.floor(ALLOWANCES.exactFigure / 2 / steps));
  const estimate = (moments: Moments, withTails = true): Estimate => {
    const floor = sampledFloor(known, moments, confidenceOf(options));
    // The low end holds for any values, but the high end rests on the variance. Nothing passes the sum of the prices.
    const { unseenChance, tails } = new Intervals(space, moments, options);
    const room = unseenChance * tails.top + (withTails ? tails.rise : 0);
    return { ...floor, high: Math.min(known[0], floor.high + room) };
  };
  const moments = await average(space, run, {
    task: FLOOR,
    question: { prices, cohorts: sampled },
    stage,
    set,
    samples: Math.max(2, Math.min(space.plan(options).samples, affordable)),
    steps,
    smallestBatch: 10,
    independent: Infinity,
    excess: tolerance && (sofar => marginOf(estimate(sofar, false)) / tolerance(earned) || 0),
    mostSamples: Math.max(1e5, 100 * affordable),
  });
  return estimate(moments);
}

/**
 * The least of the lower bounds is no more than the bound at the true worst set, so it needs no correction for
 * the number of sets. The upper end does: it must hold at whichever set the sample favours.
 */
function sampledFloor(known: Float64Array, moments: Moments, confidence: number): Estimate {
  const { count } = moments;
  const risk = 1 - confidence;
  const critical = criticalValue(confidence, count, known.length);
  let [value, low, high] = [Infinity, Infinity, Infinity];
  known.forEach((part, mask) => {
    const mean = moments.mean(mask);
    value = Math.min(value, part + mean);
    high = Math.min(high, part + mean + critical * moments.standardError(mask));
    if (part < low) low = Math.min(low, part + lowerConfidenceBound(mean, moments.variance(mask), count, risk / 2));
  });
  return { value, exact: false, low, high, samples: count };
}
