import { ALLOWANCES, allowanceUnder } from '../numerics/budget';
import { tidy } from '../numerics/figure';
import { cohortsOf, multisetCount } from './cohorts';
import { ladderOf } from './ladder';
import { splitsByItem } from './marginal/by-item';
import type { Market } from './market';
import { type Options, type Overrides, resolveOptions } from './options';
import { countTypes, sizeOf } from './outcomes';
import { MOST_TABULATED } from './valuations/menu';

/** Whether expectations over profiles will be exact or sampled. */
export interface Plan {
  exact: boolean;
  /** Multisets of types; infinite when a value is continuous or a buyer has too many types to list. */
  profiles: number;
  /** Whether a trial of a few profiles may yet show that listing them all costs too much. */
  provisional: boolean;
  /** How many profiles a sampled figure uses, unless it is sampled to a precision. */
  samples: number;
  /** Whether figures are sampled to `PRECISION`, because the market is costly and the user asked for nothing else. */
  adaptive: boolean;
  /** A rough cost of one profile. */
  steps: number;
  /** Exact with no profiles, because each item is a market of its own. */
  byItem: boolean;
}

/** The half-width that a costly market's intervals are brought to, as a share of the optimum. */
export const PRECISION = 0.01;

const MOST_DEFAULT_SAMPLES = 10_000;

function stepsPerProfile(market: Market, typeCounts: number[]): number {
  const cohorts = cohortsOf(market);
  const groups = cohorts.reduce((total, { members }, at) => total + Math.min(members.length, typeCounts[at]), 0);
  const rows = market.items.length + Math.min(groups, 2 * market.items.length);
  return ladderOf(market.items.length).rungs.length * (rows ** 3 + 1000 + 100 * groups);
}

/** As many as take a second or two, counting the draws and the search for each profile's optimum. */
function defaultSamples(market: Market, steps: number): number {
  const allocation = Math.min(3e4, 3 ** market.items.length / 2);
  const draws = market.buyers.reduce((total, buyer) => total + 10 * sizeOf(buyer.valuation), 0);
  return tidy(
    Math.max(200, Math.min(MOST_DEFAULT_SAMPLES, ALLOWANCES.sampling.profiles / (steps + allocation + draws))),
    1,
  );
}

/** `typeCounts` is by cohort, and infinite where the types cannot be listed. `splits` says whether each item is a market of its own. */
export function planWith(market: Market, options: Options, typeCounts: number[], splits: () => boolean): Plan {
  const profiles = cohortsOf(market).reduce(
    (total, { members }, at) => total * multisetCount(members.length, typeCounts[at]),
    1,
  );
  const steps = stepsPerProfile(market, typeCounts);
  const samples = options.samples ?? defaultSamples(market, steps);
  const budget = allowanceUnder(options);
  const mayBeExact = options.method !== 'sample';
  const listed = mayBeExact && profiles <= Math.max(samples, budget / steps);
  const byItem = mayBeExact && !listed && splits();
  // While every demand query is a look-up in a table, a profile's cost can be foreseen.
  const provisional =
    listed && options.method === 'auto' && profiles > samples && market.items.length > MOST_TABULATED && !splits();
  const adaptive = options.samples === undefined && options.epsilon === undefined && samples < MOST_DEFAULT_SAMPLES;
  return { exact: listed || byItem, provisional, profiles, samples, adaptive, steps, byItem };
}

/** Cheap enough for a lens: it counts types without listing them. */
export function planRun(market: Market, overrides: Overrides = {}): Plan {
  const typeCounts = cohortsOf(market).map(({ buyer, typeLimit }) => {
    const count = buyer.types ?? countTypes(buyer.valuation);
    return count <= typeLimit ? count : Infinity;
  });
  return planWith(market, resolveOptions(market, overrides), typeCounts, () => splitsByItem(market));
}
