import { memoise } from '../../../compute/memo';
import { bundleToMask, contains, intersection, unionOf } from '../../bundle';
import type { Bundle, Construct, Expression } from '../../expression';

/** Up to this many items, every bundle is listed. */
export const TABLE_ITEMS = 16;

/** Whether the valuation's values are written out, so that it may hold complements. */
export function isExplicit(node: Expression): node is Construct {
  return typeof node !== 'number' && node.kind === 'valuation' && ['table', 'xor', 'symmetric'].includes(node.form);
}

export interface Layout {
  items: Bundle;
  /** The row written for each bundle of `items`, by mask, or -1. Empty past `TABLE_ITEMS`. */
  rowOfMask: Int32Array;
}

export const layoutOf = memoise(({ form, bundles }: Construct): Layout => {
  const items = unionOf(bundles);
  const rowOfMask = new Int32Array(form === 'symmetric' || items.length > TABLE_ITEMS ? 0 : 1 << items.length).fill(-1);
  if (rowOfMask.length > 0) bundles.forEach((bundle, row) => (rowOfMask[bundleToMask(bundle, items)] = row));
  return { items, rowOfMask };
});

/** The entries' values by mask, and 0 for a bundle with no row. */
export function byMask({ rowOfMask }: Layout, entries: ArrayLike<number>): Float64Array {
  const table = new Float64Array(rowOfMask.length);
  for (let mask = 1; mask < table.length; mask++) if (rowOfMask[mask] >= 0) table[mask] = entries[rowOfMask[mask]];
  return table;
}

/** The entries of a `symmetric` that some bundle is large enough to reach. */
export function stepCount({ bundles, operands }: Construct): number {
  return Math.min(operands.length, bundles[0].length);
}

/** The rows of which the best is the bundle's value. */
export function rowsFor(construct: Construct, bundle: Bundle): number[] {
  const { items, rowOfMask } = layoutOf(construct);
  if (construct.form === 'xor') {
    const rows: number[] = [];
    construct.bundles.forEach((bid, row) => bid.length > 0 && contains(bundle, bid) && rows.push(row));
    return rows;
  }
  const held = intersection(bundle, items);
  if (held.length === 0) return [];
  return [construct.form === 'table' ? rowOfMask[bundleToMask(held, items)] : Math.min(held.length, stepCount(construct)) - 1];
}
