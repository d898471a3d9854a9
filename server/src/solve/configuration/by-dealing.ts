import { allItems, union } from '../../model/bundle';
import type { Bundle } from '../../model/expression';
import { singletonsOf, topValue } from '../../model/valuations/tables';
import type { RungValue } from './by-assignment';
import { areDuals, keenest } from './by-singletons';
import type { Party } from './problem';

/** Rounding error in a value, as a share of it. */
const NOISE = 1e-13;

/** Whether every item finds a hand, of at most count/q for each party, to which it adds all of its `worth`. */
function dealsInFull(parties: readonly Party[], worth: Float64Array, q: number): boolean {
  const hands = parties.map((): { bundle: Bundle; value: number }[] => []);
  const takers = Array.from(worth, (): number[] => []);
  parties.forEach(({ valuation }, buyer) => {
    const singles = singletonsOf(valuation);
    valuation.items.forEach((item, at) => singles[at] === worth[item] && takers[item].push(buyer));
  });
  const place = (item: number, buyer: number): boolean => {
    const { valuation, count } = parties[buyer];
    if (q * (hands[buyer].length + 1) <= count) return hands[buyer].push({ bundle: [item], value: worth[item] }) > 0;
    return hands[buyer].some(hand => {
      const [bundle, value] = [union(hand.bundle, [item]), hand.value + worth[item]];
      const fits = valuation.value(bundle) >= value * (1 - NOISE);
      if (fits) Object.assign(hand, { bundle, value });
      return fits;
    });
  };
  // The hardest to place go first: those with few takers, and then the large.
  return allItems(worth.length)
    .filter(item => worth[item] > 0)
    .sort((a, b) => takers[a].length - takers[b].length || worth[b] - worth[a])
    .every(item => takers[item].some(buyer => place(item, buyer)));
}

/** Whether there are items enough for count/q hands for each party, each worth as much to it as everything. */
function satesAll(parties: readonly Party[], itemCount: number, q: number): boolean {
  const isDealt = new Uint8Array(itemCount);
  return parties.every(({ valuation, count }) => {
    const enough = topValue(valuation) * (1 - NOISE);
    const singles = singletonsOf(valuation);
    const wanted = allItems(singles.length)
      .filter(at => !isDealt[valuation.items[at]])
      .sort((a, b) => singles[a] - singles[b]);
    for (let dealt = 0; enough > 0 && dealt * q < count; dealt++) {
      for (let hand: Bundle = []; valuation.value(hand) < enough;) {
        const at = wanted.pop();
        if (at === undefined) return false;
        isDealt[valuation.items[at]] = 1;
        hand = union(hand, [valuation.items[at]]);
      }
    }
    return true;
  });
}

/**
 * f(q), where dealing the items into disjoint hands, each played with probability q, meets an obvious bound: every
 * item at its highest value, or every buyer sated. Such LPs are so degenerate that the simplex method crawls.
 */
export function solveByDealing(parties: readonly Party[], itemCount: number, q: number): RungValue | undefined {
  const { values } = keenest(parties, itemCount);
  if (dealsInFull(parties, values, q) && areDuals(parties, values)) {
    return { value: q * values.reduce((a, b) => a + b, 0), itemDuals: values };
  }
  if (!satesAll(parties, itemCount, q)) return undefined;
  const value = parties.reduce((total, { valuation, count }) => total + count * topValue(valuation), 0);
  return { value, itemDuals: new Float64Array(itemCount) };
}
