import { randomStream } from '../compute/random';
import type { CoreAnalysis } from './core';
import { followedAspe, sampledAspe, type Entry } from './judge/entries';
import { FEWEST_SAMPLES } from './judge/sampling';
import { medianFees, sampledMedianFees } from './mechanisms/median';
import type { FeeRule } from './results';
import { unlessTooLarge, type Workshop } from './workshop';

/** Odd, so that a buyer's surplus beats the median of the draws with probability 1/2. */
const DRAWS = 31;
const MOST_STEPS = 1e10;

function medianRule({ market, census }: Workshop, core: CoreAnalysis, draws: number | null): FeeRule {
  const over = draws === null ? 'its distribution' : `${draws} fresh draws from its distribution`;
  return {
    kind: 'median',
    description:
      `A buyer is asked the median, over ${over}, of its best surplus on the items left, ` +
      'ignoring each item that it values above the price plus its tau.',
    tau: byBuyer(market.buyers, census.groups, core.tau),
    draws,
  };
}

/** Spreads a list by group over the buyers' names, in order of arrival. */
export function byBuyer<Value>(
  buyers: { name: string }[],
  groups: { buyers: number[] }[],
  values: Value[],
): Record<string, Value> {
  const pairs = new Array<[string, Value]>(buyers.length);
  groups.forEach((group, index) => group.buyers.forEach(buyer => (pairs[buyer] = [buyers[buyer].name, values[index]])));
  return Object.fromEntries(pairs);
}

/** The paper's ASPE. Undefined, with a note, where its fees cost too much to work out. */
export function medianEntry(workshop: Workshop, core: CoreAnalysis): Entry | undefined {
  const { census, wide, run, notes } = workshop;
  const { prices } = core;
  const rule = (): FeeRule => medianRule(workshop, core, null);
  const followed = census.real && followedAspe(workshop, { prices, fee: medianFees(census.real, core), rule });
  if (followed) return followed;
  if (workshop.listsEverySet) {
    const listed = unlessTooLarge(() => sampledAspe(workshop, { prices, fee: medianFees(workshop.fine, core) }));
    if (listed) return listed;
  } else {
    const draws = wide.priors.every(prior => prior.exact && prior.types.length <= DRAWS) ? null : DRAWS;
    const fee = sampledMedianFees(wide, core, draws, randomStream(run.options.seed, 'revenue: medians'));
    const entry = sampledAspe(workshop, { prices, fee, rule: () => medianRule(workshop, core, draws) });
    const cost = wide.priorOf.reduce(
      (total, prior) => total + (draws ?? prior.types.length) * prior.queryCost,
      entry.cost,
    );
    if (cost * FEWEST_SAMPLES <= MOST_STEPS) return { ...entry, cost };
  }
  notes.push(
    'median-aspe is left out: each of its fees is a median over many best bundles, which costs too much in this market.',
  );
  return undefined;
}
