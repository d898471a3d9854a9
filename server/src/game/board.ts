import { allItems, subsetSums } from '../model/bundle';
import { translations } from '../model/valuations/tables';

/**
 * A valuation laid out for the game: scaled to v(U) = 1, and split into an additive part and a core.
 *
 * More items never hurt either player, so both may as well use all of each q_j. An additive part a then pays
 * Σ a_j·q_j·(1 − q_j) whatever else they do, and only the core needs solving. It has fewer items or more symmetry.
 */
export interface Board {
  /** v(U), by which `table` was divided. */
  scale: number;
  table: Float64Array;
  /** By item: the least that it ever adds. */
  additive: number[];
  /** The items that sometimes add more. */
  coreItems: number[];
  /** v less its additive part, by mask over `coreItems`. It is monotone. */
  core: Float64Array;
  /** For each mask over `coreItems`, the mask over all items. */
  coreMasks: Int32Array;
}

/** Rounding error in a table, as a share of v(U). */
const NOISE = 1e-14;

function marginalRange(table: Float64Array, item: number): { least: number; most: number } {
  const bit = 1 << item;
  let least = Infinity;
  let most = 0;
  for (let mask = bit; mask < table.length; mask = (mask + 1) | bit) {
    least = Math.min(least, table[mask] - table[mask ^ bit]);
    most = Math.max(most, table[mask] - table[mask ^ bit]);
  }
  return { least: least > NOISE ? least : 0, most };
}

export function boardOf(values: Float64Array): Board {
  const items = allItems(Math.log2(values.length));
  const scale = values[values.length - 1];
  const table = values.map(value => (scale > 0 ? value / scale : 0));
  const ranges = items.map(item => marginalRange(table, item));
  const additive = ranges.map(range => range.least);
  const coreItems = items.filter(item => ranges[item].most > additive[item] + NOISE);
  const coreMasks = translations(coreItems, items);
  const sums = subsetSums(additive);
  const core = Float64Array.from(coreMasks, mask => table[mask] - sums[mask]);
  return { scale, table, additive, coreItems, core, coreMasks };
}
