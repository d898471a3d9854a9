import type { Sections } from '../../numerics/assignment';
import type { Terms } from '../../numerics/program';
import { ascending, forEachShared, positionIn, range } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { encodeSlots, KDemand } from './k-demand';
import { reindexed, sumOfHighest } from './tables';
import type { Clause, ClauseSource, Slot, Valuation } from './valuation';

/**
 * The sum of the `capacity` largest weights, with at most one from each section: a student takes one seat in each of
 * a few courses. It is the weighted rank of a laminar matroid, so choosing greedily is optimal.
 */
export class Laminar implements Valuation, Slot {
  top?: number = undefined;
  readonly singletons: readonly number[];

  constructor(
    readonly items: Bundle,
    readonly weights: readonly number[],
    readonly capacity: number,
    readonly sections: Sections,
  ) {
    this.singletons = weights;
  }

  value(bundle: Bundle): number {
    const { weights, sections } = this;
    const best = new Array<number>(sections.count).fill(0);
    forEachShared(bundle, this.items, at => (best[sections.of[at]] = Math.max(best[sections.of[at]], weights[at])));
    return sumOfHighest(best, this.capacity);
  }

  bestBundle(prices: Float64Array): Bundle {
    return this.preferredBundle(prices, 0);
  }

  /** Among the items that lead their sections, the choice is that of k-demand. */
  preferredBundle(prices: Float64Array, tolerance: number): Bundle {
    const { items, weights, sections } = this;
    const leaders = new Array<number>(sections.count).fill(-1);
    for (let at = 0; at < items.length; at++) {
      const utility = weights[at] - prices[items[at]];
      if (utility < -tolerance || weights[at] <= tolerance) continue;
      const rival = leaders[sections.of[at]];
      const lead = rival < 0 ? Infinity : utility - (weights[rival] - prices[items[rival]]);
      if (lead > tolerance || (lead >= -tolerance && weights[at] > weights[rival] + tolerance))
        leaders[sections.of[at]] = at;
    }
    const positions = ascending(leaders.filter(at => at >= 0));
    const [offered, worth] = [items, weights].map(list => positions.map(at => list[at]));
    return new KDemand(offered, worth, this.capacity).preferredBundle(prices, tolerance);
  }

  surplus(prices: Float64Array): Valuation {
    const gains = this.items.map((item, at) => this.weights[at] - prices[item]);
    const gainful = range(gains.length).filter(at => gains[at] > 0);
    return partOfSlot(reweighted(this, gains), gainful);
  }

  tabulate(): Float64Array {
    const { items, weights, capacity, sections } = this;
    // In order of falling weight, an item counts if it is its section's first and fewer than `capacity` have counted.
    const order = range(items.length).sort((a, b) => weights[b] - weights[a]);
    const table = new Float64Array(1 << items.length);
    const counted = new Uint8Array(table.length);
    const sectionMasks = new Int32Array(sections.count);
    order.forEach((position, bit) => {
      const [half, rivals] = [1 << bit, sectionMasks[sections.of[position]]];
      for (let mask = 0; mask < half; mask++) {
        const counts = Number((mask & rivals) === 0 && counted[mask] < capacity);
        table[half + mask] = table[mask] + counts * weights[position];
        counted[half + mask] = counted[mask] + counts;
      }
      sectionMasks[sections.of[position]] |= half;
    });
    const sortedItems = order.map(position => items[position]);
    return reindexed(table, sortedItems, items);
  }

  clauses(): ClauseSource {
    const { items, weights, capacity, sections } = this;
    const start = (): Clause => {
      const used = new Set<number>();
      const offer = (item: number): number => {
        const at = positionIn(items, item);
        return at < 0 || used.size >= capacity || used.has(sections.of[at]) ? 0 : weights[at];
      };
      return { offer, add: item => offer(item) > 0 && used.add(sections.of[positionIn(items, item)]) };
    };
    return { items, start };
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return encodeSlots([this], encoder, holds);
  }

  alternatives(): Slot[][] {
    return [[this]];
  }
}

/** Whether the valuation is a single slot. */
export function isSlot(valuation: Valuation): valuation is KDemand | Laminar {
  return valuation instanceof KDemand || valuation instanceof Laminar;
}

export function reweighted({ items, capacity, sections }: Slot, weights: readonly number[]): KDemand | Laminar {
  return sections ? new Laminar(items, weights, capacity, sections) : new KDemand(items, weights, capacity);
}

/** The same slot for only the items at these positions. */
export function partOfSlot({ items, weights, capacity, sections }: Slot, positions: number[]): KDemand | Laminar {
  const kept = (list: readonly number[]): number[] => positions.map(at => list[at]);
  if (!sections) return new KDemand(kept(items), kept(weights), capacity);
  return new Laminar(kept(items), kept(weights), capacity, { ...sections, of: kept(sections.of) });
}
