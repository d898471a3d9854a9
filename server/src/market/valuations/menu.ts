import { memoiseWithin } from '../../numerics/memo';
import { marketMask, maskToBundle } from '../bundle';
import { tableOf } from './tables';
import { maskPrecedes, TieRule } from './ties';
import type { Valuation } from './valuation';

/** Up to here, pricing every bundle on a valuation's menu is quicker than a search. */
export const MOST_TABULATED = 12;

/** The bundles in which every item adds value, the empty one first. No other is ever bought or worth allocating. */
export interface Menu {
  /** Over the valuation's own items. */
  masks: Int32Array;
  values: Float64Array;
}

export const menuOf = memoiseWithin(
  96e6,
  (menu: Menu) => 12 * menu.masks.length,
  (valuation: Valuation): Menu => {
    const table = tableOf(valuation);
    const kept = new Int32Array(table.length);
    let count = 0;
    for (let mask = 0; mask < table.length; mask++) {
      let rest = mask;
      while (rest !== 0 && table[mask ^ (rest & -rest)] < table[mask]) rest &= rest - 1;
      if (rest === 0) kept[count++] = mask;
    }
    const masks = kept.slice(0, count);
    const values = new Float64Array(masks.length);
    for (let at = 0; at < masks.length; at++) values[at] = table[masks[at]];
    return { masks, values };
  },
);

/** The same menu with bit j standing for item j, in a market of at most 30 items. */
export const marketMenuOf = memoiseWithin(
  64e6,
  (menu: Menu) => 4 * menu.masks.length,
  (valuation: Valuation): Menu => {
    const { masks, values } = menuOf(valuation);
    return { masks: masks.map(mask => marketMask(maskToBundle(mask, valuation.items))), values };
  },
);

let contested: ArrayLike<number> = [];
const ties = new TieRule<number>((a, b) => maskPrecedes(contested[a], contested[b]));

/** The position of the sale's choice among the options that lie within `available`. The empty bundle must be first. */
export function preferredOption(
  { masks, values }: Record<keyof Menu, ArrayLike<number>>,
  utilities: ArrayLike<number>,
  available: number,
  tolerance: number,
): number {
  contested = masks;
  ties.start(0, tolerance);
  for (let at = 1, { least } = ties; at < masks.length; at++) {
    if (masks[at] & ~available || utilities[at] < least) continue;
    ties.offer(at, values[at], utilities[at]);
    least = ties.least;
  }
  return ties.winner();
}
