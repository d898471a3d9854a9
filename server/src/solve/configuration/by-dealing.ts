import { allItems, union } from '../../model/bundle';
import type { Bundle } from '../../model/expression';
import { singletonsOf, topValue } from '../../model/valuations/tables';
import type { RungValue } from './by-assignment';
import { areDuals, keenest } from './by-singletons';
import type { Party } from './problem';

/** Rounding error in a value, as a share of it. */
const NOISE = 1e-13;

/** By party: disjoint bundles. */
type Hands = Bundle[][];

/** At most count/q hands for each party, such that every item adds all of its `worth` to one. */
function dealInFull(parties: readonly Party[], worth: Float64Array, q: number): Hands | undefined {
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
  const isPlaced = allItems(worth.length)
    .filter(item => worth[item] > 0)
    .sort((a, b) => takers[a].length - takers[b].length || worth[b] - worth[a])
    .every(item => takers[item].some(buyer => place(item, buyer)));
  return isPlaced ? hands.map(own => own.map(hand => hand.bundle)) : undefined;
}

/** At least count/q hands for each party, each worth as much to it as everything. */
function dealToSate(parties: readonly Party[], itemCount: number, q: number): Hands | undefined {
  const isDealt = new Uint8Array(itemCount);
  const hands: Hands = parties.map(() => []);
  for (const [buyer, { valuation, count }] of parties.entries()) {
    const enough = topValue(valuation) * (1 - NOISE);
    const singles = singletonsOf(valuation);
    const wanted = allItems(singles.length)
      .filter(at => !isDealt[valuation.items[at]])
      .sort((a, b) => singles[a] - singles[b]);
    while (enough > 0 && hands[buyer].length * q < count) {
      let hand: Bundle = [];
      while (valuation.value(hand) < enough) {
        const at = wanted.pop();
        if (at === undefined) return undefined;
        isDealt[valuation.items[at]] = 1;
        hand = union(hand, [valuation.items[at]]);
      }
      hands[buyer].push(hand);
    }
  }
  return hands;
}

/**
 * f(q), where dealing the items into disjoint hands, each played with probability q, meets an obvious bound: every
 * item at its highest value, or every buyer sated. Such LPs are so degenerate that the simplex method crawls.
 */
export function solveByDealing(
  parties: readonly Party[],
  itemCount: number,
  q: number,
): (RungValue & { hands: Hands }) | undefined {
  const { values } = keenest(parties, itemCount);
  const full = dealInFull(parties, values, q);
  if (full && areDuals(parties, values)) {
    return { value: q * values.reduce((a, b) => a + b, 0), itemDuals: values, hands: full };
  }
  const hands = dealToSate(parties, itemCount, q);
  const value = parties.reduce((total, { valuation, count }) => total + count * topValue(valuation), 0);
  return hands && { value, itemDuals: new Float64Array(itemCount), hands };
}
