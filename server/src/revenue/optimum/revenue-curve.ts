// The ironed virtual values of a distribution. A continuous one is cut into cells at a grid of prices, so that every point
// of the revenue curve that the hull sees is exact.

import { range } from '../../market/bundle';
import type { Marginal } from '../../market/marginal';
import { LAW_STEPS } from '../../market/marginal/by-item';
import type { WorkBudget } from '../../numerics/budget';
import { memoise } from '../../numerics/memo';
import { priceBetween, topOf } from '../search/best-offer';
import { type Bidders, type Interval, ironedIntervals, isServed, type TypeMass, virtualValue } from './ironing';

/** Values whose virtual values run from `high` down to `low`. Those are equal for an atom or an ironed interval. */
export interface Segment extends TypeMass {
  high: number;
  low: number;
  meanValue: number;
}

/** The grid has this many prices near the median for each unit of log odds, and ever fewer towards the ends. */
const PRICES_PER_UNIT = 6;
const LOG_ODDS = { least: -690, most: 18, scale: 4 };
/** The cells at the ends of an ironed interval are split into `parts` until they hold this share of the buyers above. */
const ENDS = { share: 1e-7, parts: 8 };
/** An interval with a smaller share may be ironed by rounding alone. */
const LEAST_IRONED = 1e-6;
const STEPS_PER_CELL = 200;
const QUANTILE_EVALUATIONS = 100;

/** Falling: the breakpoints, and quantiles that are geometric towards both ends. */
const coarseGrid = memoise((marginal: Marginal): number[] => {
  const { least, most, scale } = LOG_ODDS;
  const step = 1 / (PRICES_PER_UNIT * scale);
  const [from, to] = [least, most].map(odds => Math.asinh(odds / scale));
  const quantiles = range(Math.ceil((to - from) / step)).map(k =>
    marginal.upperQuantile(1 / (1 + Math.exp(-scale * Math.sinh(to - k * step)))),
  );
  return [...new Set([topOf(marginal), ...quantiles, ...marginal.breakpoints])].sort((a, b) => b - a);
});

/** Each cell as a type with its lowest value. */
interface Cells extends Bidders {
  values: number[];
  probabilities: number[];
  means: number[];
  /** The part of each probability that is no atom, and lies below `ceilings`. */
  atomless: number[];
  ceilings: number[];
}

function cellsAt(marginal: Marginal, prices: number[], copies: number): Cells {
  const cells: Cells = { copies, values: [], probabilities: [], means: [], atomless: [], ceilings: [] };
  const breakpoints = new Set(marginal.breakpoints);
  let higher = 0;
  prices.forEach((price, at) => {
    const chance = marginal.atLeast(price);
    const probability = chance - higher;
    if (!(probability > 0)) return;
    const atomless = breakpoints.has(price) ? Math.max(0, marginal.above(price) - higher) : probability;
    const ceiling = higher > 0 ? prices[at - 1] : price;
    const excess = higher > 0 ? (atomless * (ceiling - price)) / 2 : marginal.excess(price);
    cells.values.push(price);
    cells.probabilities.push(probability);
    cells.means.push(price + excess / probability);
    cells.atomless.push(higher > 0 ? atomless : 0);
    cells.ceilings.push(ceiling);
    higher = chance;
  });
  return cells;
}

/** The prices that cut a cell into `parts`. */
function pricesWithin(low: number, high: number, parts: number): number[] {
  return range(parts - 1).map(part => priceBetween(low, high, 1 - (part + 1) / parts));
}

const isSmooth = ({ types, probability }: Interval, { atomless }: Cells): boolean =>
  types.length === 1 && atomless[types[0]] === probability;

/** The allocation jumps at the ends of an ironed interval, so welfare is only as accurate as they are. */
function coarseEnds(hull: Interval[], cells: Cells): number[] {
  let higher = 0;
  return hull.flatMap(interval => {
    higher += interval.probability;
    if (isSmooth(interval, cells) || interval.probability < LEAST_IRONED * higher) return [];
    const [first, last] = [interval.types[0], interval.types.at(-1)!];
    const isCoarse = (cell: number, above: number): boolean => cells.atomless[cell] > ENDS.share * above;
    const before = Math.max(higher - interval.probability, ENDS.share * higher);
    return [
      ...[first - 1, first].filter(cell => isCoarse(cell, before)),
      ...[last, last + 1].filter(cell => isCoarse(cell, higher)),
    ];
  });
}

/** Virtual values are spread evenly over each smooth cell, as far as its neighbours' leave room. */
function segmentsOfHull(hull: Interval[], cells: Cells): Segment[] {
  const smoothMass = hull.map(interval => (isSmooth(interval, cells) ? interval.probability : 0));
  return hull.flatMap((interval, at) => {
    const { prior, copies, probability, types } = interval;
    const level = virtualValue(interval);
    const room = (other: number): number =>
      hull[other]
        ? (Math.abs(virtualValue(hull[other]) - level) * probability) / (probability + smoothMass[other])
        : Infinity;
    const spread = smoothMass[at] > 0 ? Math.min(room(at - 1), room(at + 1)) : 0;
    if (!isServed(interval, cells, spread)) return [];
    const meanValue = types.reduce(
      (sum, type) => sum + (cells.probabilities[type] / probability) * cells.means[type],
      0,
    );
    return { prior, copies, probability, meanValue, high: level + spread, low: level - spread };
  });
}

function finiteCells(marginal: Marginal, copies: number): Cells {
  const outcomes = marginal.outcomes!.filter(({ probability }) => probability > 0);
  const values = outcomes.map(({ value }) => value);
  const probabilities = outcomes.map(({ probability }) => probability);
  return { copies, values, probabilities, means: values, atomless: values.map(() => 0), ceilings: values };
}

/** The segments with a positive virtual value, highest first. Their error falls with the square of `fineness`. */
export function segmentsOf(
  marginal: Marginal,
  { prior, copies }: Omit<TypeMass, 'probability'>,
  fineness: number,
  budget: WorkBudget,
): Segment[] {
  if (marginal.outcomes) {
    const cells = finiteCells(marginal, copies);
    return segmentsOfHull(ironedIntervals(cells, prior), cells);
  }
  const coarse = coarseGrid(marginal);
  budget.spend(coarse.length * QUANTILE_EVALUATIONS * LAW_STEPS * marginal.size);
  let prices = coarse.flatMap((price, at) =>
    at === 0 ? [price] : [...pricesWithin(price, coarse[at - 1], fineness), price],
  );
  for (;;) {
    budget.spend(prices.length * (STEPS_PER_CELL + LAW_STEPS * marginal.size));
    const cells = cellsAt(marginal, prices, copies);
    const hull = ironedIntervals(cells, prior);
    const added = coarseEnds(hull, cells).flatMap(cell =>
      pricesWithin(cells.values[cell], cells.ceilings[cell], ENDS.parts),
    );
    const finer = added.length > 0 ? [...new Set([...prices, ...added])].sort((a, b) => b - a) : prices;
    if (added.length === 0 || finer.length === new Set(prices).size) return segmentsOfHull(hull, cells);
    prices = finer;
  }
}
