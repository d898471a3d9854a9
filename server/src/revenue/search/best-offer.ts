// The best take-it-or-leave-it price, from distributions. Demand never rises with the price, so the gain between two
// prices has a bound, and branch and bound finds the highest of several peaks.

import type { Marginal } from '../../market/marginal';
import { breakpointBetween, breakpointsOf } from '../../market/marginal/breakpoints';
import { tidy } from '../../numerics/figure';
import { memoise } from '../../numerics/memo';
import type { PriceAndGain } from '../thresholds';

/** About how many times one search asks for the demand. */
export const OFFER_EVALUATIONS = 300;
/** Every stretch of prices is split until its bound is within this share of the best gain... */
const GAP = 1e-3;
/** ...and those beside a peak until they are this narrow, which is where rounding hides the peak. */
const NARROWEST = 1e-8;
const ROUNDING = 3e-14;
/** No price is tried that is accepted less often. */
const LEAST_CHANCE = 1e-300;
/** A price is given to so few digits if that loses no more than this share. */
const SHORT = { digits: 6, loss: 1e-10 };

/** The highest price that is worth asking. */
export const topOf = memoise((marginal: Marginal): number => marginal.upperQuantile(LEAST_CHANCE));

/** The price that lies this share of the way from `low` to `high`: by ratio where they are far apart. */
export function priceBetween(low: number, high: number, share: number): number {
  return low > 0 && high > 2 * low ? low ** (1 - share) * high ** share : low + share * (high - low);
}

/** Maximises (price − cost) · demand. The lowest price wins a tie, and it is infinite when no sale gains anything. */
function bestOffer(demand: (price: number) => number, breakpoints: number[], top: number, cost: number): PriceAndGain {
  if (top <= cost) return { price: Infinity, gain: 0 };
  let best = 0;
  const offerAt = (price: number): PriceAndGain & { chance: number } => {
    const chance = demand(price);
    best = Math.max(best, (price - cost) * chance);
    return { price, chance, gain: (price - cost) * chance };
  };
  // Below the lowest value, a higher price loses no sale.
  let offers = [Math.max(cost, breakpoints[0]), top].map(offerAt);
  // On a plateau every offer ties with its neighbours, and none is a peak.
  const isPeak = (at: number): boolean => {
    const [before, after] = [
      offers[at].gain - (offers[at - 1]?.gain ?? 0),
      offers[at].gain - (offers[at + 1]?.gain ?? 0),
    ];
    return before >= 0 && after >= 0 && before + after > ROUNDING * best;
  };
  const splitAfter = (at: number): number | undefined => {
    const [{ price: low, chance }, { price: high }] = [offers[at], offers[at + 1]];
    const bound = (high - cost) * chance;
    if (bound < best) return undefined;
    const breakpoint = breakpointBetween(breakpoints, low, high);
    if (breakpoint !== undefined) return breakpoint;
    const isOpen = high - low > NARROWEST * high && (bound > best * (1 + GAP) || isPeak(at) || isPeak(at + 1));
    return isOpen ? priceBetween(low, high, 1 / 2) : undefined;
  };
  for (let count = 0; count < offers.length;) {
    count = offers.length;
    const next = [offers[0]];
    for (let at = 0; at + 1 < count; at++) {
      const price = splitAfter(at);
      if (price !== undefined) next.push(offerAt(price));
      next.push(offers[at + 1]);
    }
    offers = next;
  }
  const { price, gain } = offers.find(offer => offer.gain >= best * (1 - ROUNDING))!;
  const short = offerAt(tidy(price, SHORT.digits));
  return short.gain >= gain * (1 - SHORT.loss) ? short : { price: tidy(price), gain };
}

/** The best single price for all buyers, `counts[k]` of whom have `marginals[k]`. */
export function bestAnonymousPrice(marginals: Marginal[], counts: number[]): number {
  const demand = (price: number): number =>
    -Math.expm1(marginals.reduce((sum, own, k) => sum + counts[k] * Math.log1p(-own.atLeast(price)), 0));
  const top = marginals.reduce((most, own) => Math.max(most, topOf(own)), 0);
  return top === 0 ? 0 : bestOffer(demand, breakpointsOf(marginals), top, 0).price;
}

/** The best price for a buyer when an unsold item is worth `cost` to the seller. */
export function bestPersonalPrice(marginal: Marginal, cost: number): PriceAndGain {
  return bestOffer(marginal.atLeast, marginal.breakpoints, topOf(marginal), cost);
}
