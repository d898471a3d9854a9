import { getOrCompute } from '../../compute/memo';
import type { Bundle } from '../../model/expression';
import { byItem } from '../../model/market';
import { aspeTurn, prohibitivePrice, runAspe, withoutFees, type Aspe } from '../mechanisms/aspe';
import { everySet, mostFees } from '../mechanisms/best-fees';
import { lotTurn, runLot } from '../mechanisms/lot';
import { rspmTurn, runRspm, type PersonalPrices } from '../mechanisms/rspm';
import { tooManySets } from '../mechanisms/shop';
import { Stock } from '../mechanisms/stock';
import type { EntryFee, Mechanism } from '../results';
import { costOfPath } from '../search/paths';
import { unlessTooLarge, type Workshop } from '../workshop';
import type { Outcome, Turn } from './sale';

/** A finished mechanism, before it has its figures. */
export interface Entry {
  /** What is printed, which must be all that `turn` depends on. */
  terms: Omit<Mechanism, 'name' | 'revenue' | 'welfare'>;
  /** On the real market, where that could be followed exactly. */
  outcome?: Outcome;
  turn: Turn;
  /** Steps to run it on one profile. */
  cost: number;
}

type Listing = { buyer: number; left: Bundle; fee: number }[];

function printedFees({ market, wide }: Workshop, listing: Listing): EntryFee[] {
  const names = new Map<string, string[]>();
  const prohibitive = Math.min(prohibitivePrice(wide), 2 * wide.largest || 1);
  return listing.map(({ buyer, left, fee }) => ({
    buyer: market.buyers[buyer].name,
    available: getOrCompute(names, left.join(), () => left.map(item => market.items[item])),
    fee,
    ...(fee >= prohibitive && { prohibitive: true }),
  }));
}

/** Charges just what is printed, and lets go of the tables from which the fees were worked out. */
function asListed(prices: Float64Array, listing: Listing): Aspe {
  const stock = new Stock(prices.length);
  const fees: Map<number, number>[] = [];
  for (const { buyer, left, fee } of listing) (fees[buyer] ??= new Map()).set(stock.numberOf(left), fee);
  return { prices, fee: (buyer, left) => fees[buyer].get(stock.numberOf(left)) ?? 0 };
}

function aspeEntry(workshop: Workshop, aspe: Aspe, listing: Listing | undefined, outcome?: Outcome): Entry {
  const fees = listing ? { entryFees: printedFees(workshop, listing) } : { feeRule: aspe.rule?.() };
  const terms = { prices: byItem(workshop.market.items, aspe.prices), ...fees };
  const turn = aspeTurn(listing ? asListed(aspe.prices, listing) : aspe);
  return { terms, outcome, turn, cost: costOfPath(workshop.wide) };
}

/** Follows the real market, and lists the fees that are met. Undefined when that is not possible at this size. */
export function followedAspe(workshop: Workshop, aspe: Aspe): Entry | undefined {
  const { realShop, census } = workshop;
  let listing: Listing | undefined = [];
  const meet = (buyer: number, left: Bundle, fee: number): void => {
    if (!listing || listing.push({ buyer, left, fee }) <= mostFees(census.m)) return;
    if (!aspe.rule) throw tooManySets();
    listing = undefined;
  };
  const outcome = realShop && unlessTooLarge(() => runAspe(realShop, aspe, meet));
  listing?.sort((a, b) => a.buyer - b.buyer || b.left.length - a.left.length);
  return outcome && aspeEntry(workshop, aspe, listing, outcome);
}

/** To be judged on samples: with a fee for every set where that can be listed, and otherwise with its rule. */
export function sampledAspe(workshop: Workshop, aspe: Aspe): Entry {
  if (!workshop.listsEverySet) return aspeEntry(workshop, aspe, undefined);
  const { m, priorOf } = workshop.wide;
  const stock = new Stock(m);
  const bundles = new Map<number, Bundle>();
  const listing = everySet(m, priorOf.length).flatMap((sets, buyer) =>
    sets
      .map(set => getOrCompute(bundles, set, () => stock.items(set)))
      .map(left => ({ buyer, left, fee: aspe.fee(buyer, left) })),
  );
  return aspeEntry(
    workshop,
    aspe,
    listing.sort((a, b) => a.buyer - b.buyer || b.left.length - a.left.length),
  );
}

export function feeEntry(workshop: Workshop, aspe: Aspe): Entry {
  return followedAspe(workshop, aspe) ?? sampledAspe(workshop, aspe);
}

export function itemPricesEntry({ realShop, market, wide }: Workshop, prices: Float64Array): Entry {
  const aspe = withoutFees(prices);
  const outcome = realShop && unlessTooLarge(() => runAspe(realShop, aspe));
  return { terms: { prices: byItem(market.items, prices) }, outcome, turn: aspeTurn(aspe), cost: costOfPath(wide) };
}

export function rspmEntry({ census, market }: Workshop, prices: PersonalPrices): Entry {
  const { real, m } = census;
  const offerTo = (buyer: number): Record<string, number | null> =>
    Object.fromEntries(
      market.items.map((name, item) => [name, prices[buyer][item] < Infinity ? prices[buyer][item] : null]),
    );
  return {
    terms: { personalPrices: Object.fromEntries(market.buyers.map(({ name }, buyer) => [name, offerTo(buyer)])) },
    outcome: real && unlessTooLarge(() => runRspm(real, prices)),
    turn: rspmTurn(prices),
    cost: market.buyers.length * (100 + 8 * m),
  };
}

export function lotEntry({ census, market }: Workshop, prices: number[]): Entry {
  return {
    terms: { bundlePrices: Object.fromEntries(market.buyers.map(({ name }, buyer) => [name, prices[buyer]])) },
    outcome: census.real && runLot(census.real, prices),
    turn: lotTurn(prices, census.m),
    cost: 50 * market.buyers.length,
  };
}
