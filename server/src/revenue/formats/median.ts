import type { Bundle } from '../../market/expression';
import type { Market } from '../../market/market';
import { tidy } from '../../numerics/figure';
import { getOrCompute } from '../../numerics/memo';
import { picker, type Random } from '../../numerics/random';
import type { EntryFeeOf } from '../../sale/mechanism';
import { pricesOn } from '../../sale/remaining-items';
import { demand } from '../../solve/demand';
import { clippedTypes, type CoreAnalysis } from '../core';
import { type JointPrior, type Prior, PriorCatalog } from '../priors';
import { upperMedian } from '../thresholds';
import { DemandCache } from './demand-cache';

type Thresholds = Pick<CoreAnalysis, 'prices' | 'tau'>;

/** The priors with v̂ for v: each type ignores the items that it values above their price plus τ. */
function withinCore(joint: JointPrior, { prices, tau }: Thresholds): JointPrior {
  const capsOf = (index: number): Float64Array => prices.map(price => price + tau[index]);
  const priors = joint.priors.map((prior, index) => ({ ...prior, types: clippedTypes(prior, capsOf(index)) }));
  const replaced = new Map(joint.priors.map((prior, index) => [prior, priors[index]]));
  return { ...joint, priors, priorOf: joint.priorOf.map(prior => replaced.get(prior) as Prior) };
}

/** The median of each surplus, over all of a buyer's types. Asking for too many sets fails as too large. */
export function medianFees(joint: JointPrior, core: Thresholds): (buyer: number, left: Bundle) => number {
  const cache = new DemandCache(withinCore(joint, core));
  cache.setPrices(core.prices);
  const known = new Map(cache.joint.priors.map(prior => [prior, new Map<number, number>()]));
  return (buyer, left) => {
    const prior = cache.joint.priorOf[buyer];
    const set = cache.sets.numberOf(left);
    return getOrCompute(known.get(prior)!, set, () =>
      tidy(upperMedian(cache.demands(prior, set).surpluses, prior.probabilities)),
    );
  };
}

export interface MedianFeeTerms extends Thresholds {
  kind: 'median';
  seed: number;
  /** How many types are drawn afresh for each fee; null to use them all. */
  draws: number | null;
  /** Buyers find few enough sets for every fee to be remembered. */
  remembered: boolean;
}

/** Saves the thread that built the mechanism from drawing the priors again. */
export const priorsOfTerms = new WeakMap<MedianFeeTerms, JointPrior>();

export function medianFeesByRule(market: Market, terms: MedianFeeTerms): EntryFeeOf {
  const joint = getOrCompute(priorsOfTerms, terms, () => new PriorCatalog(market, terms.seed).widest());
  if (terms.remembered) return medianFees(joint, terms);
  const { draws } = terms;
  const { priors, priorOf } = withinCore(joint, terms);
  const pickers = new Map(priors.map(prior => [prior, picker(prior.probabilities)]));
  const equal = new Array<number>(draws ?? 0).fill(1 / (draws ?? 1));
  return (buyer, left, random) => {
    const prior = priorOf[buyer];
    const pick = pickers.get(prior) as (random: Random) => number;
    const prices = pricesOn(left, terms.prices);
    const types = draws === null ? prior.types : equal.map(() => prior.types[pick(random)]);
    const surpluses = Float64Array.from(types, valuation => demand(valuation, prices).utility);
    return upperMedian(surpluses, draws === null ? prior.probabilities : equal);
  };
}
