import type { Bundle } from '../../market/expression';
import type { Slot } from '../../market/valuations/valuation';
import { assign } from '../../numerics/assignment';
import type { WorkBudget } from '../../numerics/budget';

/**
 * An optimal allocation among buyers who each fill the slots of one alternative. Offering a buyer all its
 * alternatives at once gives a bound; if it then uses two, branch. Undefined after `mostNodes` assignments.
 */
export function allocateBySlots(
  alternatives: Slot[][][],
  itemCount: number,
  mostNodes: number,
  budget?: WorkBudget,
): Bundle[] | undefined {
  const free = new Float64Array(itemCount);
  let best: Bundle[] | undefined;
  let bestValue = -Infinity;
  let nodes = 0;

  const explore = (open: readonly Slot[][][]): void => {
    if (nodes++ >= mostNodes) return;
    const owners = open.flatMap((options, buyer) =>
      options.flatMap((slots, option) => slots.map(slot => ({ slot, buyer, option }))),
    );
    const allSlots = owners.map(owner => owner.slot);
    const { slotOf, weightOf, steps } = assign(allSlots, free);
    budget?.spend(steps);
    const bound = weightOf.reduce((a, b) => a + b, 0);
    if (bound <= bestValue * (1 + 1e-12)) return;

    const bundles = open.map((): number[] => []);
    const gains = open.map(options => options.map(() => 0));
    slotOf.forEach((slot, item) => {
      if (slot < 0) return;
      bundles[owners[slot].buyer].push(item);
      gains[owners[slot].buyer][owners[slot].option] += weightOf[item];
    });
    const excess = gains.map(own => own.reduce((a, b) => a + b, 0) - own.reduce((a, b) => Math.max(a, b), 0));
    const buyer = excess.reduce((worst, amount, at) => (amount > excess[worst] ? at : worst), 0);
    if (excess[buyer] === 0) {
      [best, bestValue] = [bundles, bound];
      return;
    }
    const ranked = open[buyer]
      .map((slots, option) => ({ slots, gain: gains[buyer][option] }))
      .sort((a, b) => b.gain - a.gain);
    for (const { slots } of ranked) explore(open.with(buyer, [slots]));
  };

  explore(alternatives);
  return nodes <= mostNodes ? best : undefined;
}
