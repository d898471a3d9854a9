import { assign } from '../../numerics/assignment';
import type { Terms } from '../../numerics/program';
import { ascending, totalOver, unionOf } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { clausesOf, encodeSlots, KDemand } from './k-demand';
import { areSingletons, itemsNamed, tailOfEntries, type ValuationKind } from './kind';
import { reindexed } from './tables';
import type { Clause, ClauseSource, Slot, Valuation } from './valuation';

export class Oxs implements Valuation {
  constructor(
    readonly items: Bundle,
    private readonly slots: KDemand[],
  ) {}

  value(bundle: Bundle): number {
    const prices = new Float64Array((this.items.at(-1) ?? 0) + 1).fill(Infinity);
    for (const item of bundle) prices[item] = 0;
    return totalOver(this.items, assign(this.slots, prices).weightOf);
  }

  bestBundle(prices: Float64Array): Bundle {
    const { slotOf } = assign(this.slots, prices);
    return this.items.filter(item => slotOf[item] >= 0);
  }

  /** When no two slots want the same item, each gets its own choice. */
  chooseBundle(prices: Float64Array, tolerance: number): Bundle | undefined {
    const wanted: number[] = [];
    for (const slot of this.slots) {
      for (const item of slot.preferredBundle(prices, tolerance)) {
        if (wanted.includes(item)) return undefined;
        wanted.push(item);
      }
    }
    return ascending(wanted);
  }

  surplus(prices: Float64Array): Oxs {
    const slots = this.slots.map(slot => slot.surplus(prices));
    return new Oxs(unionOf(slots.map(slot => slot.items)), slots);
  }

  tabulate(): Float64Array {
    const [first = new KDemand([], []), ...others] = this.slots;
    const table = reindexed(first.tabulate(), first.items, this.items);
    const before = new Float64Array(others.length > 0 ? table.length : 0);
    for (const { items, weights } of others) {
      before.set(table);
      items.forEach((item, at) => {
        const [half, weight] = [1 << this.items.indexOf(item), weights[at]];
        for (let block = 0; block < table.length; block += half << 1) {
          for (let mask = block; mask < block + half; mask++)
            if (before[mask] + weight > table[mask + half]) table[mask + half] = before[mask] + weight;
        }
      });
    }
    return table;
  }

  /** Each item fills the best slot that is still empty. */
  clauses(): ClauseSource {
    const start = (): Clause => {
      const slots = this.slots.map(slot => slot.clauses().start());
      const offer = (item: number): number => slots.reduce((most, slot) => Math.max(most, slot.offer(item)), 0);
      return {
        offer,
        add(item) {
          const best = offer(item);
          if (best > 0) slots.find(slot => slot.offer(item) === best)?.add(item);
        },
      };
    };
    return { items: this.items, start };
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return encodeSlots(this.slots, encoder, holds);
  }

  alternatives(): Slot[][] {
    return [this.slots];
  }
}

export const OXS: ValuationKind = {
  meaning: 'A bundle is worth the best matching of its items to slots of one item each.',
  parameters: [],
  layout: 'weights',
  isMaxOfSums: true,
  build: (bundles, weights) => new Oxs(itemsNamed(bundles), clausesOf(bundles, weights, 1)),
  classOf: ({ bundles }) => (areSingletons(bundles) ? 'additive' : 'submodular'),
  tail: tailOfEntries,
  valueSteps: (size, slots) => size * size * slots,
};
