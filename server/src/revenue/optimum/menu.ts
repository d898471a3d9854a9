import { range, totalOver } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import type { Market } from '../../market/market';
import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { tidy } from '../../numerics/figure';
import { smallFraction } from '../../numerics/fraction';
import { getOrCompute } from '../../numerics/memo';
import { choose } from '../../solve/choice';
import type { Lottery } from '../lottery';
import type { Prior } from '../priors';
import type { MechanismResult, MenuOption } from '../results';
import type { OptimalRevenue } from '.';
import { isRandom, MenuSale, type PricedLottery } from './menu-sale';

/** A menu must earn Rev to within this share. */
const ACCEPTED = 1e-7;
/** A smaller chance is a solver's rounding error. */
const NEGLIGIBLE = 1e-11;
/** Taken off every price, this settles in favour of the dearer option the ties that a solver has left slightly broken. */
const DISCOUNT = 5e-8;

const certain = (bundle: Bundle, price: number): PricedLottery => ({ price, lottery: [{ bundle, weight: 1 }] });

/** What each type gets and pays under the optimal mechanism. A buyer with one type pays its whole value. */
function optionsOfOptimum({ rule, payments, bundles }: OptimalRevenue, prior: Prior): PricedLottery[] | undefined {
  if (bundles) return [certain(bundles[0], prior.wholes[0])];
  return rule && payments?.[0].map((price, type) => ({ price, lottery: rule.lotteries[0][type] }));
}

/** What a lone buyer can get and pay under a simple mechanism. */
function optionsOfMechanism({ buyers, items }: Market, mechanism: MechanismResult, prior: Prior): PricedLottery[] {
  const { prices, entryFees, personalPrices, bundlePrices } = mechanism;
  const [{ name }] = buyers;
  if (bundlePrices) return [certain(range(items.length), bundlePrices[name])];
  if (personalPrices) return items.map((item, position) => certain([position], personalPrices[name][item] ?? 0));
  const posted = Float64Array.from(items, item => prices![item]);
  return prior.types.map(valuation => {
    const { bundle } = choose(valuation, posted);
    return certain(bundle, (entryFees?.[0].fee ?? 0) + totalOver(bundle, posted));
  });
}

function withoutNoise(value: number): number {
  const fraction = smallFraction(value);
  return fraction ? fraction.numerator / fraction.denominator : tidy(value);
}

/** Each bundle once, the largest first. */
function tidyLottery(lottery: Lottery): Lottery {
  const merged = new Map<string, Lottery[number]>();
  for (const { bundle, weight } of lottery)
    getOrCompute(merged, bundle.join(), () => ({ bundle, weight: 0 })).weight += weight;
  const outcomes = [...merged.values()].filter(({ bundle, weight }) => bundle.length > 0 && weight > NEGLIGIBLE);
  const total = outcomes.reduce((sum, { weight }) => sum + weight, 0);
  return outcomes
    .map(({ bundle, weight }) => ({ bundle, weight: withoutNoise(weight / Math.max(1, total)) }))
    .sort((a, b) => b.bundle.length - a.bundle.length || byItems(a.bundle, b.bundle));
}

function byItems(a: Bundle, b: Bundle): number {
  return a.reduce((order, item, at) => order || item - (b[at] ?? Infinity), 0);
}

/** Each option once, by rising price, and none that is free or empty. */
function tidyMenu(options: PricedLottery[], discount: number): PricedLottery[] {
  // Many types share an option, so exact copies go before the costlier tidying.
  const distinct = new Map(options.map(option => [JSON.stringify(option), option]));
  return [...distinct.values()]
    .filter(({ price }) => price > 0)
    .map(({ price, lottery }) => ({ price: withoutNoise(price * (1 - discount)), lottery: tidyLottery(lottery) }))
    .filter(({ lottery }) => lottery.length > 0)
    .sort((a, b) => a.price - b.price || byItems(a.lottery[0].bundle, b.lottery[0].bundle));
}

/** The options that are needed, if a sale of just those earns `rev`. */
function checkedMenu(options: PricedLottery[], prior: Prior, rev: number): PricedLottery[] | undefined {
  const budget = new WorkBudget(ALLOWANCES.revenue.menu);
  for (const discount of [0, DISCOUNT]) {
    const menu = new MenuSale(tidyMenu(options, discount), prior, budget).withdrawNeedless();
    if (Math.abs(new MenuSale(menu, prior, budget).revenue - rev) <= ACCEPTED * rev) return menu;
  }
  return undefined;
}

/**
 * With one buyer, the optimal mechanism is a menu from which each type picks its own lottery. If the `best` simple
 * mechanism earns Rev, it gives the menu where the optimum has none, or has lotteries that are then not needed.
 * Null unless a sale of the menu, to every type of the buyer, is seen to earn Rev.
 */
export function optimalMenuOf(
  market: Market,
  prior: Prior,
  rev: OptimalRevenue,
  best?: MechanismResult,
): MenuOption[] | null {
  const { optimum } = rev;
  const menuOf = (options: () => PricedLottery[] | undefined): PricedLottery[] | undefined =>
    unlessTooLarge(() => checkedMenu(options() ?? [], prior, optimum.value));
  let menu = menuOf(() => optionsOfOptimum(rev, prior));
  if (best && best.revenue.value >= optimum.value * (1 - ACCEPTED) && (!menu || menu.some(isRandom)))
    menu = menuOf(() => optionsOfMechanism(market, best, prior)) ?? menu;
  if (!menu) return null;
  return menu.map(({ price, lottery }) => ({
    price,
    lottery: lottery.map(({ bundle, weight }) => ({
      bundle: bundle.map(item => market.items[item]),
      probability: weight,
    })),
  }));
}
