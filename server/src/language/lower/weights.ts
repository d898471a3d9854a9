import { clipped, trimmed, type Key, type Pair, type Term, type Weights } from '../../../../grammar/src';
import type { Bundle, Span } from '../../market/expression';
import type { Context } from './context';
import { lowerEntries } from './entries';
import { lowerKey } from './keys';
import { allDefined } from './value';

interface Cover<Weight> {
  at: Span;
  /** The run of items [from, to). The star's run is wider than any other, so that it always loses. */
  from: number;
  to: number;
  weight: Weight | undefined;
}

export interface Weighted<Weight> {
  items: Bundle;
  weights: Weight[];
}

/** A key as it is written or, where `for` wrote it out, by its items. */
function keyText({ at, from, to }: Cover<unknown>, context: Context): string {
  if (!at.indexes || from < 0) return clipped(context.source(at));
  return [...new Set([from, to - 1])].map(item => clipped(context.everyName[item])).join("' to '");
}

function reportOverlap(a: Cover<unknown>, b: Cover<unknown>, context: Context): void {
  const [first, second] = a.at.start <= b.at.start ? [a, b] : [b, a];
  const [earlier, later] = [first, second].map(cover => `'${keyText(cover, context)}'`);
  const message =
    earlier === later
      ? `${later} is given twice`
      : a.from === b.from && a.to === b.to
        ? `${later} and ${earlier} cover the same items`
        : `${later} and ${earlier} overlap, and neither lies inside the other`;
  context.duplicate(second.at, first.at, message);
}

/** Gives each item the weight of the narrowest key that covers it, in one sweep over the nested runs. */
function resolve<Weight>(covers: Cover<Weight>[], context: Context): Weighted<Weight | undefined> | undefined {
  const items: number[] = [];
  const weights: (Weight | undefined)[] = [];
  const open: Cover<Weight>[] = [];
  let [next, sound] = [0, true];
  const fillTo = (end: number): void => {
    const cover = open.at(-1);
    for (; cover && next < Math.min(end, context.everyItem.length); next++) {
      items.push(next);
      weights.push(cover.weight);
    }
    next = Math.max(next, end);
  };
  const closeBefore = (start: number): void => {
    while (open.length > 0 && open[open.length - 1].to <= start) {
      fillTo(open[open.length - 1].to);
      open.pop();
    }
  };
  for (const cover of covers.sort((a, b) => a.from - b.from || b.to - a.to)) {
    closeBefore(cover.from);
    const outer = open.at(-1);
    if (outer && (cover.to > outer.to || (cover.from === outer.from && cover.to === outer.to))) {
      reportOverlap(outer, cover, context);
      sound = false;
      continue;
    }
    fillTo(cover.from);
    open.push(cover);
  }
  closeBefore(Infinity);
  return sound ? { items, weights } : undefined;
}

export function lowerWeights<Weight>(
  list: Weights,
  lowerWeight: (term: Term) => Weight | undefined,
  context: Context,
): Weighted<Weight> | undefined {
  const count = context.everyItem.length;
  const lowerCover = ({ key, value }: Pair<Key>): Cover<Weight> | undefined => {
    const items = lowerKey(key, context);
    const [from, to] = key.kind === 'star' ? [-1, count + 1] : [items?.[0] ?? 0, (items?.at(-1) ?? 0) + 1];
    const weight = lowerWeight(value);
    return items && { at: context.family ? context.place(key) : key, from, to, weight };
  };
  // Runs that do not overlap, or lie one inside the other, are fewer than twice the items.
  const entries = lowerEntries(list, lowerCover, context, 2 * count + 1);
  if (!entries) return undefined;
  const sound = entries.every(cover => cover?.weight !== undefined);
  const resolved = resolve(
    entries.filter(cover => cover !== undefined),
    context,
  );
  if (!resolved) return undefined;
  const { items, weights } = resolved;
  context.reserve(items.length, list);
  if (!sound || !allDefined(weights)) return undefined;
  return {
    items: items.length === context.everyItem.length ? context.everyItem : trimmed(items),
    weights: trimmed(weights),
  };
}
