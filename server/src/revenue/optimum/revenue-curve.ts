// The ironed virtual values of a distribution. A continuous one is cut into cells at a grid of prices, so that every point
// of the revenue curve that the hull sees is exact.

import { range } from '../../market/bundle';
import type { Marginal } from '../../market/marginal';
import { LAW_STEPS } from '../../market/marginal/by-item';
import type { WorkBudget } from '../../numerics/budget';
import { memoise } from '../../numerics/memo';
import { bestPersonalPrice, priceBetween } from '../search/best-offer';
import { type Bidders, type Interval, ironedIntervals, MARGIN, type TypeMass, virtualValue } from './ironing';

/** Values whose virtual values run from `high` down to `low`. Those are equal for an atom or an ironed interval. */
export interface Segment extends TypeMass {
  high: number;
  low: number;
  meanValue: number;
}

/** The grid has this many prices near the median for each unit of log odds, and ever fewer towards the ends. */
const PRICES_PER_UNIT = 6;
const LOG_ODDS = { least: -690, most: 18, scale: 4 };
/** A cell is halved if the halves' shares of it differ from 1/2 `by` more, unless it bears on no `share` of the revenue. */
const UNEVEN = { by: 0.05, share: 1e-4 };
/** A search for the best price places the reserve only roughly, so it gets a narrow cell in which to be interpolated. */
const NEAR_RESERVE = 1e-3;
/** As a share of the price. The virtual values of narrower cells differ only by rounding. */
const NARROWEST = 1e-9;
/** The cells at the ends of an ironed interval are split until they bear on this share of the revenue. */
const END_SHARE = 1e-7;
const MOST_PARTS = 64;
/** An interval that bears on a smaller share may be ironed by rounding alone. */
const LEAST_IRONED = 1e-6;
/** Values that add this share of the revenue to the mean need only one cell. */
const NEGLIGIBLE_TAIL = 1e-13;
/** The error of a rise, as a share of the height of the revenue curve. */
const ROUNDING = 1e-14;
const STEPS_PER_CELL = 400;
/** About what the quantiles of a coarse grid take. */
const GRID_EVALUATIONS = 10_000;

const isWide = (low: number, high: number): boolean => high - low > NARROWEST * high;

/** Falling: the reserve, the breakpoints, quantiles that are geometric towards both ends, and more where the density changes fast. */
const coarseGrid = memoise((marginal: Marginal): number[] => {
  const { least, most, scale } = LOG_ODDS;
  const { price: reserve, gain: monopoly } = bestPersonalPrice(marginal, 0);
  const prices = new Set([reserve * (1 - NEAR_RESERVE), reserve * (1 + NEAR_RESERVE), ...marginal.breakpoints]);
  const negligible = NEGLIGIBLE_TAIL * monopoly;
  for (let place = Math.asinh(most / scale); scale * Math.sinh(place) > least; place -= 1 / (PRICES_PER_UNIT * scale)) {
    const chance = 1 / (1 + Math.exp(-scale * Math.sinh(place)));
    const price = marginal.upperQuantile(chance);
    prices.add(price);
    if (price > reserve && price * chance < negligible && marginal.excess(price) < negligible) break;
  }
  const splitUneven = (low: number, high: number): number[] => {
    const middle = priceBetween(low, high, 1 / 2);
    const [all, upper] = [low, middle].map(price => marginal.above(price) - marginal.atLeast(high));
    const isUneven = Math.abs(upper / all - 1 / 2) > UNEVEN.by && all * high > UNEVEN.share * monopoly;
    return isUneven && isWide(low, high) ? [...splitUneven(middle, high), ...splitUneven(low, middle)] : [low];
  };
  return [...prices].sort((a, b) => b - a).flatMap((price, at, all) => (at ? splitUneven(price, all[at - 1]) : price));
});

/** The integral of Pr[V > x] over a cell, by Simpson's rule in log x, which suits a heavy tail. */
function areaUnder(marginal: Marginal, low: number, high: number, atLow: number, atHigh: number): number {
  if (low === 0) return (high * (atLow + atHigh)) / 2;
  const middle = Math.sqrt(low) * Math.sqrt(high);
  return (Math.log1p((high - low) / low) * (low * atLow + 4 * middle * marginal.above(middle) + high * atHigh)) / 6;
}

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
    const width = ceiling - price;
    const within = (): number => areaUnder(marginal, price, ceiling, higher + atomless, higher) - higher * width;
    const excess = higher > 0 ? Math.max(0, Math.min(atomless * width, within())) : marginal.excess(price);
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

/** More prices for the ends of ironed intervals. The allocation jumps there, so welfare is only as accurate as they are. */
function pricesNearEnds(hull: Interval[], cells: Cells): number[] {
  const monopoly = hull.reduce((total, { rise }) => total + Math.max(0, rise), 0);
  let higher = 0;
  return hull.flatMap(interval => {
    higher += interval.probability;
    const shareOf = (probability: number, cell: number): number =>
      (probability * cells.ceilings[cell] * Math.min(cells.copies, 1 / higher)) / monopoly;
    const [first, last] = [interval.types[0], interval.types.at(-1)!];
    if (isSmooth(interval, cells) || shareOf(interval.probability, first) < LEAST_IRONED) return [];
    return [first - 1, first, last, last + 1].flatMap(cell => {
      const [low, high] = [cells.values[cell], cells.ceilings[cell]];
      const excess = shareOf(cells.atomless[cell], cell) / END_SHARE;
      return excess > 1 && isWide(low, high)
        ? pricesWithin(low, high, Math.min(MOST_PARTS, Math.ceil(2 * excess)))
        : [];
    });
  });
}

/** Virtual values are spread evenly over each smooth cell, as far as its neighbours' leave room. */
function segmentsOfHull(hull: Interval[], cells: Cells): Segment[] {
  const smoothMass = hull.map(interval => (isSmooth(interval, cells) ? interval.probability : 0));
  let higher = 0;
  return hull.flatMap((interval, at) => {
    const { prior, copies, probability, types, lowestValue } = interval;
    higher += probability;
    const level = virtualValue(interval);
    const room = (other: number): number =>
      hull[other]
        ? (Math.abs(virtualValue(hull[other]) - level) * probability) / (probability + smoothMass[other])
        : Infinity;
    const spread = smoothMass[at] > 0 ? Math.min(room(at - 1), room(at + 1)) : 0;
    if (level + spread <= lowestValue * (MARGIN + (ROUNDING * higher) / probability)) return [];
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
  budget.spend(GRID_EVALUATIONS * LAW_STEPS * marginal.size);
  let prices = coarse.flatMap((price, at) =>
    at === 0 ? [price] : [...pricesWithin(price, coarse[at - 1], fineness), price],
  );
  for (;;) {
    budget.spend(prices.length * (STEPS_PER_CELL + 2 * LAW_STEPS * marginal.size));
    const cells = cellsAt(marginal, prices, copies);
    const hull = ironedIntervals(cells, prior);
    const added = pricesNearEnds(hull, cells);
    if (added.length === 0) return segmentsOfHull(hull, cells);
    prices = [...new Set([...prices, ...added])].sort((a, b) => b - a);
  }
}
