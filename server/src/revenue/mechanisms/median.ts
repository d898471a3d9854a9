import { getOrCompute } from '../../compute/memo';
import { picker, type Random } from '../../compute/random';
import { demand } from '../../solve/demand';
import { clippedTypes, type CoreAnalysis } from '../core';
import type { Population, Prior } from '../priors';
import { tidy, upperMedian } from '../thresholds';
import type { Aspe } from './aspe';
import { Shop } from './shop';
import { pricesOn } from './stock';

/** The population with v̂ for v: each type ignores the items that it values above their price plus τ. */
function withinCore(population: Population, { prices, tau }: CoreAnalysis): Population {
  const replaced = new Map<Prior, Prior>();
  population.priors.forEach((prior, index) => {
    replaced.set(prior, {
      ...prior,
      types: clippedTypes(
        prior,
        prices.map(price => price + tau[index]),
      ),
    });
  });
  return {
    ...population,
    priors: [...replaced.values()],
    priorOf: population.priorOf.map(prior => replaced.get(prior) as Prior),
  };
}

/** The median of each surplus, over all the population's types. Asking for too many sets fails as too large. */
export function medianFees(population: Population, core: CoreAnalysis): Aspe['fee'] {
  const shop = new Shop(withinCore(population, core));
  shop.setPrices(core.prices);
  const known = new Map<object, number>();
  return (buyer, left) => {
    const prior = shop.population.priorOf[buyer];
    const visit = shop.visit(prior, shop.stock.numberOf(left));
    return getOrCompute(known, visit, () => tidy(upperMedian(visit.surpluses, prior.probabilities)));
  };
}

/** The same with nothing remembered: over `draws` types drawn afresh for each fee, or over all when that is null. */
export function sampledMedianFees(
  population: Population,
  core: CoreAnalysis,
  draws: number | null,
  random: Random,
): Aspe['fee'] {
  const { priors, priorOf } = withinCore(population, core);
  const pickers = new Map(priors.map(prior => [prior, picker(prior.probabilities)]));
  const equal = new Array<number>(draws ?? 0).fill(1 / (draws ?? 1));
  return (buyer, left) => {
    const prior = priorOf[buyer];
    const pick = pickers.get(prior) as (random: Random) => number;
    const prices = pricesOn(left, core.prices);
    const types = draws === null ? prior.types : equal.map(() => prior.types[pick(random)]);
    return upperMedian(
      types.map(valuation => demand(valuation, prices).utility),
      draws === null ? prior.probabilities : equal,
    );
  };
}
