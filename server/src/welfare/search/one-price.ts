// The best price for one item, by branch and bound over intervals of prices. The bound lets each buyer have a price of
// its own in the interval, chosen by backward induction. It needs only that chances fall as prices rise, so it holds
// for any distributions, however many peaks the welfare has.

import { breakpointBetween, breakpointsOf } from '../../market/marginal/breakpoints';
import { type ItemMarket, LAW_STEPS } from '../../market/marginal/by-item';
import type { WorkBudget } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import { Heap } from '../../numerics/heap';
import { type Take, takeFrom, welfareBefore } from '../../sale/one-item';

/** Buyers of one cohort who come in a row. */
export interface Stretch {
  cohort: number;
  count: number;
}

export interface Objective {
  score(price: number): number;
  /** An order whose welfare, at prices where the cohorts make about these `takes`, the score cannot pass. */
  order(takes: Take[]): Stretch[];
}

export interface OnePriceSearch {
  objective: Objective;
  /** The prices allowed. The upper end may be infinite. */
  range: [low: number, high: number];
  /** The first is kept unless another price is better. */
  starts: number[];
  /** The search ends once no price can score more than the best by this share. */
  tolerance: number;
  budget: WorkBudget;
}

export interface BestPrice {
  price: number;
  /** No price in the range scores more. */
  bound: number;
}

/** By cohort, what a buyer takes just above a price and just below it. */
interface End {
  price: number;
  above: Take[];
  below: Take[];
  /** The objective's order just above it. */
  order: Stretch[];
}

interface Interval {
  low: End;
  /** Absent when it has no upper end. */
  high?: End;
  bound: number;
}

/** Scores this close, as a share, differ only by rounding. */
const ROUNDING = 1e-13;
/** The share of the score that quoting a price with fewer digits may lose. */
const QUOTING_LOSS = 1e-7;
/** However small the budget. */
const FEWEST_SPLITS = 20;
const POLISHING_ROUNDS = 25;

function boundBetween(low: End, high?: End): number {
  const { order } = low;
  if (!high) return order.reduce((total, { cohort, count }) => total + count * low.above[cohort].value, 0);
  const { price } = high;
  return order.reduceRight((later, { cohort, count }) => {
    // Values within the interval count as its upper end. They are worth taking while later buyers would bring less.
    const strict = high.below[cohort];
    const { chance } = low.above[cohort];
    const lenient = { chance, value: strict.value + (chance - strict.chance) * price };
    if (later >= price || chance === 0) return welfareBefore(later, strict, count);
    const margin = Math.max(0, strict.value - strict.chance * price);
    const needed = Math.log(margin / (margin + chance * (price - later))) / Math.log1p(-chance);
    const last = needed < count ? Math.max(1, Math.ceil(needed)) : count;
    return welfareBefore(welfareBefore(later, lenient, last), strict, count - last);
  }, 0);
}

/** With 6 digits, or as few more as keep the score. A best price next to an atom must stay on its side. */
function quoted(price: number, score: Objective['score']): number {
  const least = score(price) * (1 - QUOTING_LOSS);
  for (let digits = 6; digits < 16; digits++) {
    const unit = 10 ** (Math.floor(Math.log10(price)) + 1 - digits);
    const short = [price, price - unit, price + unit].map(near => tidy(near, digits)).find(at => score(at) >= least);
    if (short !== undefined) return short;
  }
  return price;
}

export function bestPrice({ groups, optimum }: ItemMarket, search: OnePriceSearch): BestPrice {
  const { objective, range, starts, tolerance, budget } = search;
  const score = (price: number): number =>
    range[0] <= price && price <= range[1] ? objective.score(price) : -Infinity;
  const breakpoints = breakpointsOf(groups.map(({ marginal }) => marginal));
  const isBreakpoint = new Set(breakpoints);
  const stepsEach = groups.reduce(
    (steps, { marginal }) => steps + 400 + 2 * LAW_STEPS * (marginal.size + marginal.excessSize),
    0,
  );

  const best = { price: range[0], score: -Infinity, step: optimum / 2 };
  const consider = (price: number, step: number): void => {
    const found = score(price);
    if (found > best.score * (1 + ROUNDING)) Object.assign(best, { price, score: found, step });
  };
  const endAt = (price: number): End => {
    const above = groups.map(({ marginal }) => takeFrom(marginal, price, marginal.above(price)));
    const below = isBreakpoint.has(price)
      ? groups.map(({ marginal }) => takeFrom(marginal, price, marginal.atLeast(price)))
      : above;
    const order = objective.order(above);
    budget.charge(stepsEach + 100 * order.length);
    return { price, above, below, order };
  };
  const open = new Heap<Interval>((a, b) => a.bound > b.bound);
  const add = (low: End, high?: End): void =>
    open.push({ low, high, bound: Math.min(optimum, boundBetween(low, high)) });
  /** At a breakpoint while there is one, since the bound is loose across an atom. */
  const splitOf = (from: number, to: number): number =>
    breakpointBetween(breakpoints, from, to) ?? (to < Infinity ? (from + to) / 2 : Math.max(2 * from, optimum));

  for (const price of [...starts, ...range.filter(Number.isFinite)]) consider(price, optimum / 2);
  add(endAt(range[0]), range[1] < Infinity ? endAt(range[1]) : undefined);
  let undivided = 0;
  for (let splits = 0; splits < FEWEST_SPLITS || !budget.isExhausted; splits++) {
    if (!(open.size > 0 && open.peek()!.bound > best.score * (1 + tolerance))) break;
    const { low, high, bound } = open.pop()!;
    const to = high?.price ?? Infinity;
    const middle = splitOf(low.price, to);
    if (!(low.price < middle && middle < to)) {
      undivided = Math.max(undivided, bound);
      continue;
    }
    const end = endAt(middle);
    // Most prices can be dismissed by what is already known of them.
    if (isBreakpoint.has(middle) || boundBetween(end, end) > best.score) consider(middle, middle - low.price);
    add(low, end);
    add(end, high);
  }
  for (let round = 0, { step } = best; round < POLISHING_ROUNDS; round++, step /= 2)
    for (const price of [best.price - step, best.price + step]) consider(price, step);
  return { price: quoted(best.price, score), bound: Math.max(best.score, undivided, open.peek()?.bound ?? 0) };
}
