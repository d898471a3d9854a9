import { totalOver } from '../../market/bundle';
import { getOrCompute } from '../../numerics/memo';
import type { Offer, Supply } from './generate';
import type { Master, MasterColumn } from './master';
import type { TypeMass } from './ironing';
import { winningChances } from './myerson';
import { hasOneBuyer } from './types';

const TOLERANCE = 1e-9;
const CUTS_PER_ITEM = 12;

/**
 * How a buyer may stand towards an item of a class: it has `type`, and the item is one of some lots that the type
 * values equally.
 */
interface Bid extends TypeMass {
  type: number;
  lots: number[];
  /** The chance of winning the item. */
  column: MasterColumn;
}

const massOf = (bid: Bid): number => bid.copies * bid.probability;

/**
 * Additive buyers need no profiles: each item is an auction of its own, whose interim rule is possible when no set
 * of bids wins it more often than one of them is present (Border). `exAnte` keeps only the set of all bids.
 */
export function additiveSupply(exAnte: boolean): Supply {
  return master => {
    const { types, items, classes } = master.space;
    const auctions = classes.map(lots => {
      const bids = types.flatMap(({ prior, copies, probability, worth }, type) => {
        const byValue = new Map<number, number[]>();
        for (const lot of lots) getOrCompute(byValue, worth[lot], () => []).push(lot);
        return [...byValue.values()].map((alike): Bid => {
          const grants = alike.map(lot => ({ type, lot, weight: 1 }));
          const column = master.addColumn(grants, []);
          return { prior, copies, probability: (probability * alike.length) / lots.length, type, lots: alike, column };
        });
      });
      return { bids, size: lots.length, soldOnce: master.addLimit(bids.map(bid => [bid.column, massOf(bid)])) };
    });
    return ({ worth: virtual, slack }) => {
      const offer: Offer = { ceiling: slack, columns: [], cuts: [], steps: 100 * types.length * items.length };
      const worth = (bid: Bid): number => totalOver(bid.lots, virtual[bid.type]) / bid.lots.length;
      for (const { bids, size, soldOnce } of auctions) {
        if (exAnte || hasOneBuyer(master.space)) {
          const cost = master.shadowPrice(soldOnce) / size;
          offer.ceiling +=
            size * bids.reduce((total, bid) => total + massOf(bid) * Math.max(0, worth(bid) - cost), cost);
        } else {
          const ranked = bids.filter(bid => worth(bid) > 0).sort((a, b) => worth(b) - worth(a));
          const chances = winningChances(ranked);
          offer.ceiling += size * chances.reduce((total, chance, rank) => total + chance * worth(ranked[rank]), 0);
          offer.cuts.push(...brokenSets(master, bids));
        }
      }
      return offer;
    };
  };
}

/** If any set is violated, so is a prefix in order of π·Pr[a bid of the same buyer has no greater π] (Cai et al.). */
function brokenSets(master: Master, bids: Bid[]): (() => void)[] {
  const above = new Map<number, number>();
  const ranked = bids
    .map(bid => ({ ...bid, level: master.level(bid.column) }))
    .filter(bid => bid.level > 0)
    .sort((a, b) => b.level - a.level)
    .map(bid => {
      const higher = above.get(bid.prior) ?? 0;
      above.set(bid.prior, higher + bid.probability);
      return { ...bid, shaded: bid.level * (1 - higher) };
    })
    .sort((a, b) => b.shaded - a.shaded);

  let [present, won] = [0, 0];
  const prefixes = winningChances(ranked).map((chance, rank) => {
    present += chance;
    won += massOf(ranked[rank]) * ranked[rank].level;
    return { size: rank + 1, present, excess: won - present };
  });
  const broken = prefixes.filter(({ excess, present }) => excess > TOLERANCE * present);
  // The most violated prefix of each stretch, so that the cuts differ from one another.
  const stretch = Math.ceil(broken.length / CUTS_PER_ITEM);
  const cuts: (() => void)[] = [];
  for (let start = 0; start < broken.length; start += stretch) {
    const { size, present } = broken.slice(start, start + stretch).reduce((a, b) => (b.excess > a.excess ? b : a));
    cuts.push(() =>
      master.addLimit(
        ranked.slice(0, size).map(bid => [bid.column, massOf(bid) / present]),
        true,
      ),
    );
  }
  return cuts;
}
