import type { Offer, Supply } from './generate';
import type { Column, Master } from './master';
import { winningChances } from './priority';
import { massOf } from './types';

const TOLERANCE = 1e-9;
const CUTS_PER_ITEM = 12;

/**
 * Additive buyers need no profiles: each item is an auction of its own, whose interim rule is possible when no set
 * of types wins it more often than one of them is present (Border). `exAnte` keeps only the set of all types.
 */
export function additiveSupply(exAnte: boolean): Supply {
  return master => {
    const { types, items } = master.space;
    const columns = items.map((_, lot) => types.map((_, type) => master.addColumn([{ type, lot, weight: 1 }], [])));
    const once = columns.map(chances => master.addLimit(chances.map((column, type) => [column, massOf(types[type])])));
    const alone = types[0].copies === 1 && types[0].end === types.length;
    return virtual => {
      const offer: Offer = { ceiling: 0, columns: [], cuts: [], steps: 100 * types.length * items.length };
      columns.forEach((chances, lot) => {
        const worth = virtual.map(row => row[lot]);
        if (exAnte || alone) {
          const cost = master.shadowPrice(once[lot]);
          offer.ceiling += types.reduce((total, type, index) => total + massOf(type) * Math.max(0, worth[index] - cost), cost);
        } else {
          offer.ceiling += expectedHighest(master, worth);
          offer.cuts.push(...brokenSets(master, chances));
        }
      });
      return offer;
    };
  };
}

function expectedHighest({ space: { types } }: Master, worth: number[]): number {
  const order = [...types.keys()].filter(type => worth[type] > 0).sort((a, b) => worth[b] - worth[a]);
  return winningChances(order.map(type => types[type])).reduce((total, chance, rank) => total + chance * worth[order[rank]], 0);
}

/** If any set is broken, a prefix is, in order of π·Pr[a type of the same prior has no greater π] (Cai et al.). */
function brokenSets(master: Master, chances: Column[]): (() => void)[] {
  const { types } = master.space;
  const levels = chances.map(column => master.level(column));
  const order = [...types.keys()].filter(type => levels[type] > 0).sort((a, b) => levels[b] - levels[a]);
  const shaded = new Float64Array(types.length);
  const above = new Map<number, number>();
  for (const type of order) {
    const { prior, probability } = types[type];
    shaded[type] = levels[type] * (1 - (above.get(prior) ?? 0));
    above.set(prior, (above.get(prior) ?? 0) + probability);
  }
  order.sort((a, b) => shaded[b] - shaded[a]);

  let [present, won] = [0, 0];
  const prefixes = winningChances(order.map(type => types[type])).map((chance, rank) => {
    present += chance;
    won += massOf(types[order[rank]]) * levels[order[rank]];
    return { size: rank + 1, present, excess: won - present };
  });
  const broken = prefixes.filter(({ excess, present }) => excess > TOLERANCE * present);
  // The worst of each stretch, so that the cuts differ from one another.
  const stretch = Math.ceil(broken.length / CUTS_PER_ITEM);
  const cuts: (() => void)[] = [];
  for (let start = 0; start < broken.length; start += stretch) {
    const { size, present } = broken.slice(start, start + stretch).reduce((a, b) => (b.excess > a.excess ? b : a));
    cuts.push(() => master.addLimit(order.slice(0, size).map(type => [chances[type], massOf(types[type]) / present]), true));
  }
  return cuts;
}
