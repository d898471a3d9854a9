import { dot, range, subsetSums } from '../../market/bundle';
import { failedCheck, GAP, leastSecured } from '../certify';
import { clampMarginal, completed, marginalOf, type Mix, scaled, totalWeight } from '../mix';
import { expectedOverlaps, payoffsAgainstBuyer } from '../payoffs';
import { type MarketGame, roomOf, wholeBundleValue } from './types';

/** Rounding error in either bound, as a share of what the buyers could earn with no adversary. */
const ROUNDING = 1e-14;

/** What bounds g from below. The lotteries go by type, and may leave out the empty bundle. */
export interface BuyersSide {
  lotteries: Mix[];
  prices: number[];
}

/** What bounds g from above. `itemDuals` are the multipliers of the buyers' limits. */
export interface AdversarySide {
  mu: Mix;
  itemDuals: number[];
}

export interface Bracket extends BuyersSide {
  mu: Mix;
  low: number;
  high: number;
  /** The two are close enough for `low` to count as g. */
  meet: boolean;
  /** The least left side of Lemma 3.3, and the T that gives it. */
  worstCase: { gone: number; value: number };
}

/** Σ_i E v_i(S∖T) for every T. */
export function keptByBuyers({ types, itemCount }: MarketGame, lotteries: Mix[]): Float64Array {
  const kept = new Float64Array(1 << itemCount);
  types.forEach(({ table, mass }, type) => {
    if (lotteries[type].size === 0) return;
    const payoffs = payoffsAgainstBuyer(table, lotteries[type]);
    for (let gone = 0; gone < kept.length; gone++) kept[gone] += mass * payoffs[gone];
  });
  return kept;
}

/** For a type's table: E v(S∖T) less the duals of S, for every S. `mu` must add up to 1. */
function surplusesAgainst({ mu, itemDuals }: AdversarySide): (table: Float64Array) => Float64Array {
  const charged = subsetSums(itemDuals);
  const left: Mix = new Map([...mu].map(([gone, weight]) => [(charged.length - 1) ^ gone, weight]));
  return table => {
    const surpluses = expectedOverlaps(table, left);
    for (let mask = 0; mask < charged.length; mask++) surpluses[mask] -= charged[mask];
    return surpluses;
  };
}

/** By weak duality no lotteries earn more against μ. `visit` sees each type's surpluses. */
export function upperBound(
  game: MarketGame,
  side: AdversarySide,
  visit?: (type: number, surpluses: Float64Array) => void,
): number {
  const surplusesOf = surplusesAgainst(side);
  let bound = game.q * side.itemDuals.reduce((a, b) => a + b);
  game.types.forEach((type, index) => {
    const surpluses = surplusesOf(type.table);
    let most = 0;
    for (let mask = 1; mask < surpluses.length; mask++) if (surpluses[mask] > most) most = surpluses[mask];
    bound += roomOf(type, game) * most;
    visit?.(index, surpluses);
  });
  return bound;
}

/** How often each item is asked for, over all buyers. */
function demandOf({ types, itemCount }: MarketGame, lotteries: Mix[]): number[] {
  return range(itemCount).map(item =>
    types.reduce((total, { mass }, type) => total + mass * marginalOf(lotteries[type], item), 0),
  );
}

/** Scales away what the solver's tolerance let past a limit. */
function withinLimits(game: MarketGame, claimed: Mix[]): Mix[] {
  const lotteries = claimed.map(mix => scaled(mix, 1 / Math.max(1, totalWeight(mix))));
  const excess = Math.max(1, ...demandOf(game, lotteries).map(demand => demand / game.q));
  return lotteries.map(mix => scaled(mix, 1 / excess));
}

/** Brings both strategies within their limits, and bounds g against every bundle of every type. No solver is trusted. */
export function bracket(game: MarketGame, buyers: BuyersSide, adversary: AdversarySide): Bracket {
  const { types, itemCount, q } = game;
  const { prices } = buyers;
  const lotteries = withinLimits(game, buyers.lotteries);
  const { gone, least } = leastSecured(keptByBuyers(game, lotteries), prices);
  const secured = least - q * prices.reduce((a, b) => a + b);

  const mu = completed(adversary.mu);
  for (const item of range(itemCount)) clampMarginal(mu, item, 0, q);
  const high = upperBound(game, { ...adversary, mu });

  const noise = ROUNDING * wholeBundleValue(types, itemCount * q);
  if (!(secured <= high + GAP * high + noise)) throw failedCheck();
  // An upper bound of 0 is a sum of zeros, so no rounding is in it.
  const meet = high === 0 || high - secured + noise <= GAP * high;
  return {
    lotteries,
    prices,
    mu,
    meet,
    low: Math.max(0, meet ? Math.min(secured, high) : secured - noise),
    high: high + noise,
    worstCase: { gone, value: Math.max(0, least - dot(demandOf(game, lotteries), prices)) },
  };
}
