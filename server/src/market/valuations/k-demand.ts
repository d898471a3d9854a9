import { bySection } from '../../numerics/assignment';
import type { Terms } from '../../numerics/program';
import { ascending, forEachShared, positionIn, range, subsetSizes, subsetSums } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { tailOfEntries, type ValuationKind } from './kind';
import { reindexed } from './tables';
import type { Clause, ClauseSource, Slot, Valuation } from './valuation';

/** The sum of the `capacity` largest weights: unit demand at 1, additive without a limit. */
export class KDemand implements Valuation, Slot {
  readonly capacity: number;
  top?: number = undefined;
  singletons?: readonly number[];

  constructor(
    readonly items: Bundle,
    readonly weights: readonly number[],
    capacity = Infinity,
  ) {
    this.capacity = capacity >= items.length ? Infinity : capacity;
    this.singletons = capacity > 0 ? weights : undefined;
  }

  value(bundle: Bundle): number {
    const { items, weights, capacity } = this;
    let total = 0;
    if (bundle.length <= capacity) {
      for (let a = 0, b = 0; a < bundle.length; a++) {
        while (b < items.length && items[b] < bundle[a]) b++;
        if (b < items.length && items[b] === bundle[a]) total += weights[b];
      }
      return total;
    }
    const held: number[] = [];
    forEachShared(bundle, items, position => held.push(weights[position]));
    if (capacity === 1) return held.reduce((a, b) => Math.max(a, b), 0);
    for (const weight of held.sort((a, b) => b - a).slice(0, capacity)) total += weight;
    return total;
  }

  bestBundle(prices: Float64Array): Bundle {
    return this.preferredBundle(prices, 0);
  }

  preferredBundle(prices: Float64Array, tolerance: number): Bundle {
    const { items, weights, capacity } = this;
    const kept: number[] = [];
    for (let position = 0; position < items.length; position++) {
      const weight = weights[position];
      const utility = weight - prices[items[position]];
      if (utility < -tolerance || weight <= tolerance) continue;
      // With a limit, `kept` stays sorted from best to worst.
      let place = kept.length;
      while (capacity !== Infinity && place > 0) {
        const rival = kept[place - 1];
        const lead = utility - (weights[rival] - prices[items[rival]]);
        if (lead < -tolerance || (lead <= tolerance && weight <= weights[rival] + tolerance)) break;
        if (place < capacity) kept[place] = rival;
        place--;
      }
      if (place < capacity) kept[place] = position;
    }
    if (capacity !== Infinity && kept.length > 1) ascending(kept);
    return kept.map(position => items[position]);
  }

  surplus(prices: Float64Array): KDemand {
    const gains = this.items.map((item, at) => this.weights[at] - prices[item]);
    const gainful = this.items.filter((_, at) => gains[at] > 0);
    const positive = gains.filter(gain => gain > 0);
    return new KDemand(gainful, positive, this.capacity);
  }

  tabulate(): Float64Array {
    const { items, weights, capacity } = this;
    if (capacity === Infinity) return subsetSums(weights);
    // In order of falling weight, an item counts exactly when fewer than `capacity` come before it.
    const order = range(items.length).sort((a, b) => weights[b] - weights[a]);
    const table = new Float64Array(1 << items.length);
    const sizes = subsetSizes(items.length - 1);
    order.forEach((position, bit) => {
      const half = 1 << bit;
      for (let mask = 0; mask < half; mask++)
        table[half + mask] = table[mask] + Number(sizes[mask] < capacity) * weights[position];
    });
    const sortedItems = order.map(position => items[position]);
    return reindexed(table, sortedItems, items);
  }

  clauses(): ClauseSource {
    const { items, weights } = this;
    const start = (): Clause => {
      let room = this.capacity;
      return { offer: item => (room > 0 ? (weights[positionIn(items, item)] ?? 0) : 0), add: () => room-- };
    };
    return { items, start };
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    if (this.capacity === Infinity) return encoder.weighted(this.items, this.weights, holds);
    return encodeSlots([this], encoder, holds);
  }

  alternatives(): Slot[][] {
    return [[this]];
  }
}

export function isAdditive(valuation: Valuation): valuation is KDemand {
  return valuation instanceof KDemand && valuation.capacity === Infinity;
}

export function encodeSlots(slots: readonly Slot[], encoder: Encoder, holds: (item: number) => number): Terms {
  const shared = encoder.share(item => encoder.whole(holds(item)));
  // Once the items held are whole, the best assignment of them is too.
  const terms = slots.flatMap(({ items, weights, capacity, sections }): Terms => {
    const uses = items.map(item => shared.use(item, encoder.program.variable()));
    encoder.atMostOf(uses, Math.min(capacity, items.length));
    if (sections) for (const own of bySection(sections, uses)) encoder.atMostOf(own, sections.capacity);
    return uses.map((use, position) => [use, encoder.worth(weights[position])]);
  });
  shared.close();
  return terms;
}

/** Cuts the weights, which stand end to end, into one valuation for each bundle. */
export function clausesOf(bundles: readonly Bundle[], weights: number[], capacity?: number): KDemand[] {
  let used = 0;
  return bundles.map(items => new KDemand(items, weights.slice(used, (used += items.length)), capacity));
}

export const K_DEMAND: ValuationKind = {
  meaning: 'A bundle is worth the sum of its k largest weights.',
  parameters: [
    {
      name: 'k',
      domain: 'count',
      meaning: 'How many items the buyer can use: a whole number, at least 1.',
      example: 2,
    },
  ],
  layout: 'weights',
  isMaxOfSums: true,
  build: ([items = []], [k, ...weights]) => new KDemand(items, weights, Math.round(k)),
  classOf: ({ parameters: [k], itemCount }) => (k.low >= itemCount ? 'additive' : 'submodular'),
  tail: tailOfEntries,
};
