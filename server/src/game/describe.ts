import { maskToBundle } from '../market/bundle';
import { byItem, type ByItem } from '../market/market';
import type { Note } from '../market/notes';
import { topValue } from '../market/valuations/tables';
import { tidy } from '../numerics/figure';
import type { Solution } from './certify';
import type { Mix } from './mix';
import type { Equilibrium, GamePoint, Play, UnequalResult } from './results';
import type { GameBuyer } from './subject';
import { LEAST_GAIN, type Unequal } from './unequal';

/** Fewer digits than a double has, since the solver's rounding error would make equal prices print differently. */
const rounded = (number: number): number => tidy(number, 13);

/** From the valuation's own items to the market's, with 0 for the rest. */
function overMarket({ market, valuation }: GameBuyer, numbers: number[]): ByItem {
  const all = new Float64Array(market.items.length);
  valuation.items.forEach((item, position) => (all[item] = rounded(numbers[position])));
  return byItem(market.items, all);
}

function namesOf({ market, valuation }: GameBuyer, mask: number): string[] {
  return maskToBundle(mask, valuation.items).map(item => market.items[item]);
}

/** Probabilities up to `noise` are the solver's rounding error. */
export function playsOf(mix: Mix, noise: number, bundleOf: (mask: number) => string[]): Play[] {
  // Rounded for the order only, so that bundles with one probability stand in the order of their items.
  const plays = [...mix]
    .filter(([, probability]) => probability > noise)
    .map(([mask, probability]) => ({ mask, probability, rank: Math.fround(probability) }));
  plays.sort((a, b) => b.rank - a.rank || a.mask - b.mask);
  return plays.map(({ mask, probability }) => ({ bundle: bundleOf(mask), probability: rounded(probability) }));
}

function describeEquilibrium(subject: GameBuyer, { q, g, prices, lambda, mu, worstCase }: Solution): Equilibrium {
  const noise = 1e-13 * Math.max(0, ...q);
  const scale = topValue(subject.valuation);
  const scaledPrices = prices.map(price => price * scale);
  return {
    g: rounded(g * scale),
    prices: overMarket(subject, scaledPrices),
    lambda: playsOf(lambda, noise, mask => namesOf(subject, mask)),
    mu: playsOf(mu, noise, mask => namesOf(subject, mask)),
    worstCase: { gone: namesOf(subject, worstCase.gone), value: rounded(worstCase.value * scale) },
  };
}

export function describePoint(subject: GameBuyer, solution: Solution): Omit<GamePoint, 'q' | 'f' | 'fSquared'> {
  const { g, ...rest } = describeEquilibrium(subject, solution);
  if (solution.upper === undefined) return { g, bounds: { low: g, high: g }, ...rest };
  return { g: null, bounds: { low: g, high: rounded(solution.upper * topValue(subject.valuation)) }, ...rest };
}

export function describeUnequal(subject: GameBuyer, { equal, upper, best }: Unequal): UnequalResult {
  const scale = topValue(subject.valuation);
  return {
    q: overMarket(subject, best.q),
    ...describeEquilibrium(subject, best),
    equal: { q: equal.q[0] ?? 0.5, g: rounded(equal.g * scale), upper: rounded(upper * scale) },
    gain: (best.g - equal.g) * scale,
    provedGain: Math.max(0, best.g - upper) * scale,
  };
}

export function unequalNotes({ equal, upper, best, cutShort }: Unequal): Note[] {
  const notes: Note[] = [{ code: 'unequal-q', found: best !== equal }];
  if (upper > equal.g + LEAST_GAIN) notes.push({ code: 'equal-q-unproved' });
  if (cutShort) notes.push({ code: 'unequal-search-timed-out' });
  return notes;
}

export function boundedNotes(qs: number[], solutions: Solution[], scale: number): Note[] {
  const bounds = solutions.flatMap(({ g, upper }, index) =>
    upper === undefined ? [] : [{ q: qs[index], low: g * scale, high: upper * scale }],
  );
  return bounds.length === 0 ? [] : [{ code: 'game-bounded', bounds }];
}
