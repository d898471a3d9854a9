// Items that the report shows as one.

import type { Pricing } from '../api/records';
import { ACCURACY } from '../numerics/figure';
import { getOrCompute } from '../numerics/memo';
import type { ReportData } from './data';

/** Whether two numbers differ by no more than the rounding of floating point. */
export function isSameNumber(one: number, other: number): boolean {
  return Math.abs(one - other) <= ACCURACY * Math.max(Math.abs(one), Math.abs(other));
}

function splitBy(group: number[], valueOf: (item: number) => number): number[][] {
  const parts = new Map<number, number[]>();
  let least = NaN;
  for (const item of group.toSorted((a, b) => valueOf(a) - valueOf(b))) {
    if (!isSameNumber(least, valueOf(item))) least = valueOf(item);
    getOrCompute(parts, least, () => []).push(item);
  }
  return [...parts.values()].map(part => part.sort((a, b) => a - b));
}

/** Identical items that have one price in each of these pricings, by index and in the order of the file. */
export function itemGroups(
  { items, identicalItems }: Pick<ReportData, 'items' | 'identicalItems'>,
  pricings: readonly Pricing[],
): number[][] {
  let groups = identicalItems ?? items.map((_, item) => [item]);
  for (const { prices } of pricings) groups = groups.flatMap(group => splitBy(group, item => prices[items[item]]));
  return groups.toSorted((a, b) => a[0] - b[0]);
}
