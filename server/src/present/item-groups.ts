// Items that the report shows as one.

import type { Pricing } from '../api/records';
import { ACCURACY } from '../numerics/figure';
import { getOrCompute } from '../numerics/memo';
import type { ReportData } from './data';

/** Whether two numbers differ by no more than the rounding of floating point. */
export function isSameNumber(one: number, other: number): boolean {
  return Math.abs(one - other) <= ACCURACY * Math.max(Math.abs(one), Math.abs(other));
}

function split(group: number[], valueOf: (item: number) => number): number[][] {
  if (group.length === 1) return [group];
  const parts = new Map<number, number[]>();
  let least = NaN;
  for (const item of group.toSorted((a, b) => valueOf(a) - valueOf(b))) {
    if (!isSameNumber(least, valueOf(item))) least = valueOf(item);
    getOrCompute(parts, least, () => []).push(item);
  }
  return [...parts.values()].map(part => part.sort((a, b) => a - b));
}

/** Splits groups of items until the members of each agree in every one of these values. They keep the file's order. */
export function splitBy(groups: number[][], values: ((item: number) => number)[]): number[][] {
  const parts = values.reduce((all, valueOf) => all.flatMap(group => split(group, valueOf)), groups);
  return parts.toSorted((a, b) => a[0] - b[0]);
}

/** Identical items that have one price in each of these pricings, by index. */
export function itemGroups(
  { items, identicalItems = items.map((_, item) => [item]) }: Pick<ReportData, 'items' | 'identicalItems'>,
  pricings: readonly Pricing[],
): number[][] {
  return splitBy(
    identicalItems,
    pricings.map(
      ({ prices }) =>
        (item: number) =>
          prices[items[item]],
    ),
  );
}
