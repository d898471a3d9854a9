/** Takes up to `capacity` items and adds their weights. */
export interface Slot {
  items: readonly number[];
  weights: readonly number[];
  capacity: number;
  sections?: Sections;
}

/** Divides a slot's items into `count` sections, from each of which it takes at most `capacity`. */
export interface Sections {
  /** By position among the slot's items. */
  of: readonly number[];
  count: number;
  capacity: number;
}

/** Sorts a list that stands in the order of a slot's items into its sections. Empty ones are left out. */
export function bySection<T>({ of, count }: Sections, list: readonly T[]): T[][] {
  const groups = Array.from({ length: count }, (): T[] => []);
  list.forEach((member, at) => groups[of[at]].push(member));
  return groups.filter(group => group.length > 0);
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

/** Each item's offers, side by side in memory. Places are numbered: the slots, and then each slot's sections. */
interface Offers {
  first: Int32Array;
  place: Int32Array;
  weight: Float64Array;
  /** By place: the slot that it is, or is in. */
  slotAt: number[];
}

const STEPS_PER_OFFER = 8;

function offersByItem(slots: readonly Slot[], prices: Float64Array): Offers {
  const first = new Int32Array(prices.length + 2);
  for (const { items, weights } of slots)
    for (let at = 0; at < items.length; at++) if (weights[at] > prices[items[at]]) first[items[at] + 2]++;

  for (let item = 2; item < first.length; item++) first[item] += first[item - 1];
  const place = new Int32Array(first[first.length - 1]);
  const weight = new Float64Array(place.length);
  const slotAt = slots.map((_, index) => index);
  slots.forEach(({ items, weights, sections }, index) => {
    const firstSection = slotAt.length;
    for (let section = 0; sections && section < sections.count; section++) slotAt.push(index);
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      if (!(weights[at] > prices[item])) continue;
      place[first[item + 1]] = sections ? firstSection + sections.of[at] : index;
      weight[first[item + 1]++] = weights[at] - prices[item];
    }
  });
  return { first, place, weight, slotAt };
}

/** Marks a full section that was reached from its own slot, and not by an item. */
const FROM_SLOT = -1;

/**
 * The assignment of items to slots with the greatest weight less price, by shortest augmenting paths.
 * Items come in one at a time; a full slot has a positive dual, and passes an item on or drops it.
 * So does a full section. One with room has its slot's dual, so the search counts it as part of the slot.
 */
export function assign(slots: readonly Slot[], prices: Float64Array): Assignment {
  const { first, place, weight, slotAt } = offersByItem(slots, prices);
  const slotCount = slots.length;
  const slotOf = new Int32Array(prices.length).fill(-1);
  const placeOf = new Array<number>(prices.length).fill(-1);
  const weightOf = new Float64Array(prices.length);
  /** By place: the node that stands for it in the search. */
  const nodeAt = slotAt.slice();
  const members = slotAt.map((): number[] => []);
  const nodeDuals = new Float64Array(slotAt.length);
  const distance = new Float64Array(slotAt.length).fill(Infinity);
  const settled = new Uint8Array(slotAt.length);
  const viaItem = new Int32Array(slotAt.length);
  const viaOffer = new Int32Array(slotAt.length);
  const reached: number[] = [];
  const changedSections: number[] = [];
  let dropDistance: number;
  let dropped: number;
  let steps = STEPS_PER_OFFER * place.length;

  const reach = (node: number, cost: number, item: number, at: number): void => {
    if (cost >= distance[node] || cost >= dropDistance || settled[node]) return;
    if (distance[node] === Infinity) reached.push(node);
    distance[node] = cost;
    viaItem[node] = item;
    viaOffer[node] = at;
  };

  /** Reaching a node through `item` costs `base`, less what the item would gain there. */
  const offer = (item: number, base: number): void => {
    if (base < dropDistance) [dropDistance, dropped] = [base, item];
    steps += first[item + 1] - first[item];
    for (let at = first[item], last = first[item + 1], limit = dropDistance; at < last; at++) {
      const target = place[at];
      const node = target < slotCount ? target : nodeAt[target];
      const cost = base - weight[at] + nodeDuals[node];
      if (cost < distance[node] && cost < limit) reach(node, cost, item, at);
    }
  };

  /** Moves the item to the place of an offer, or drops it at −1. Returns the node that it has left, or −1. */
  const move = (item: number, at: number): number => {
    const [source, target] = [placeOf[item], at < 0 ? -1 : place[at]];
    if (source >= 0) remove(members[slotAt[source]], item);
    if (target >= 0) members[slotAt[target]].push(item);
    if (source >= slotCount) {
      remove(members[source], item);
      changedSections.push(source);
    }
    if (target >= slotCount) {
      members[target].push(item);
      changedSections.push(target);
    }
    placeOf[item] = target;
    slotOf[item] = at < 0 ? -1 : slotAt[target];
    weightOf[item] = at < 0 ? 0 : weight[at];
    return source < 0 ? -1 : nodeAt[source];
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

      if (end < 0 || (end < slotCount && members[end].length < slots[end].capacity)) break;
      settled[end] = 1;
      for (const member of members[end]) {
        const node = nodeAt[placeOf[member]];
        if (node === end) offer(member, distance[end] + weightOf[member] - nodeDuals[end]);
        else reach(node, distance[end] + nodeDuals[node] - nodeDuals[end], FROM_SLOT, -1);
      }
    }
    const length = end < 0 ? dropDistance : distance[end];
    for (let vacant = end < 0 ? move(dropped, -1) : end; vacant >= 0;)
      vacant = viaItem[vacant] === FROM_SLOT ? slotAt[vacant] : move(viaItem[vacant], viaOffer[vacant]);
    for (const visited of reached) {
      if (settled[visited]) nodeDuals[visited] += length - distance[visited];
      distance[visited] = Infinity;
      settled[visited] = 0;
    }
    reached.length = 0;
    while (changedSections.length > 0) {
      const section = changedSections.pop()!;
      const slot = slotAt[section];
      nodeDuals[section] = nodeDuals[nodeAt[section]];
      nodeAt[section] = members[section].length < slots[slot].sections!.capacity ? slot : section;
    }
  }
  const duals = weightOf.map((gain, item) =>
    slotOf[item] < 0 ? 0 : Math.max(0, gain - nodeDuals[nodeAt[placeOf[item]]]),
  );
  return { slotOf, weightOf, duals, steps };
}

function remove(list: number[], member: number): void {
  list.splice(list.indexOf(member), 1);
}
