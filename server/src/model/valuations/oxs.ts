import { assign } from '../../solve/assignment';
import type { Terms } from '../../solve/program';
import { totalOver } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { encodeSlots } from './k-demand';
import type { Slot, Valuation } from './valuation';

export class Oxs implements Valuation {
  constructor(readonly items: Bundle, private readonly slots: Slot[]) {}

  value(bundle: Bundle): number {
    const prices = new Float64Array((this.items.at(-1) ?? 0) + 1).fill(Infinity);
    for (const item of bundle) prices[item] = 0;
    return totalOver(this.items, assign(this.slots, prices).weightOf);
  }

  bestBundle(prices: Float64Array): Bundle {
    const { slotOf } = assign(this.slots, prices);
    return this.items.filter(item => slotOf[item] >= 0);
  }

  tabulate(): Float64Array {
    const table = new Float64Array(1 << this.items.length);
    for (const { items, weights } of this.slots) {
      const flags = items.map(item => 1 << this.items.indexOf(item));
      // Downwards, so that the smaller bundles do not yet use this slot.
      for (let mask = table.length - 1; mask > 0; mask--) {
        let best = table[mask];
        for (let position = 0; position < flags.length; position++) {
          if (mask & flags[position]) best = Math.max(best, table[mask ^ flags[position]] + weights[position]);
        }
        table[mask] = best;
      }
    }
    return table;
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return encodeSlots(this.slots, encoder, holds);
  }

  alternatives(): Slot[][] {
    return [this.slots];
  }
}
