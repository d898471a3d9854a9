import { ascending } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { oracleWork } from '../../market/valuations/oracle-work';
import type { Valuation } from '../../market/valuations/valuation';
import type { Share } from '../configuration/problem';

/** Disjoint bundles, by buyer, and their total value. */
export interface ValuedBundles {
  bundles: Bundle[];
  value: number;
}

export function valued(valuations: readonly Valuation[], bundles: Bundle[]): ValuedBundles {
  const value = bundles.reduce(
    (total, bundle, buyer) => (bundle.length > 0 ? total + valuations[buyer].value(bundle) : total),
    0,
  );
  return { bundles, value };
}

/** Serves the heaviest shares of an LP's solution first. A buyer gets what is left of one of its bundles. */
export function roundShares(valuations: readonly Valuation[], shares: readonly Share[]): ValuedBundles {
  const bundles = valuations.map((): Bundle => []);
  const taken = new Set<number>();
  for (const { buyer, bundle } of shares.toSorted((a, b) => b.weight - a.weight)) {
    if (bundles[buyer].length > 0) continue;
    bundles[buyer] = bundle.filter(item => !taken.has(item));
    for (const item of bundle) taken.add(item);
  }
  return valued(valuations, bundles);
}

/** A gain below this share of the total is rounding error. */
const NOISE = 1e-12;
const STEPS_PER_VALUE = 60;

/** Moves one item, or swaps two, for as long as that gains. */
export function improveLocally(
  valuations: readonly Valuation[],
  start: ValuedBundles,
  itemCount: number,
): ValuedBundles {
  // The items that nobody holds belong to one more buyer, who values nothing.
  const nobody = valuations.length;
  const owners = new Array<number>(itemCount).fill(nobody);
  start.bundles.forEach((bundle, buyer) => bundle.forEach(item => (owners[item] = buyer)));
  const bundles = [...start.bundles, []];
  const valueOf = (buyer: number, bundle: Bundle): number => {
    oracleWork.charge(STEPS_PER_VALUE);
    return buyer === nobody ? 0 : valuations[buyer].value(bundle);
  };
  const values = bundles.map((bundle, buyer) => valueOf(buyer, bundle));
  const edited = (buyer: number, lost: number, gained: number): Bundle => {
    const kept = bundles[buyer].filter(item => item !== lost);
    return gained < 0 || buyer === nobody ? kept : ascending([...kept, gained]);
  };
  /** Gives `item` to `taker`, for `other` unless that is −1, if that gains. */
  const trade = (item: number, taker: number, other: number): boolean => {
    const giver = owners[item];
    if (giver === taker) return false;
    const [given, taken] = [edited(giver, item, other), edited(taker, other, item)];
    const [giverValue, takerValue] = [valueOf(giver, given), valueOf(taker, taken)];
    if (giverValue + takerValue <= values[giver] + values[taker] + NOISE * start.value) return false;
    [bundles[giver], bundles[taker], values[giver], values[taker]] = [given, taken, giverValue, takerValue];
    owners[item] = taker;
    if (other >= 0) owners[other] = giver;
    return true;
  };
  for (let gained = true; gained;) {
    gained = false;
    for (let item = 0; item < itemCount; item++)
      for (let taker = 0; taker < nobody; taker++) gained = trade(item, taker, -1) || gained;
    if (gained) continue;
    for (let item = 0; item < itemCount; item++)
      for (let other = 0; other < item; other++) gained = trade(item, owners[other], other) || gained;
  }
  return valued(valuations, bundles.slice(0, nobody));
}
