import type { Terms } from '../../numerics/program';
import { forEachShared, intersection, without } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { isSlot, partOfSlot } from './laminar';
import { tableOver } from './tables';
import type { ChoiceOracle, DemandOracle, Slot, Valuation } from './valuation';

class Restricted implements Valuation {
  private readonly dropped: Bundle;

  constructor(
    private readonly inner: Valuation,
    readonly items: Bundle,
  ) {
    this.dropped = without(inner.items, items);
  }

  value(bundle: Bundle): number {
    return this.inner.value(intersection(bundle, this.items));
  }

  bestBundle(prices: Float64Array, ask: DemandOracle): Bundle {
    const closed = prices.slice();
    for (const item of this.dropped) closed[item] = Infinity;
    return ask(this.inner, closed);
  }

  chooseBundle(prices: Float64Array, tolerance: number, ask: ChoiceOracle): Bundle {
    return this.bestBundle(prices, (inner, closed) => ask(inner, closed, tolerance));
  }

  tabulate(): Float64Array {
    return tableOver(this.inner, this.items);
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    const never = new Map(this.dropped.map(item => [item, encoder.program.variable({ upper: 0 })]));
    return this.inner.encode(encoder, item => never.get(item) ?? holds(item));
  }

  alternatives(): Slot[][] | undefined {
    return this.inner.alternatives?.()?.map(slots => slots.map(slot => restrictedSlot(slot, this.items)));
  }
}

function restrictedSlot(slot: Slot, keep: Bundle): Slot & Valuation {
  const positions: number[] = [];
  forEachShared(keep, slot.items, position => positions.push(position));
  return partOfSlot(slot, positions);
}

/** The valuation S ↦ v(S ∩ keep). */
export function restrict(valuation: Valuation, keep: Bundle): Valuation {
  const items = intersection(keep, valuation.items);
  if (items.length === valuation.items.length) return valuation;
  return isSlot(valuation) ? restrictedSlot(valuation, items) : new Restricted(valuation, items);
}
