/** Takes up to `capacity` items and adds their weights. */
export interface Slot {
  items: readonly number[];
  weights: readonly number[];
  capacity: number;
}

export interface Assignment {
  /** By item: its slot, or −1. */
  slotOf: Int32Array;
  /** By item: its weight in that slot, less its price. */
  weightOf: Float64Array;
  /** By item: an optimal dual, the most that the item can add at the slots' own duals. */
  duals: Float64Array;
  /** The work that it took. */
  steps: number;
}

/** Each item's offers, side by side in memory. */
interface Offers {
  first: Int32Array;
  slot: Int32Array;
  weight: Float64Array;
}

const STEPS_PER_OFFER = 8;

function offersByItem(slots: readonly Slot[], prices: Float64Array): Offers {
  const first = new Int32Array(prices.length + 2);
  for (const { items, weights } of slots)
    for (let at = 0; at < items.length; at++) if (weights[at] > prices[items[at]]) first[items[at] + 2]++;

  for (let item = 2; item < first.length; item++) first[item] += first[item - 1];
  const slot = new Int32Array(first[first.length - 1]);
  const weight = new Float64Array(slot.length);
  slots.forEach(({ items, weights }, index) => {
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      if (!(weights[at] > prices[item])) continue;
      slot[first[item + 1]] = index;
      weight[first[item + 1]++] = weights[at] - prices[item];
    }
  });
  return { first, slot, weight };
}

/**
 * The assignment of items to slots with the greatest weight less price, by shortest augmenting paths.
 * Items come in one at a time; a full slot has a positive dual, and passes an item on or drops it.
 */
export function assign(slots: readonly Slot[], prices: Float64Array): Assignment {
  const { first, slot, weight } = offersByItem(slots, prices);
  const slotOf = new Int32Array(prices.length).fill(-1);
  const weightOf = new Float64Array(prices.length);
  const members = slots.map((): number[] => []);
  const slotDuals = new Float64Array(slots.length);
  const distance = new Float64Array(slots.length).fill(Infinity);
  const settled = new Uint8Array(slots.length);
  const viaItem = new Int32Array(slots.length);
  const viaWeight = new Float64Array(slots.length);
  const reached: number[] = [];
  let dropDistance: number;
  let dropped: number;
  let steps = STEPS_PER_OFFER * slot.length;

  /** Reaching a slot through `item` costs `base`, less what the item would gain there. */
  const offer = (item: number, base: number): void => {
    if (base < dropDistance) [dropDistance, dropped] = [base, item];
    steps += first[item + 1] - first[item];
    for (let at = first[item]; at < first[item + 1]; at++) {
      const target = slot[at];
      const cost = base - weight[at] + slotDuals[target];
      if (cost >= distance[target] || cost >= dropDistance || settled[target]) continue;
      if (distance[target] === Infinity) reached.push(target);
      distance[target] = cost;
      viaItem[target] = item;
      viaWeight[target] = weight[at];
    }
  };

  /** Returns the slot that the item has left, or −1. */
  const move = (item: number, target: number): number => {
    const source = slotOf[item];
    if (source >= 0) members[source].splice(members[source].indexOf(item), 1);
    if (target >= 0) members[target].push(item);
    slotOf[item] = target;
    weightOf[item] = target >= 0 ? viaWeight[target] : 0;
    return source;
  };

  for (let item = 0; item < prices.length; item++) {
    if (first[item] === first[item + 1]) continue;
    [dropDistance, dropped] = [0, item];
    offer(item, 0);
    let end: number;
    for (;;) {
      end = -1;
      steps += reached.length;
      for (const candidate of reached)
        if (!settled[candidate] && distance[candidate] < (end < 0 ? dropDistance : distance[end])) end = candidate;

      if (end < 0 || members[end].length < slots[end].capacity) break;
      settled[end] = 1;
      for (const member of members[end]) offer(member, distance[end] + weightOf[member] - slotDuals[end]);
    }
    const length = end < 0 ? dropDistance : distance[end];
    for (let vacant = end < 0 ? move(dropped, -1) : end; vacant >= 0;) vacant = move(viaItem[vacant], vacant);
    for (const visited of reached) {
      if (settled[visited]) slotDuals[visited] += length - distance[visited];
      distance[visited] = Infinity;
      settled[visited] = 0;
    }
    reached.length = 0;
  }
  const duals = weightOf.map((gain, item) => (slotOf[item] < 0 ? 0 : Math.max(0, gain - slotDuals[slotOf[item]])));
  return { slotOf, weightOf, duals, steps };
}
