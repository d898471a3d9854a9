import type { BuyerClass } from '../../../market/market';
import type { CheckBudget } from '../budget';
import { exceeds } from '../../../market/interval';
import { cheaperCover, type Cover } from './xos';

/** Up to this many items, XOS is decided by an LP for each bundle. */
const XOS_ITEMS = 8;

/** Where a table leaves a class, by masks: `item` adds different amounts to two nested bundles, or a cover is cheap. */
export type Breach =
  | { not: 'additive' | 'submodular'; item: number; smaller: number; larger: number }
  | { not: 'xos'; bundle: number; cover: Cover };

function additiveBreach(values: Float64Array): Breach | undefined {
  for (let mask = 3; mask < values.length; mask++) {
    const [item, rest] = [mask & -mask, mask & (mask - 1)];
    const parts = values[item] + values[rest];
    if (exceeds(parts, values[mask]) || exceeds(values[mask], parts))
      return { not: 'additive', item, smaller: 0, larger: rest };
  }
  return undefined;
}

/** Whether `holds` is true of each bundle, by mask, with each two of its items. */
export function everyPair(size: number, holds: (mask: number, first: number, second: number) => boolean): boolean {
  for (let mask = 3; mask < size; mask++) {
    for (let firsts = mask; firsts > 0; firsts &= firsts - 1) {
      for (let seconds = firsts & (firsts - 1); seconds > 0; seconds &= seconds - 1)
        if (!holds(mask, firsts & -firsts, seconds & -seconds)) return false;
    }
  }
  return true;
}

function submodularBreach(v: Float64Array): Breach | undefined {
  let breach: Breach | undefined;
  everyPair(v.length, (mask, a, b) => {
    if (!exceeds(v[mask] + v[mask ^ a ^ b], v[mask ^ a] + v[mask ^ b])) return true;
    breach = { not: 'submodular', item: a, smaller: mask ^ a ^ b, larger: mask ^ a };
    return false;
  });
  return breach;
}

function xosBreach(values: Float64Array, budget: CheckBudget): Breach | undefined {
  for (let mask = 7; mask < values.length; mask++) {
    // A bundle with an idle item is supported by the prices of the bundle without it.
    let hasIdleItem = false;
    for (let rest = mask; rest > 0; rest &= rest - 1) hasIdleItem ||= values[mask ^ (rest & -rest)] >= values[mask];
    const cover = hasIdleItem ? undefined : cheaperCover(values, mask, budget);
    if (cover) return { not: 'xos', bundle: mask, cover };
  }
  return undefined;
}

/**
 * The class of a monotone, subadditive table by mask, and where it leaves the next narrower one, if that was tested.
 * `known` is a class that it is already proved to have.
 */
export function classOfTable(
  values: Float64Array,
  known: BuyerClass,
  budget: CheckBudget,
): { class: BuyerClass; breach?: Breach } {
  const itemCount = Math.log2(values.length);
  budget.spend(values.length * (1 + (itemCount * itemCount) / 4));
  const notAdditive = additiveBreach(values);
  if (!notAdditive) return { class: 'additive' };
  const notSubmodular = known === 'submodular' ? undefined : submodularBreach(values);
  if (!notSubmodular) return { class: 'submodular', breach: notAdditive };
  if (known !== 'xos' && itemCount > XOS_ITEMS) return { class: 'subadditive' };
  const notXos = known === 'xos' ? undefined : xosBreach(values, budget);
  return notXos ? { class: 'subadditive', breach: notXos } : { class: 'xos', breach: notSubmodular };
}
