// The searched pricings where figures are integrated. Each item's price is then a problem in one variable.

import type { Run } from '../../../market/run';
import { byClass } from '../../../market/symmetry/classes';
import { greatestWhere } from '../../../numerics/bisection';
import { ALLOWANCES, allowanceUnder, WorkBudget } from '../../../numerics/budget';
import { isPast, shareOfTime } from '../../../numerics/clock';
import { bestOf } from '../../../numerics/search';
import { hasOneWorstOrder } from '../../../sale/by-item';
import type { TypeSpace } from '../../../sale/type-space';
import { surplusAt } from '../../floor/by-item';
import { type BestPrice, bestPrice, type OnePriceSearch } from '../../search/one-price';
import type { FoundPrices, SearchContext } from '../../search/space';
import type { Robust } from '../robust';
import { type ItemClass, itemClassesOf, overItems, totalOf } from './figures';
import { keepFloor } from './keep-floor';

/** How near branch and bound must come: for a proof, and where it has only to find the right peak. */
const TOLERANCE = { proof: 5e-7, peak: 1e-4 };
/** A ceiling that the robust prices reach to within this share is as exact as an integral has to be. */
const PROVED = 7e-7;

/** The surplus falls as the price rises, so the floor is highest where they meet. */
function safestPrice({ market }: ItemClass): number {
  return greatestWhere(price => price <= surplusAt(market, price), 0, surplusAt(market, 0));
}

export function searchByItem(
  space: TypeSpace,
  run: Run,
  { rivals, deadline }: SearchContext,
  certificate: number,
): Record<'safest' | 'tuned', FoundPrices> & { robust: Robust } {
  const markets = space.itemMarkets()!;
  const classes = itemClassesOf(space, markets);
  const safest = classes.map(safestPrice);
  const starts = [...rivals.map(prices => classes.map(({ items }) => prices[items[0]])), safest];
  const steps = allowanceUnder(run.options, ALLOWANCES.robust.search) / classes.length;
  const search = (at: number, own: Partial<OnePriceSearch> & Pick<OnePriceSearch, 'objective'>): BestPrice =>
    bestPrice(classes[at].market, {
      range: [0, Infinity],
      starts: starts.map(prices => prices[at]),
      tolerance: classes.length === 1 ? TOLERANCE.proof : TOLERANCE.peak,
      budget: new WorkBudget(steps, deadline),
      ...own,
    });
  const pricesOf = (found: BestPrice[]): number[] => found.map(({ price }) => price);

  const [addsUp, halfway] = [hasOneWorstOrder(markets), shareOfTime(deadline, 0.5)];
  const tolerance = addsUp ? TOLERANCE.proof : TOLERANCE.peak;
  const byWorstCase = classes.map(({ worstCase }, at) =>
    search(at, { objective: worstCase, tolerance, budget: new WorkBudget(steps, halfway) }),
  );
  const isLate = isPast(halfway);

  const byWelfare = classes.map(({ welfare }, at) => search(at, { objective: welfare }));
  const best = pricesOf(byWelfare);
  const keeps = (prices: number[]): boolean => totalOf(classes, 'floor', prices) >= certificate;
  const within = (at: number, range: OnePriceSearch['range'], start: number): number =>
    search(at, { objective: classes[at].welfare, range, starts: [start] }).price;
  const kept = keeps(best) ? best : keepFloor(classes, { safest, best }, certificate, within);

  // Quoting a price with few digits loses a little, which can leave it behind another pricing.
  const all = [pricesOf(byWorstCase), kept, ...starts];
  const robust = bestOf(all, prices => totalOf(classes, 'worstCase', prices));
  const tuned = bestOf([kept, ...all.filter(keeps)], prices => totalOf(classes, 'welfare', prices));

  // Where the items' worst cases do not add up, the declared order's welfare still bounds the market's.
  const bounds = (addsUp ? byWorstCase : byWelfare).map(({ bound }) => bound);
  const [bound, reached] = [overItems(classes, bounds), totalOf(classes, 'worstCase', robust)];
  const proved = bound <= reached * (1 + PROVED);
  const members = classes.map(({ items }) => items);
  const found = (prices: number[], cutShort: boolean): FoundPrices => ({
    prices: byClass(members, space.itemCount, (_, at) => prices[at]),
    cutShort,
  });
  return {
    safest: found(safest, false),
    tuned: found(tuned, isPast(deadline)),
    robust: { ...found(robust, isLate && !proved), bound: proved ? reached : bound, proved, exact: true },
  };
}
