import type { Bundle } from '../../market/expression';
import { singletonsOf, topValue } from '../../market/valuations/tables';
import { TIE, TieRule } from '../../market/valuations/ties';
import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { type Mechanism, NO_DEAL } from '../../sale/mechanism';
import { itemsOffered, MOST_MASKED_ITEMS, RemainingItems } from '../../sale/remaining-items';
import { type Expected, expectedTotals } from '../../sale/remaining-set-dp';
import type { JointPrior } from '../priors';

/** By buyer, then item; infinite where the item is not offered. */
export type PersonalPrices = Float64Array[];

const ties = new TieRule<number>((a, b) => a < b);

/** The one item of `left` that a buyer takes, or −1. Its values are at `offset` + item, and `whole` is its v(M). */
export function pickItem(
  singles: Float64Array,
  offset: number,
  whole: number,
  prices: Float64Array,
  left: Bundle,
): number {
  const tolerance = TIE * whole;
  let best = -1;
  let top = 0;
  let isTied = false;
  for (let at = 0; at < left.length; at++) {
    const utility = singles[offset + left[at]] - prices[left[at]];
    if (utility < top - tolerance) continue;
    // An item worth something beats buying nothing, so only another item can tie with it.
    isTied = best < 0 ? singles[offset + left[at]] <= tolerance : utility <= top + tolerance;
    if (best < 0 || utility > top) best = left[at];
    if (utility > top) top = utility;
  }
  if (!isTied) return best;
  ties.start(-1, tolerance);
  for (let at = 0; at < left.length; at++) {
    const value = singles[offset + left[at]];
    if (value - prices[left[at]] >= top - tolerance) ties.offer(left[at], value, value - prices[left[at]]);
  }
  return ties.winner();
}

/** Rationed sequential posted prices: each buyer has prices of its own, and takes at most one item. */
export function rspm(prices: PersonalPrices): Mechanism {
  const singles = new Float64Array(prices[0].length);
  return {
    prices: singles.slice(),
    highestPrices: singles.map((_, item) =>
      prices.reduce((most, own) => (own[item] < Infinity ? Math.max(most, own[item]) : most), 0),
    ),
    turn(buyer, valuation, offered) {
      const alone = singletonsOf(valuation);
      singles.fill(0);
      for (let at = 0; at < alone.length; at++) singles[valuation.items[at]] = alone[at];
      const item = pickItem(singles, 0, topValue(valuation), prices[buyer], itemsOffered(offered));
      if (item < 0) return NO_DEAL;
      const [value, payment] = [singles[item], prices[buyer][item]];
      return { bundle: [item], value, payment, utility: value - payment };
    },
  };
}

export function runRspm({ m, priorOf }: JointPrior, prices: PersonalPrices): Expected {
  const sets = new RemainingItems(m);
  const isMasked = m <= MOST_MASKED_ITEMS;
  const budget = new WorkBudget(ALLOWANCES.exactFigure / (isMasked ? 1 : 8));
  return expectedTotals(priorOf.length, {
    sets,
    budget,
    play(buyer, set, happens) {
      const { singles, wholes, probabilities } = priorOf[buyer];
      budget.spend((probabilities.length + 4) * (isMasked ? m + 20 : 20 * m));
      const left = sets.items(set);
      probabilities.forEach((probability, type) => {
        const item = pickItem(singles, type * m, wholes[type], prices[buyer], left);
        if (item < 0) return happens(probability, set, 0, 0, 0);
        const [value, payment] = [singles[type * m + item], prices[buyer][item]];
        happens(probability, sets.after(set, [item]), value, payment, value - payment);
      });
    },
  });
}
