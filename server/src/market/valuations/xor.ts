import type { Terms } from '../../numerics/program';
import { bundleToMask, contains, maskToBundle, maxOverSubsets, totalOver } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { itemsNamed, type KindBase, tailOfEntries } from './kind';
import { menuOf } from './menu';
import { preferredAmong } from './ties';
import type { Valuation } from './valuation';

export class Xor implements Valuation {
  constructor(
    readonly items: Bundle,
    private readonly bundles: readonly Bundle[],
    private readonly values: readonly number[],
  ) {}

  value(bundle: Bundle): number {
    return this.bundles.reduce(
      (best, bid, at) => (this.values[at] > best && contains(bundle, bid) ? this.values[at] : best),
      0,
    );
  }

  bestBundle(prices: Float64Array): Bundle {
    let best: Bundle = [];
    let bestUtility = 0;
    this.bundles.forEach((bid, at) => {
      const utility = this.values[at] - totalOver(bid, prices);
      if (utility > bestUtility) [best, bestUtility] = [bid, utility];
    });
    return best;
  }

  preferredBundle(prices: Float64Array, tolerance: number): Bundle {
    const options = this.bids().map(bid => ({ ...bid, utility: bid.value - totalOver(bid.bundle, prices) }));
    return preferredAmong(options, tolerance);
  }

  bids(): { bundle: Bundle; value: number }[] {
    return this.bundles.map((bundle, at) => ({ bundle, value: this.values[at] }));
  }

  tabulate(): Float64Array {
    const table = new Float64Array(1 << this.items.length);
    this.bundles.forEach((bid, at) => {
      const mask = bundleToMask(bid, this.items);
      table[mask] = Math.max(table[mask], this.values[at]);
    });
    return maxOverSubsets(table);
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    const shared = encoder.share(holds);
    const terms = encoder.oneOf(this.bundles.length).map((won, at): Terms[number] => {
      for (const item of this.bundles[at]) shared.use(item, won);
      return [won, encoder.worth(this.values[at])];
    });
    shared.close();
    return terms;
  }
}

/** Any small valuation is the XOR of the bundles on its menu. */
export function encodeTable(valuation: Valuation, encoder: Encoder, holds: (item: number) => number): Terms {
  const { masks, values } = menuOf(valuation);
  const bids = Array.from(masks, mask => maskToBundle(mask, valuation.items));
  return new Xor(valuation.items, bids, [...values]).encode(encoder, holds);
}

export const XOR: KindBase = {
  meaning: 'A bundle is worth the best listed bundle inside it, or 0 if there is none.',
  parameters: [],
  layout: 'rows',
  isMaxOfSums: true,
  build: (rows, values) => new Xor(itemsNamed(rows), rows, values),
  tail: tailOfEntries,
};
