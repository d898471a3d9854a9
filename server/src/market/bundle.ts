import { getOrCompute } from '../numerics/memo';
import type { Bundle } from './expression';

export function range(count: number): number[] {
  // Many times quicker than Array.from, and called on hot paths.
  const items: number[] = [];
  for (let item = 0; item + 1 <= count; item++) items.push(item);
  return items;
}

export function ascending(items: number[]): number[] {
  if (items.length > 16) return items.sort((a, b) => a - b);
  // Most bundles are short, and then insertion is several times as quick.
  for (let next = 1; next < items.length; next++) {
    const item = items[next];
    let place = next;
    for (; place > 0 && items[place - 1] > item; place--) items[place] = items[place - 1];
    items[place] = item;
  }
  return items;
}

/** Bit k of a mask stands for `items[k]`. */
export function maskToBundle(mask: number, items: Bundle): number[] {
  const bundle: number[] = [];
  for (let rest = mask; rest !== 0; rest &= rest - 1) bundle.push(items[lowestBit(rest)]);
  return bundle;
}

/** Members of `bundle` that are not among `items` are left out. */
export function bundleToMask(bundle: Bundle, items: Bundle): number {
  let mask = 0;
  forEachShared(bundle, items, position => (mask |= 1 << position));
  return mask;
}

/** Bit j stands for item j. */
export function marketMask(bundle: Bundle): number {
  return bundle.reduce((mask, item) => mask | (1 << item), 0);
}

export function lowestBit(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

export function bitCount(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Calls `visit` with the position in `items` of each item that `bundle` holds too. */
export function forEachShared(bundle: Bundle, items: Bundle, visit: (position: number) => void): void {
  for (let a = 0, b = 0; a < bundle.length && b < items.length;) {
    if (bundle[a] < items[b]) a++;
    else if (bundle[a] > items[b]) b++;
    else {
      visit(b++);
      a++;
    }
  }
}

/** Where an item stands in a bundle, or −1. */
export function positionIn(bundle: Bundle, item: number): number {
  let [low, high] = [0, bundle.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (bundle[middle] < item) low = middle + 1;
    else high = middle;
  }
  return bundle[low] === item ? low : -1;
}

export function intersection(a: Bundle, b: Bundle): number[] {
  const shared: number[] = [];
  forEachShared(a, b, position => shared.push(b[position]));
  return shared;
}

export function contains(bundle: Bundle, part: Bundle): boolean {
  let at = 0;
  for (const item of part) {
    while (at < bundle.length && bundle[at] < item) at++;
    if (bundle[at] !== item) return false;
  }
  return true;
}

export function union(a: Bundle, b: Bundle): number[] {
  return unionOf([a, b]);
}

export function unionOf(bundles: readonly Bundle[]): number[] {
  const items = new Set<number>();
  for (const bundle of bundles) for (const item of bundle) items.add(item);
  return ascending([...items]);
}

export function areDisjoint(bundles: readonly Bundle[]): boolean {
  return bundles.length <= 1 || unionOf(bundles).length === bundles.reduce((total, { length }) => total + length, 0);
}

export function without(bundle: Bundle, removed: Bundle): number[] {
  const gone = new Set(removed);
  return bundle.filter(item => !gone.has(item));
}

export function totalOver(bundle: Bundle, amounts: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < bundle.length; at++) total += amounts[bundle[at]];
  return total;
}

/** The total of every subset of `amounts`, by mask. */
export function subsetSums(amounts: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(1 << amounts.length);
  for (let bit = 0; bit < amounts.length; bit++) {
    const half = 1 << bit;
    const amount = amounts[bit];
    for (let mask = 0; mask < half; mask++) sums[half + mask] = sums[mask] + amount;
  }
  return sums;
}

/** Replaces each entry by the greatest entry of any of its subsets. */
export function maxOverSubsets(table: Float64Array): Float64Array {
  for (let half = 1; half < table.length; half <<= 1) {
    for (let block = 0; block < table.length; block += half << 1) {
      for (let mask = block, end = block + half; mask < end; mask++)
        if (table[mask] > table[mask + half]) table[mask + half] = table[mask];
    }
  }
  return table;
}

/** The greater of two non-negative numbers, to the last digit or so. With no branch to guess, it is thrice as quick. */
export function roughMax(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}

/** `maxOverSubsets` for finite, non-negative entries where rounding does no harm. It takes two items at a time. */
export function roughMaxOverSubsets(table: Float64Array): Float64Array {
  let half = 1;
  for (; 4 * half <= table.length; half <<= 2) {
    for (let block = 0; block < table.length; block += half << 2) {
      for (let mask = block, end = block + half; mask < end; mask++) {
        const withFirst = (table[mask + half] = roughMax(table[mask], table[mask + half]));
        const withSecond = (table[mask + 2 * half] = roughMax(table[mask], table[mask + 2 * half]));
        table[mask + 3 * half] = roughMax(roughMax(withFirst, withSecond), table[mask + 3 * half]);
      }
    }
  }
  for (let mask = half; mask < table.length; mask++) table[mask] = roughMax(table[mask], table[mask - half]);
  return table;
}

/** How many items each mask holds. */
export function subsetSizes(itemCount: number): Uint8Array {
  const sizes = new Uint8Array(1 << itemCount);
  for (let mask = 1; mask < sizes.length; mask++) sizes[mask] = sizes[mask >> 1] + (mask & 1);
  return sizes;
}

/** Groups the positions of `bundles` so that no two groups share an item. Empty bundles are left out. */
export function connectedGroups(bundles: readonly Bundle[]): number[][] {
  const parent = range(bundles.length);
  const root = (start: number): number => {
    let at = start;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  };
  const firstHolder = new Map<number, number>();
  bundles.forEach((bundle, position) => {
    for (const item of bundle) {
      const holder = firstHolder.get(item);
      if (holder === undefined) firstHolder.set(item, position);
      else parent[root(position)] = root(holder);
    }
  });
  const groups = new Map<number, number[]>();
  bundles.forEach(({ length }, at) => length > 0 && getOrCompute(groups, root(at), () => []).push(at));
  return [...groups.values()];
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}
