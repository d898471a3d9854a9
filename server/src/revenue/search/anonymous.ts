import { maximise } from '../../compute/search';
import { allItems } from '../../model/bundle';
import { provedSubadditive } from '../../model/market';
import { revenueAt } from '../mechanisms/best-fees';
import { Shop } from '../mechanisms/shop';
import { totalTypes, typicalValue, type Population } from '../priors';
import { unlessTooLarge, type Stage, type Workshop } from '../workshop';
import { dialFor, pointOf, pricesAt, supportOf, type Dial } from './dials';
import { bestCorners, climbEdges, Climber, roundPrices, snapToValues } from './polish';

/** Revenue as a function of anonymous prices, with its dials and the number of times that it may be scored. */
export interface Landscape {
  population: Population;
  dials: Dial[];
  evaluations: number;
  /** False when the score is itself an estimate, whose last digits are not worth chasing. */
  precise: boolean;
  /** No prices score more, so reaching it ends the search. */
  ceiling?: number;
  score(prices: Float64Array): number;
}

export const SEARCH_STEPS = 5e8;
const MOST_EVALUATIONS_PER_ITEM = 2500;
const FEWEST_EVALUATIONS_PER_ITEM = 40;
const FEWEST_TYPES = 64;
const MOST_TYPES = 2048;

export function dialsFor({ market }: Workshop, population: Population, classes: number[][]): Dial[] {
  return classes.map(items => dialFor(population, items, !provedSubadditive(market)));
}

function followingSets(
  workshop: Workshop,
  population: Population,
  fees: boolean,
  probes: Float64Array[],
): Landscape | undefined {
  const { m, valued } = population;
  const shop = new Shop(population);
  shop.allowance = SEARCH_STEPS / (FEWEST_EVALUATIONS_PER_ITEM * Math.min(m, 12));
  if (totalTypes(population) * 20 > shop.allowance) return undefined;
  const score = (prices: Float64Array): number => unlessTooLarge(() => revenueAt(shop, prices, fees)) ?? -Infinity;
  if (probes.some(prices => score(prices) === -Infinity)) return undefined;
  const cost = shop.steps / probes.length;
  shop.allowance = Math.min(4 * shop.allowance, 30 * cost);
  const evaluations = Math.min(
    SEARCH_STEPS / cost,
    MOST_EVALUATIONS_PER_ITEM * m * (!population.exact ? 0.2 : fees ? 2 : 1),
  );
  const dials = dialsFor(
    workshop,
    population,
    valued.map(item => [item]),
  );
  return { population, dials, evaluations, precise: population.exact, score };
}

/** Scores prices by following every set of remaining items: on the real market or, with few items, a discretised one. */
export function exactLandscape(workshop: Workshop, fees: boolean, probes: Float64Array[]): Landscape | undefined {
  const { census, market } = workshop;
  const real = census.real && followingSets(workshop, census.real, fees, probes);
  if (real || !workshop.listsEverySet) return real;
  const { m, groups } = census;
  const costPerType =
    market.buyers.length === 1
      ? 70 + (m <= 8 ? 2 ** m : groups[0].queryCost + 4 * m)
      : 2 ** m * (60 * market.buyers.length + 4 * m * groups.length);
  const size = Math.min(MOST_TYPES, SEARCH_STEPS / (200 * m * costPerType));
  return size < FEWEST_TYPES ? undefined : followingSets(workshop, census.discretised(size), fees, probes);
}

const SCALINGS = [0.8, 0.6, 1.25, 0.4, 0.2];

/** The best prices found. They score at least as much as each start, but for what rounding costs. */
export function searchPrices(
  workshop: Workshop,
  landscape: Landscape,
  starts: Float64Array[],
  stage: Stage,
): Float64Array {
  const { population, dials, evaluations, precise } = landscape;
  const tolerance = 1e-10 * typicalValue(population);
  let used = 0;
  let allowed = 0.3 * evaluations;
  const score = (prices: Float64Array): number => {
    if (++used % 16 === 0) stage.progress(used / evaluations);
    return landscape.score(prices);
  };
  const climber = new Climber(score, tolerance, () => used >= allowed || workshop.isLate(stage));
  climber.offer(starts[0]);
  for (const start of starts.slice(1)) if (!workshop.isLate(stage)) climber.offer(start);
  if (dials.length === 0) return climber.prices;
  for (const factor of SCALINGS) for (const start of starts) climber.attempt(start.map(price => price * factor));

  const size = starts[0].length;
  const unbeatable = (): boolean => climber.best >= (landscape.ceiling ?? Infinity) - tolerance;
  const supports = precise ? allItems(population.m).map(item => supportOf(population, item)) : [];
  const corners = precise && !unbeatable() ? bestCorners(climber, supports, 0.15 * evaluations) : [];
  if (!unbeatable() && !workshop.isLate(stage)) {
    const found = maximise({
      upper: dials.map(() => 1),
      starts: [climber.prices, ...corners, ...(evaluations > 500 ? starts : [])].map(prices => pointOf(dials, prices)),
      score: point => score(pricesAt(dials, point, size)),
      evaluations: Math.floor((precise ? 0.8 : 0.9) * evaluations - used),
      tolerance,
      random: stage.random,
      deadline: stage.deadline,
    });
    workshop.hurried ||= found.cutShort;
    climber.offer(pricesAt(dials, found.point, size));
  }

  if (precise && !unbeatable()) {
    allowed = used + 0.2 * evaluations;
    snapToValues(climber, supports);
    climbEdges(climber, Math.max(...climber.prices) || climber.best / size);
  }
  allowed = used + 8 + 0.1 * evaluations;
  return roundPrices(climber, dials, precise ? 100 * tolerance : 2e-5 * climber.best);
}
