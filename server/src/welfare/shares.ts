// Figures from different samples can contradict each other, and a share of the optimum would then pass 100%.

import type { WithNotes } from '../market/notes';
import { type Figure, noLessThan, noMoreThan } from '../numerics/figure';
import type { Pricing, WelfareResult } from './results';

/** A sampled optimum rises to the most that anything earns, and sampled figures stay between exact ones. */
export function reconciledFigures<Result extends Omit<WelfareResult, 'notes'>>(result: Result): Result {
  const { onlineOptimum, pricings } = result;
  const earned = pricings.map(pricing => pricing.welfare);
  const others = pricings.flatMap(({ floor, worstCase, randomOrder }) => [floor, worstCase, randomOrder]);
  const parts = [...earned, onlineOptimum, ...others].filter(part => part !== null);
  const optimum = parts.reduce(noLessThan, result.optimum);
  const within = (part: Figure): Figure => noMoreThan(part, optimum);
  const pricingWithin = (pricing: Pricing): Partial<Pricing> => {
    const { welfare, revenue, floor, worstCase, worstOrder, randomOrder, guarantee } = pricing;
    const earning = (part: Figure): Figure => within(worstCase?.exact ? noLessThan(part, worstCase) : part);
    return {
      floor: floor && within(worstCase ? noMoreThan(floor, worstCase) : floor),
      worstCase: worstCase && within(worstCase),
      guarantee: guarantee && { ...within(guarantee), source: guarantee.source },
      welfare: earning(welfare),
      revenue: within(revenue),
      randomOrder: randomOrder && earning(randomOrder),
      worstOrder: worstOrder && { ...worstOrder, welfare: earning(worstOrder.welfare) },
    };
  };
  return {
    ...result,
    optimum,
    onlineOptimum: onlineOptimum === result.optimum ? optimum : onlineOptimum && within(onlineOptimum),
    ceiling: result.ceiling?.exact === false ? { ...optimum, bound: 'upper' } : result.ceiling,
    pricings: pricings.map(pricing => ({ ...pricing, ...pricingWithin(pricing) })),
  };
}

export function reconciled(result: WithNotes<WelfareResult>): WithNotes<WelfareResult> {
  // A sale, too, finds allocations.
  const earned = result.pricings.map(pricing => pricing.welfare.value);
  const notes = result.notes.map(note =>
    note.code === 'optimum-unproved' ? { ...note, found: Math.max(note.found, ...earned) } : note,
  );
  return { ...reconciledFigures(result), notes };
}
