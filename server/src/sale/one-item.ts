// With one item the adversary learns nothing until the sale is over, so a fixed order is worst.

import { range } from '../market/bundle';
import type { Type } from '../market/outcomes';
import { topValue } from '../market/valuations/tables';
import { TIE } from '../market/valuations/ties';
import type { WorkBudget } from '../numerics/budget';
import { memoise } from '../numerics/memo';

/** The chance that a buyer takes the item, and the expected value that this brings. */
interface Take {
  chance: number;
  value: number;
}

/** What a buyer does at one price if it passes on a tie, and if it buys. They are one object when it has no tie. */
interface Response {
  keen: Take;
  willing: Take;
}

/** The values in descending order, with the chance and the expected value of all that come before each. */
const tailsOf = memoise((types: Type[]): { values: number[]; before: Take[] } => {
  const sorted = types.toSorted((a, b) => topValue(b.valuation) - topValue(a.valuation));
  const before = [{ chance: 0, value: 0 }];
  for (const { valuation, probability } of sorted) {
    const { chance, value } = before[before.length - 1];
    before.push({ chance: chance + probability, value: value + probability * topValue(valuation) });
  }
  return { values: sorted.map(type => topValue(type.valuation)), before };
});

function responseOf(types: Type[], price: number): Response {
  const { values, before } = tailsOf(types);
  const leading = (holds: (value: number) => boolean): Take => {
    let [low, high] = [0, values.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(values[middle])) low = middle + 1;
      else high = middle;
    }
    return before[low];
  };
  return {
    keen: leading(value => value - price > TIE * value),
    willing: leading(value => value - price >= -TIE * value),
  };
}

/** Each way of breaking the buyers' ties is tried, so with more tied buyers than this the recursion is quicker. */
const MOST_TIED = 10;

/**
 * The worst case and the buyer who comes first in it, given each buyer's types. Swapping neighbours shows that the one
 * whose purchase is worth least on average should lead. Undefined if too many buyers have a tie at this price.
 */
export function worstForOneItem(
  types: Type[][],
  price: number,
  budget: WorkBudget,
): { value: number; first: number } | undefined {
  const buyers = types.map(own => responseOf(own, price));
  const tied = range(buyers.length).filter(at => buyers[at].willing !== buyers[at].keen);
  if (tied.length > MOST_TIED) return undefined;
  budget.charge(2 ** tied.length * 150 * buyers.length);
  let worst = { value: Infinity, first: 0 };
  for (let ties = 0; ties < 2 ** tied.length; ties++) {
    const takes = buyers.map(({ keen }, buyer) => ({ ...keen, buyer }));
    tied.forEach((buyer, bit) => (ties >> bit) & 1 && (takes[buyer] = { ...buyers[buyer].willing, buyer }));
    const order = takes.filter(take => take.chance > 0).sort((a, b) => a.value / a.chance - b.value / b.chance);
    const value = order.reduceRight((later, take) => take.value + Math.max(0, 1 - take.chance) * later, 0);
    if (value < worst.value * (1 - 1e-12)) worst = { value, first: order[0]?.buyer ?? 0 };
  }
  return worst;
}
