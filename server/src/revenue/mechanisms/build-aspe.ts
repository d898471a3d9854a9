import { maskToBundle, range } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { byItem } from '../../market/market';
import { OVER_BUDGET } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { tidy } from '../../numerics/figure';
import { getOrCompute } from '../../numerics/memo';
import { type SetKey, setKey } from '../../sale/remaining-items';
import type { RevenueContext } from '../context';
import { type Aspe, runAspe } from '../formats/aspe';
import { everySet, mostFees } from '../formats/best-fees';
import { prohibitivePrice } from '../priors';
import type { EntryFee } from '../results';
import { costOfPath } from '../search/paths';
import type { BuiltMechanism } from './built';

type Listing = { buyer: number; left: Bundle; fee: number }[];

function printedFees({ market, searchPrior, unlisted }: RevenueContext, listing: Listing): EntryFee[] {
  const names = new Map<string, string[]>();
  const prohibitive = prohibitivePrice(searchPrior);
  // A fee that comes from the distribution of v(M) may be meant for values above all that were drawn.
  const keepsOut = (fee: number): boolean =>
    unlisted.lot ? fee === tidy(prohibitive) : fee >= Math.min(prohibitive, 2 * searchPrior.largest || 1);
  return listing.map(({ buyer, left, fee }) => ({
    buyer: market.buyers[buyer].name,
    available: getOrCompute(names, left.join(), () => left.map(item => market.items[item])),
    fee,
    ...(keepsOut(fee) && { prohibitive: true }),
  }));
}

/** Charges just what is printed, and lets go of the tables from which the fees were worked out. */
function withListedFees(context: RevenueContext, prices: Float64Array, listing: Listing): BuiltMechanism {
  listing.sort((a, b) => a.buyer - b.buyer || b.left.length - a.left.length);
  const fees = context.market.buyers.map(() => new Map<SetKey, number>());
  for (const { buyer, left, fee } of listing) fees[buyer].set(setKey(left, prices.length), fee);
  return {
    printed: { prices: byItem(context.market.items, prices), entryFees: printedFees(context, listing) },
    terms: { format: 'aspe', prices, fees: { kind: 'listed', fees } },
    cost: costOfPath(context.searchPrior),
  };
}

export function withFeeRule(context: RevenueContext, prices: Float64Array, rule?: Aspe['rule']): BuiltMechanism {
  return {
    printed: { prices: byItem(context.market.items, prices), ...(rule && { feeRule: rule.printed }) },
    terms: { format: 'aspe', prices, fees: rule?.terms },
    cost: costOfPath(context.searchPrior),
  };
}

/** With exact figures, and the fees of the sets that buyers can find. Undefined when those sets are too many. */
export function exactAspe(context: RevenueContext, aspe: Aspe): BuiltMechanism | undefined {
  const { realDemands, catalog } = context;
  let listing: Listing | undefined = [];
  const meet = (buyer: number, left: Bundle, fee: number): void => {
    if (!listing || listing.push({ buyer, left, fee }) <= mostFees(catalog.m)) return;
    if (!aspe.rule) throw OVER_BUDGET;
    listing = undefined;
  };
  const exact = realDemands && unlessTooLarge(() => runAspe(realDemands, aspe, meet));
  return (
    exact && {
      ...(listing ? withListedFees(context, aspe.prices, listing) : withFeeRule(context, aspe.prices, aspe.rule)),
      exact,
    }
  );
}

/** To be measured on samples: with a fee for every set where that can be listed, and otherwise with its rule. */
export function sampledAspe(context: RevenueContext, aspe: Aspe): BuiltMechanism {
  if (!context.listsEverySet) return withFeeRule(context, aspe.prices, aspe.rule);
  const { m, priorOf } = context.searchPrior;
  const bundles = range(2 ** m).map(mask => maskToBundle(mask, range(m)));
  const listing = everySet(m, priorOf.length).flatMap((masks, buyer) =>
    masks.map(mask => ({ buyer, left: bundles[mask], fee: aspe.fee(buyer, bundles[mask]) })),
  );
  return withListedFees(context, aspe.prices, listing);
}

export function buildAspe(context: RevenueContext, aspe: Aspe): BuiltMechanism {
  return exactAspe(context, aspe) ?? sampledAspe(context, aspe);
}
