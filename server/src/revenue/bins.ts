/** Fewer amounts than this are as quick to sort. */
export const FEWEST_BINNED = 64;
export const MOST_BINS = 256;

let scratch = new Uint8Array();

/**
 * Each amount's bin, from 0 for the greatest, found with no sort. Half of the bins lie below the weighted mean, and
 * they widen above it, so a heavy tail does not crowd the rest into one. `binOf` holds until the next call.
 */
export function binsOf(amounts: Float64Array, weights: ArrayLike<number>): { binOf: Uint8Array; count: number } {
  if (scratch.length < amounts.length) scratch = new Uint8Array(2 * amounts.length);
  const binOf = scratch;
  const count = Math.min(MOST_BINS, Math.ceil(amounts.length / 4));
  let least = Infinity;
  let total = 0;
  let weight = 0;
  for (let at = 0; at < amounts.length; at++) {
    if (amounts[at] < least) least = amounts[at];
    total += weights[at] * amounts[at];
    weight += weights[at];
  }
  const spread = Math.max(0, total / weight - least);
  const top = (count - 0.5) * spread;
  for (let at = 0; at < amounts.length; at++) binOf[at] = (top / (amounts[at] - least + spread)) | 0;
  return { binOf, count };
}
