// What the report's sections share in deciding what to draw.

import type { RevenueResult, WelfareResult } from '../../api/records';
import type { Figure } from '../../numerics/figure';
import { format } from '../figures';
import { isSameNumber } from '../item-groups';
import { estimateKey } from '../sentences';
import { type Cell, type Quantity, quantityOf } from '../tables/table';
import type { Bar, Key } from './charts/chart';
import { INK } from './charts/ink';

/** Those that are alike, in the order of their first members. */
export function gathered<Member>(
  members: readonly Member[],
  areAlike: (one: Member, other: Member) => boolean,
): Member[][] {
  const groups: Member[][] = [];
  for (const member of members) {
    const group = groups.find(([first]) => areAlike(first, member));
    if (group) group.push(member);
    else groups.push([member]);
  }
  return groups;
}

export function barOf(cell: Cell, ink: string): Bar | undefined {
  const quantity = quantityOf(cell);
  return quantity && { quantity, text: cell.text, ink };
}

/** The same figure, and not just one that reads the same. */
export function isSameBar(one: Bar | undefined, other: Bar | undefined): boolean {
  if (!one || !other) return one === other;
  return one.text === other.text && isSameNumber(one.quantity.value, other.quantity.value);
}

/** The words for figures that all read the same, which leave nothing to draw. */
export function commonText(bars: (Bar | undefined)[]): string | undefined {
  const [first] = bars;
  if (!first || bars.some(bar => bar?.text !== first.text)) return undefined;
  return first.text + (bars.every(bar => isSameBar(bar, first)) ? '' : ', to the digits shown');
}

export function trackKey(name: string, whole: Figure, digits: number): Key {
  return { text: `${name}: ${format.figure(whole, digits)}`, sample: 'bar', ink: INK.track };
}

/** What a saved chart of these figures must say of them. */
export function remarksOn(
  { confidence, pending }: Pick<WelfareResult | RevenueResult, 'confidence'> & Pick<WelfareResult, 'pending'>,
  quantities: (Quantity | undefined)[],
): string[] {
  return [
    ...(pending === 'prices' ? ['A first estimate, for rough prices from a few samples.'] : []),
    ...(quantities.some(quantity => quantity && !quantity.exact) ? [estimateKey(confidence)] : []),
  ];
}
