import { byBuyer } from '../../market/cohorts';
import { ALLOWANCES } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { FEWEST_SAMPLES } from '../../sale/average';
import type { RevenueContext } from '../context';
import type { CoreAnalysis } from '../core';
import type { Aspe } from '../formats/aspe';
import { medianFees, type MedianFeeTerms, priorsOfTerms } from '../formats/median';
import { exactAspe, sampledAspe, withFeeRule } from './build-aspe';
import type { BuiltMechanism, MechanismKind } from './built';

/** Odd, so that a buyer's surplus beats the median of the draws with probability 1/2. */
const DRAWS = 31;

function medianRule(context: RevenueContext, fields: Omit<MedianFeeTerms, 'kind' | 'seed'>): Aspe['rule'] {
  const { prices, tau, draws, remembered } = fields;
  const terms: MedianFeeTerms = { kind: 'median', prices, tau, draws, remembered, seed: context.run.options.seed };
  priorsOfTerms.set(terms, context.searchPrior);
  const over = draws === null ? 'its distribution' : `${draws} fresh draws from its distribution`;
  const description =
    `A buyer is asked the median, over ${over}, of its best surplus on the items left, ` +
    'ignoring each item that it values above the price plus its tau.';
  return { terms, printed: { kind: 'median', description, tau: byBuyer(context.market, tau), draws } };
}

function build(context: RevenueContext, core: CoreAnalysis): BuiltMechanism | undefined {
  const { catalog, searchPrior } = context;
  const { prices } = core;
  const exact =
    catalog.real &&
    exactAspe(context, {
      prices,
      fee: medianFees(catalog.real, core),
      rule: medianRule(context, { ...core, draws: null, remembered: true }),
    });
  if (exact) return exact;
  if (context.listsEverySet)
    return unlessTooLarge(() => sampledAspe(context, { prices, fee: medianFees(context.enumerablePrior, core) }));
  const draws = searchPrior.priors.every(prior => prior.exact && prior.types.length <= DRAWS) ? null : DRAWS;
  const built = withFeeRule(context, prices, medianRule(context, { ...core, draws, remembered: false }));
  const cost = searchPrior.priorOf.reduce(
    (total, prior) => total + (draws ?? prior.types.length) * prior.queryCost,
    built.cost,
  );
  return cost * FEWEST_SAMPLES <= ALLOWANCES.revenue.medianFees ? { ...built, cost } : undefined;
}

/** The paper's ASPE: the prices of Lemma 5.7, and each buyer's median surplus as its fee. */
export const MEDIAN_ASPE: MechanismKind = {
  complexity: 4,
  build({ context, core }) {
    const built = core && build(context, core);
    if (core && !built) context.notes.push({ code: 'no-median-aspe' });
    return built && { ...built, asAspe: () => built };
  },
};
