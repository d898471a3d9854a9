import { Failure } from '../../numerics/failure';
import { memoiseWithin } from '../../numerics/memo';
import { ascending, maskToBundle } from '../bundle';
import type { Bundle } from '../expression';
import type { Valuation } from './valuation';

const MOST_ITEMS = 22;

function refuseBeyondTables(items: Bundle): void {
  if (items.length <= MOST_ITEMS) return;
  const message = `This needs a table of all bundles of ${items.length} items; the limit is ${MOST_ITEMS}.`;
  throw new Failure('too-large', message);
}

function askEach(valuation: Valuation, items: Bundle): Float64Array {
  return new Float64Array(1 << items.length).map((_, mask) => valuation.value(maskToBundle(mask, items)));
}

/** The value of every subset of the valuation's own items, by mask. The result is shared: do not write to it. */
export const tableOf = memoiseWithin(
  96e6,
  (table: Float64Array) => table.byteLength,
  (valuation: Valuation): Float64Array => {
    refuseBeyondTables(valuation.items);
    return valuation.tabulate?.() ?? askEach(valuation, valuation.items);
  },
);

/** The value of every subset of `items`, by mask, in a table that the caller may change. */
export function tableOver(valuation: Valuation, items: Bundle): Float64Array {
  refuseBeyondTables(items);
  if (valuation.items.length > Math.min(MOST_ITEMS, items.length + 4)) return askEach(valuation, items);
  return reindexed(tableOf(valuation), valuation.items, items);
}

type Fold = (into: Float64Array, table: Float64Array) => void;

/** Folds the parts' tables over `items` into the first. */
export function combineTables(parts: readonly Valuation[], items: Bundle, fold: Fold): Float64Array {
  const result = parts.length > 0 ? tableOver(parts[0], items) : new Float64Array(1 << items.length);
  for (const part of parts.slice(1))
    fold(result, sameItems(part.items, items) ? tableOf(part) : tableOver(part, items));
  return result;
}

/** It reorders `values`. */
export function sumOfHighest(values: number[], count: number): number {
  ascending(values);
  let total = 0;
  for (let at = values.length - 1; at >= 0 && at >= values.length - count; at--) total += values[at];
  return total;
}

/** The most numbers that `sumOfHighestTables` keeps at once. Past that it goes through the parts several times. */
const MOST_KEPT = 2 ** 23;

/** Entry by entry, the sum of the `count` highest among the parts' tables, which have `size` entries, all ≥ 0. */
export function sumOfHighestTables<Part>(
  parts: readonly Part[],
  tableOfPart: (part: Part) => Float64Array,
  size: number,
  count: number,
): Float64Array {
  const totals = new Float64Array(size);
  const width = Math.min(size, Math.ceil(MOST_KEPT / count));
  for (let from = 0; from < size; from += width) {
    const to = Math.min(size, from + width);
    // For each entry in turn, its highest values so far, descending.
    const kept = new Float64Array((to - from) * count);
    for (const part of parts) {
      const table = tableOfPart(part);
      for (let entry = from, first = 0; entry < to; entry++, first += count) {
        let place = first + count - 1;
        if (table[entry] <= kept[place]) continue;
        for (; place > first && kept[place - 1] < table[entry]; place--) kept[place] = kept[place - 1];
        kept[place] = table[entry];
      }
    }
    for (let entry = from, at = 0; entry < to; entry++)
      for (const end = at + count; at < end; at++) totals[entry] += kept[at];
  }
  return totals;
}

export function sameItems(a: Bundle, b: Bundle): boolean {
  return a.length === b.length && a.every((item, position) => item === b[position]);
}

/** A copy of a table over the items `from`, laid out over the items `to`. Items outside `from` change nothing. */
export function reindexed(table: Float64Array, from: Bundle, to: Bundle): Float64Array {
  if (sameItems(from, to)) return table.slice();
  const lowCount = to.length >> 1;
  const low = translations(to.slice(0, lowCount), from);
  const high = translations(to.slice(lowCount), from);
  const result = new Float64Array(1 << to.length);
  // High halves that differ only in items outside `from` have the same block.
  const firstBlock = new Map<number, number>();
  high.forEach((upper, block) => {
    const [start, twin] = [block * low.length, firstBlock.get(upper)];
    if (twin !== undefined) result.copyWithin(start, twin, twin + low.length);
    else for (let lower = 0; lower < low.length; lower++) result[start + lower] = table[upper | low[lower]];
    if (low.length > 64) firstBlock.set(upper, start);
  });
  return result;
}

/** For each mask over `items`, the mask over `target` of the same bundle. */
export function translations(items: Bundle, target: Bundle): Int32Array {
  const masks = new Int32Array(1 << items.length);
  items.forEach((item, bit) => {
    const position = target.indexOf(item);
    const flag = position < 0 ? 0 : 1 << position;
    for (let mask = 0; mask < 1 << bit; mask++) masks[(1 << bit) + mask] = masks[mask] | flag;
  });
  return masks;
}

export function capTable(table: Float64Array, cap: number): Float64Array {
  for (let mask = 0; mask < table.length; mask++) if (table[mask] > cap) table[mask] = cap;
  return table;
}

/** v(M), the measure for tolerances. */
export function topValue(valuation: Valuation): number {
  return (valuation.top ??= valuation.value(valuation.items));
}

/** v({j}) for each of the valuation's own items. */
export function singletonsOf(valuation: Valuation): readonly number[] {
  return (valuation.singletons ??= findSingletons(valuation));
}

function findSingletons(valuation: Valuation): readonly number[] {
  const values = new Float64Array((valuation.items.at(-1) ?? 0) + 1);
  writeSingletons(valuation, values);
  return valuation.items.map(item => values[item]);
}

/** Writes v({j}) for each item of the valuation at `offset` + j, over zeros. */
export function writeSingletons(valuation: Valuation, target: Float64Array, offset = 0): void {
  const { items: own, singletons } = valuation;
  if (singletons) return own.forEach((item, at) => (target[offset + item] = singletons[at]));
  const slots = valuation.alternatives?.()?.flat();
  if (!slots) for (const item of own) target[offset + item] = valuation.value([item]);
  for (const { items, weights, capacity } of slots ?? []) {
    if (capacity > 0)
      items.forEach((item, at) => (target[offset + item] = Math.max(target[offset + item], weights[at])));
  }
}
