// Virtual values written out for each lot: an item when all buyers are additive, and otherwise a bundle as a bit mask.

import { maxOverSubsets, range } from '../../market/bundle';
import { fixedValuation } from '../../market/draw';
import type { Construct } from '../../market/expression';
import type { Market } from '../../market/market';
import { tableOver, writeSingletons } from '../../market/valuations/tables';
import { addBundle } from '../../solve/allocation/by-subsets';

export interface Lots {
  count: number;
  /** What one call of `allocate` costs. */
  steps: number;
  worthOf(valuation: Construct): Float64Array;
  /** The greatest total worth, given each buyer's worth of each lot, which may be negative. `grant` hears who gets what. */
  allocate(worths: Float64Array[], grant?: (buyer: number, lot: number) => void): number;
}

const MOST_STEPS = 5e5;

function itemLots(buyers: number, items: number): Lots {
  return {
    count: items,
    steps: buyers * items,
    worthOf(valuation) {
      const worth = new Float64Array(items);
      writeSingletons(fixedValuation(valuation, false), worth);
      return worth;
    },
    allocate(worths, grant) {
      let total = 0;
      for (let item = 0; item < items; item++) {
        let winner = 0;
        for (let buyer = 1; buyer < buyers; buyer++) if (worths[buyer][item] > worths[winner][item]) winner = buyer;
        if (worths[winner][item] <= 0) continue;
        total += worths[winner][item];
        grant?.(winner, item);
      }
      return total;
    },
  };
}

function bundleLots(buyers: number, items: number): Lots | undefined {
  const count = 2 ** items;
  const steps = 2 * buyers * items * count + Math.max(0, buyers - 2) * 3 ** items;
  if (!(steps <= MOST_STEPS)) return undefined;
  const all = range(items);
  /** For each buyer, the most that those before it get from each set. */
  const before = range(buyers).map(() => new Float64Array(count));
  return {
    count,
    steps,
    worthOf: valuation => tableOver(fixedValuation(valuation, false), all),
    allocate(worths, grant) {
      for (let buyer = 1; buyer < buyers; buyer++) {
        const [best, earlier, worth] = [before[buyer], before[buyer - 1], worths[buyer - 1]];
        best.set(buyer === 1 ? worth : earlier);
        if (buyer === 1) maxOverSubsets(best);
        else for (let lot = 1; lot < count; lot++) if (worth[lot] > 0) addBundle(best, lot, worth[lot], earlier);
      }
      let total = 0;
      for (let buyer = buyers - 1, left = count - 1; buyer >= 0; buyer--) {
        const [worth, earlier] = [worths[buyer], before[buyer]];
        let best = 0;
        for (let lot = left; lot > 0; lot = (lot - 1) & left)
          if (worth[lot] + earlier[left ^ lot] > worth[best] + earlier[left ^ best]) best = lot;
        total += worth[best];
        left ^= best;
        if (best > 0) grant?.(buyer, best);
      }
      return total;
    },
  };
}

/** Undefined when the bundles are too many. */
export function lotsOf({ buyers, items }: Market): Lots | undefined {
  const byItem = items.length === 1 || buyers.every(buyer => buyer.class === 'additive');
  return (byItem ? itemLots : bundleLots)(buyers.length, items.length);
}
