import { ascending } from '../../market/bundle';
import type { Slot } from '../../market/valuations/valuation';
import { assign } from '../../numerics/assignment';
import type { BuyerGroup } from './problem';

export interface RungValue {
  value: number;
  itemDuals: Float64Array;
}

function stretched({ items, weights, capacity, sections }: Slot, times: number): Slot {
  return { items, weights, capacity: capacity * times, sections: sections && { ...sections, capacity: times } };
}

/** At least what a slot can gain at these prices: each item counts as the best of its section, or of the slot. */
function greatestGain({ items, weights, capacity, sections }: Slot, prices: Float64Array): number {
  let room = Math.min(capacity, items.length);
  if (!sections) {
    let gain = 0;
    for (let at = 0; at < items.length; at++) gain = Math.max(gain, weights[at] - prices[items[at]]);
    return gain * room;
  }
  const gains = new Array<number>(sections.count).fill(0);
  for (let at = 0; at < items.length; at++)
    gains[sections.of[at]] = Math.max(gains[sections.of[at]], weights[at] - prices[items[at]]);
  return ascending(gains).reduceRight((total, gain) => {
    const used = Math.min(room, sections.capacity);
    room -= used;
    return total + gain * used;
  }, 0);
}

/**
 * f(q) for buyers who fill slots, when 1/q is whole: every item goes wholly to one slot, and a slot or a section
 * takes 1/q times its usual number. A buyer with several alternatives is offered them all at once. That can only
 * overstate f(q), and is right if the time that the buyer spends on each adds up to at most 1.
 * Undefined when it does not, when a buyer has no slots, or when the duality gap stays open.
 */
export function solveByAssignment(groups: BuyerGroup[], itemCount: number, q: number): RungValue | undefined {
  const stretch = 1 / q;
  const alternatives = groups.map(group => group.valuation.alternatives?.());
  if (!Number.isInteger(stretch) || !alternatives.every(options => options !== undefined)) return undefined;
  const slots = alternatives.flatMap((options, buyer) =>
    options.flat().map(slot => stretched(slot, stretch * groups[buyer].count)),
  );
  const { slotOf, weightOf, duals } = assign(slots, new Float64Array(itemCount));
  const taken = new Array<number>(slots.length).fill(0);
  for (const slot of slotOf) if (slot >= 0) taken[slot]++;

  let next = 0;
  const timeInSlot = ({ items, capacity, sections }: Slot): number => {
    const index = next++;
    if (taken[index] === 0) return 0;
    const time = Math.max(1, taken[index] / capacity);
    if (!sections) return time;
    const counts = new Array<number>(sections.count).fill(0);
    items.forEach((item, at) => slotOf[item] === index && counts[sections.of[at]]++);
    return Math.max(time, ...counts);
  };
  const timeFor = (option: Slot[]): number => option.reduce((time, slot) => Math.max(time, timeInSlot(slot)), 0);
  const fits = alternatives.every(
    (options, buyer) => options.reduce((time, option) => time + timeFor(option), 0) <= stretch * groups[buyer].count,
  );
  if (!fits) return undefined;

  // The duals prove an upper bound, slot by slot, whatever the assignment did.
  const value = weightOf.reduce((a, b) => a + b, 0);
  const bound = slots.reduce(
    (total, slot) => total + greatestGain(slot, duals),
    duals.reduce((a, b) => a + b, 0),
  );
  return Math.abs(bound - value) <= 1e-9 * value ? { value: q * value, itemDuals: duals } : undefined;
}
