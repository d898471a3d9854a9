import { memoise } from '../numerics/memo';
import { bitCount } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { type Menu, menuOf, MOST_TABULATED } from '../market/valuations/menu';
import { topValue } from '../market/valuations/tables';
import { maskPrecedes, TieRule } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';

/** Up to here, scanning a valuation's bundles is quicker than a MILP. */
export const MOST_SCANNED = 20;

// A bundle's price is the sum of two look-ups, one for each half of its mask.
const lowSums = new Float64Array(1 << 10);
const highSums = new Float64Array(1 << 10);
const bounds = new Float64Array(1 << 10);
const utilities = new Float64Array(1 << MOST_TABULATED);

function fillSums(sums: Float64Array, items: Bundle, from: number, to: number, prices: Float64Array): void {
  for (let bit = 0; bit < to - from; bit++) {
    const half = 1 << bit;
    const price = prices[items[from + bit]];
    for (let mask = 0; mask < half; mask++) sums[half + mask] = sums[mask] + price;
  }
}

/** Returns the number of items in the low half. */
function priceHalves(items: Bundle, prices: Float64Array): number {
  const lowCount = items.length >> 1;
  fillSums(lowSums, items, 0, lowCount, prices);
  fillSums(highSums, items, lowCount, items.length, prices);
  return lowCount;
}

/** Each option's value less price, for up to `MOST_TABULATED` items. The result lasts until the next call. */
export function menuUtilities({ masks, values }: Menu, items: Bundle, prices: Float64Array): Float64Array {
  const lowCount = priceHalves(items, prices);
  const lowMask = (1 << lowCount) - 1;
  for (let at = 0; at < masks.length; at++)
    utilities[at] = values[at] - lowSums[masks[at] & lowMask] - highSums[masks[at] >> lowCount];

  return utilities;
}

/** A menu cut into blocks of options that differ only in their last few bits, the tail. */
interface Blocks {
  /** By block: its first option, with that option's mask and value. One more start marks the end. */
  starts: Int32Array;
  masks: Int32Array;
  values: Float64Array;
  /** By tail: the most that it adds to the first option of any block. */
  lead: Float64Array;
  /** By block and then by the number of items in the tail: the highest value. */
  bySize: Float64Array;
  sizes: number;
}

function cut({ masks, values }: Menu, tailBits: number): Blocks {
  const starts: number[] = [];
  const lead = new Float64Array(1 << tailBits).fill(-Infinity);
  const sizes = tailBits + 1;
  const bySize: number[] = [];
  for (let at = 0; at < masks.length; at++) {
    if (at === 0 || masks[at] >> tailBits !== masks[at - 1] >> tailBits) {
      starts.push(at);
      for (let size = 0; size < sizes; size++) bySize.push(-Infinity);
    }
    const tail = masks[at] & (lead.length - 1);
    const place = bySize.length - sizes + bitCount(tail);
    bySize[place] = Math.max(bySize[place], values[at]);
    lead[tail] = Math.max(lead[tail], values[at] - values[starts[starts.length - 1]]);
  }
  return {
    starts: Int32Array.from([...starts, masks.length]),
    masks: Int32Array.from(starts, at => masks[at]),
    values: Float64Array.from(starts, at => values[at]),
    lead,
    bySize: Float64Array.from(bySize),
    sizes,
  };
}

/** Blocks whose tail is the low half, and finer ones within them. */
const blocksOf = memoise((valuation: Valuation) => {
  const lowCount = valuation.items.length >> 1;
  const coarse = cut(menuOf(valuation), lowCount);
  const fine = cut(menuOf(valuation), lowCount >> 1);
  let block = 0;
  const firstFine = coarse.starts.map(start => (block = fine.starts.indexOf(start, block)));
  return { coarse, fine, firstFine };
});

/** The most that a tail can add to the first option of a block, less its price. */
function mostFromTail({ lead }: Blocks): number {
  let most = -Infinity;
  for (let tail = 0; tail < lead.length; tail++)
    if (lead[tail] - lowSums[tail] > most) most = lead[tail] - lowSums[tail];
  return most;
}

const cheapestLow = new Float64Array(11);
const cheapestFine = new Float64Array(11);

/** By the number of items in a tail, its lowest price. */
function priceTails({ lead, sizes }: Blocks, cheapest: Float64Array): void {
  cheapest.fill(Infinity, 0, sizes);
  for (let tail = 0; tail < lead.length; tail++) {
    const size = bitCount(tail);
    if (lowSums[tail] < cheapest[size]) cheapest[size] = lowSums[tail];
  }
}

/** Whether some option of a block may pass `level` before its head is paid for. It is tight where sizes matter most. */
function mayPassBySize({ bySize, sizes }: Blocks, block: number, cheapest: Float64Array, level: number): boolean {
  for (let size = 0; size < sizes; size++) if (bySize[block * sizes + size] - cheapest[size] > level) return true;
  return false;
}

/**
 * Passes to `raise` each option whose utility is above a level, for up to 20 items. The level starts at `least`, and
 * `raise` returns the next. Blocks that cannot hold such an option are passed over.
 */
function scanMenu(
  valuation: Valuation,
  prices: Float64Array,
  least: number,
  raise: (mask: number, value: number, utility: number) => number,
): void {
  const { masks, values } = menuOf(valuation);
  const { coarse, fine, firstFine } = blocksOf(valuation);
  const lowCount = priceHalves(valuation.items, prices);
  const lowMask = coarse.lead.length - 1;
  const fineMask = lowMask & -fine.lead.length;
  const mostFromLow = mostFromTail(coarse);
  // The margin keeps rounding in this bound from deciding between tied options.
  const margin = 1e-14 * topValue(valuation);
  const mostFromFine = mostFromTail(fine) + margin;
  priceTails(coarse, cheapestLow);
  priceTails(fine, cheapestFine);
  // The most promising block goes first as well, so that its best rules out many others.
  let first = 0;
  for (let block = 0; block < coarse.masks.length; block++) {
    bounds[block] = coarse.values[block] - highSums[coarse.masks[block] >> lowCount] + mostFromLow;
    if (bounds[block] > bounds[first]) first = block;
  }
  let level = least;
  for (let turn = -1; turn < coarse.masks.length; turn++) {
    const block = turn < 0 ? first : turn;
    if (!(bounds[block] > level) || turn === first) continue;
    const highCost = highSums[coarse.masks[block] >> lowCount];
    if (!mayPassBySize(coarse, block, cheapestLow, level + highCost - margin)) continue;
    for (let part = firstFine[block], last = firstFine[block + 1]; part < last; part++) {
      const headCost = highCost + lowSums[fine.masks[part] & fineMask];
      if (!(fine.values[part] - headCost + mostFromFine > level)) continue;
      if (!mayPassBySize(fine, part, cheapestFine, level + headCost - margin)) continue;
      for (let at = fine.starts[part], end = fine.starts[part + 1]; at < end; at++) {
        const utility = values[at] - highCost - lowSums[masks[at] & lowMask];
        if (utility > level) level = raise(masks[at], values[at], utility);
      }
    }
  }
}

/** The mask of a bundle with the best utility. */
export function bestOnMenu(valuation: Valuation, prices: Float64Array): number {
  let best = 0;
  scanMenu(valuation, prices, 0, (mask, _, utility) => {
    best = mask;
    return utility;
  });
  return best;
}

const ties = new TieRule(maskPrecedes);

/** The mask of the sale's choice. */
export function preferredOnMenu(valuation: Valuation, prices: Float64Array, tolerance: number): number {
  ties.start(0, tolerance);
  scanMenu(valuation, prices, ties.least, (mask, value, utility) => {
    ties.offer(mask, value, utility);
    return ties.least;
  });
  return ties.winner();
}
