// Figures from different samples can contradict each other, and a share of the optimum would then pass 100%.

import type { WithNotes } from '../market/notes';
import { type Figure, noLessThan, noMoreThan } from '../numerics/figure';
import type { Pricing, WelfareResult } from './results';

/** A sampled optimum rises to the most that anything earns, and sampled figures stop at an exact one. */
export function reconciled(result: WithNotes<WelfareResult>): WithNotes<WelfareResult> {
  const { onlineOptimum, pricings, notes } = result;
  const earned = pricings.map(pricing => pricing.welfare);
  const parts = [...earned, onlineOptimum, ...pricings.map(pricing => pricing.floor)].filter(part => part !== null);
  const optimum = parts.reduce(noLessThan, result.optimum);
  const within = (part: Figure): Figure => noMoreThan(part, optimum);
  const pricingWithin = ({ welfare, revenue, floor, worstOrder }: Pricing): Partial<Pricing> => ({
    floor: floor && within(floor),
    welfare: within(welfare),
    revenue: within(revenue),
    worstOrder: worstOrder && { ...worstOrder, welfare: within(worstOrder.welfare) },
  });
  return {
    ...result,
    optimum,
    onlineOptimum: onlineOptimum === result.optimum ? optimum : onlineOptimum && within(onlineOptimum),
    pricings: pricings.map(pricing => ({ ...pricing, ...pricingWithin(pricing) })),
    // A sale, too, finds allocations.
    notes: notes.map(note =>
      note.code === 'optimum-unproved'
        ? { ...note, found: Math.max(note.found, ...earned.map(each => each.value)) }
        : note,
    ),
  };
}
