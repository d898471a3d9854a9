import { range } from '../../market/bundle';
import type { Run } from '../../market/run';
import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import { randomStream } from '../../numerics/random';
import { bestOf } from '../../numerics/search';
import { exactSale } from '../../sale/exact';
import type { SampleSet } from '../../sale/profiles';
import { welfareIn } from '../../sale/sale';
import { profilesWithin, SimulatedSale, simulationSteps } from '../../sale/simulated';
import type { TypeSpace } from '../../sale/type-space';
import { type Gap, type GapSearch, improveInGaps, within } from '../search/break-points';
import type { FloorEstimators } from '../search/floors';
import { levelled } from '../search/level';
import { type FoundPrices, type SearchContext, searchPrices } from '../search/space';

/** What opening an exact sale costs for each cohort, mostly in allocating memory. */
const SET_UP_STEPS = 3000;

interface WelfareEstimator {
  welfare(prices: Float64Array): number;
  steps: number;
  exact: boolean;
}

/** The exact sale if it costs at most `exactSteps` at the given prices, and otherwise a simulation. */
function welfareEstimator(
  space: TypeSpace,
  run: Run,
  typical: Float64Array,
  set: SampleSet,
  exactSteps: number,
  sampledSteps: number,
): WelfareEstimator {
  const { options } = run;
  const trial = exactSale(space, options, typical, exactSteps);
  if (trial) {
    const welfare = (prices: Float64Array): number =>
      trial.welfareAt(prices, Math.min(ALLOWANCES.exactFigure, 50 * exactSteps)) ?? -Infinity;
    return { welfare, steps: SET_UP_STEPS * space.cohorts.length + trial.sale.budget.spent, exact: true };
  }
  const profiles = profilesWithin(space, options, set, typical, sampledSteps, 5000);
  const declared = range(space.cohortOf.length);
  return {
    welfare: prices => welfareIn(new SimulatedSale(profiles, prices), declared),
    steps: simulationSteps(profiles, typical),
    exact: false,
  };
}

/** Prices are searched as they will be quoted, so that copying them loses nothing. */
function rounded(prices: Float64Array): Float64Array {
  return prices.map(price => tidy(price, 6));
}

export interface Tuning extends SearchContext {
  /** What no prices can earn more than, or infinity. */
  most: number;
  /** The floor to keep, if there is one, and how to tell it. */
  condition?: FloorEstimators & { certificate: number };
}

export interface Tuned extends FoundPrices {
  /** For comparing other prices with these. */
  score(prices: Float64Array): number;
}

/** The prices with the highest welfare found in the declared order, among those that keep the certificate. */
export function tunedPrices(space: TypeSpace, run: Run, tuning: Tuning): Tuned {
  const { rivals, condition, scale, deadline } = tuning;
  const { quickWelfare, carefulWelfare } = ALLOWANCES.welfare;
  const quick = welfareEstimator(space, run, rivals[0], 'choosing', quickWelfare, quickWelfare);
  const careful = quick.exact
    ? quick
    : welfareEstimator(space, run, rivals[0], 'comparing', ALLOWANCES.exactFigure, carefulWelfare);

  // Prices that miss the floor score below 0, the nearer the better, which leads a search back to it.
  const scorer =
    (estimator: WelfareEstimator, floors: keyof FloorEstimators) =>
    (prices: Float64Array, toBeat = -Infinity): number => {
      const welfare = estimator.welfare(prices);
      if (!condition || welfare < toBeat) return welfare;
      const margin = condition[floors].floor(prices) - condition.certificate * (1 - 1e-10);
      return margin >= 0 ? welfare : margin;
    };
  const [quickScore, carefulScore] = [scorer(quick, 'quick'), scorer(careful, 'careful')];
  const stepsEach = quick.steps + (condition?.quick.steps ?? 0) / 3;
  const search = { name: 'tuned', starts: rivals, score: quickScore, stepsEach, scale, deadline };
  // Samples can pass the bound by luck.
  const most = quick.exact ? tuning.most : Infinity;
  const found = searchPrices(space, run, { ...search, most, steps: ALLOWANCES.welfare.tuned });

  // Rounding can break a tie the other way; a slight discount breaks it as the sale does.
  const carefulSteps = careful.steps + (condition?.careful.steps ?? 0);
  const variants = (prices: Float64Array): Float64Array[] => {
    const plain = rounded(prices);
    return careful.exact && careful.welfare(plain) < careful.welfare(prices) - 1e-10 * scale
      ? [plain, ...nearby(prices, 1e-5, 6 + ALLOWANCES.welfare.roundingTuned / carefulSteps)]
      : [plain];
  };
  let best = bestOf([found.prices, ...rivals].flatMap(variants), carefulScore);

  const { roundingTuned } = ALLOWANCES.welfare;
  const scoring: GapSearch = { score: carefulScore, stepsEach: carefulSteps, tolerance: 1e-10 * scale };
  if (careful.exact && carefulScore(best) < most - scoring.tolerance) {
    const choose: GapSearch['choose'] = (gap, pricesAt, toBeat) => {
      const middle = pricesAt(within(gap));
      const failsByFloorAlone = condition && careful.welfare(middle) >= toBeat && carefulScore(middle) < 0;
      return failsByFloorAlone ? safestIn(gap, price => condition.careful.floor(pricesAt(price))) : within(gap);
    };
    const budget = new WorkBudget(ALLOWANCES.gaps, deadline);
    best = improveInGaps(space, best, { ...scoring, choose }, budget).prices;
  }
  best = levelled(space, best, { ...scoring, exact: careful.exact }, new WorkBudget(roundingTuned, deadline));
  if (careful.exact && carefulSteps < roundingTuned / 10) best = offTies(best, careful, carefulScore, scale);
  return { prices: best, cutShort: found.cutShort, score: prices => carefulScore(prices) };
}

/** The price with the highest floor in a gap, where the floor is concave. */
function safestIn([low, high]: Gap, floorAt: (price: number) => number): number {
  for (let round = 0; round < 25; round++) {
    const third = (high - low) / 3;
    if (floorAt(low + third) < floorAt(high - third)) low += third;
    else high -= third;
  }
  return within([low, high]);
}

/** Rounded prices a little below `prices`: first all by one factor, then each by its own. Equal prices stay equal. */
function nearby(prices: Float64Array, step: number, count: number): Float64Array[] {
  const random = randomStream(0, 'nearby');
  return range(Math.floor(Math.min(40, count))).map(at => {
    const reach = step * 3 ** (at % 4);
    const moved = prices.map(price => price * (1 - reach * (at < 2 ? 1 : 1 + random() - (at % 3 === 0 ? 1.5 : 0))));
    return rounded(prices.map(price => moved[prices.indexOf(price)]));
  });
}

/** Moves prices that sit on a tie to a point close by where nudging any of them changes nothing, if that loses nothing. */
function offTies(
  prices: Float64Array,
  estimator: WelfareEstimator,
  score: (prices: Float64Array) => number,
  scale: number,
): Float64Array {
  const target = score(prices) - 1e-10 * scale;
  const random = randomStream(0, 'nudges');
  const nudges = [() => 1, () => -1, ...range(4).map(() => () => 2 * random() - 1)].map(sign =>
    prices.map(() => 1 + 2e-5 * sign()),
  );
  const isSteady = (point: Float64Array): boolean =>
    score(point) >= target &&
    nudges.every(nudge => estimator.welfare(point.map((price, item) => price * nudge[item])) >= target);
  return [prices, ...nearby(prices, 1e-4, ALLOWANCES.welfare.roundingTuned / estimator.steps)].find(isSteady) ?? prices;
}
