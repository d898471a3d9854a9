import { totalWeight, type Mix } from './mix';

/** Blocks of this many items or fewer are summed directly. */
const DIRECT_ITEMS = 3;

/**
 * Σ_K weight(K)·v(X ∩ K) for every X: one player's payoff from each bundle, against the other's mix.
 * A K without some item gives the same with and without that item in X, so its share is worked out once for both.
 * That takes about 3^n steps for the fullest mix, where a plain sum takes 4^n.
 */
export function expectedOverlaps(table: Float64Array, mix: Mix): Float64Array {
  const n = Math.log2(table.length);
  const masks = Int32Array.from(mix.keys()).sort();
  const weights = Float64Array.from(masks, mask => mix.get(mask)!);
  // The result comes first; a block of 2^k entries has its scratch space at 2^n + 2^k.
  const sums = new Float64Array(2 * table.length);

  /** Fills the block at `at` with every X that is `chosen` above the lowest `items`, for masks[from..to). */
  function fill(at: number, items: number, chosen: number, from: number, to: number): void {
    const size = 1 << items;
    if (items <= DIRECT_ITEMS) {
      for (let low = 0; low < size; low++) {
        let sum = 0;
        for (let k = from; k < to; k++) sum += weights[k] * table[chosen | (low & masks[k])];
        sums[at + low] = sum;
      }
      return;
    }
    const half = size >> 1;
    let split = from;
    while (split < to && (masks[split] & half) === 0) split++;
    if (split === to) {
      fill(at, items - 1, chosen, from, to);
      for (let low = at; low < at + half; low++) sums[low + half] = sums[low];
      return;
    }
    fill(at, items - 1, chosen, split, to);
    fill(at + half, items - 1, chosen | half, split, to);
    if (split === from) return;
    const scratch = table.length + half;
    fill(scratch, items - 1, chosen, from, split);
    for (let low = 0; low < half; low++) {
      sums[at + low] += sums[scratch + low];
      sums[at + half + low] += sums[scratch + low];
    }
  }

  fill(0, n, 0, 0, masks.length);
  return sums.subarray(0, table.length);
}

/** E v(S∖T) for every T, with S drawn from `lambda`. */
export function payoffsAgainstBuyer(table: Float64Array, lambda: Mix): Float64Array {
  return expectedOverlaps(table, lambda).reverse();
}

/** E v(S∖T) for every S, with T drawn from `mu`, and empty with the probability that is left over. */
export function payoffsAgainstAdversary(table: Float64Array, mu: Mix): Float64Array {
  const all = table.length - 1;
  const kept: Mix = new Map([...mu].map(([gone, weight]) => [all ^ gone, weight]));
  kept.set(all, (kept.get(all) ?? 0) + 1 - totalWeight(mu));
  return expectedOverlaps(table, kept);
}
