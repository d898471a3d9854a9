import type { Note } from '../market/notes';
import { ACCURACY, exactly, type Figure, highEnd, lowEnd, lowerLimit } from '../numerics/figure';
import type { Guarantee, Pricing } from './results';

/** What the theorem gives the prices as printed, when it may fail with this share of ζ. */
export type CertifiedAt = (shareOfRisk: number) => Figure;

/**
 * The strongest of the promises. A sampled floor and a sampled worst case each take half of ζ. The certificate gets
 * what they leave, so that the greatest of them all still holds with probability 1 − ζ.
 */
export function strongestGuarantee(
  worstCase: Figure | null,
  floor: Figure | null,
  certified?: CertifiedAt,
): Guarantee | null {
  const riskLeft = 1 - [worstCase, floor].filter(figure => figure && !figure.exact).length / 2;
  const certificate = certified?.(riskLeft || 1);
  const sources = [
    { source: 'worst-case', figure: worstCase },
    { source: 'floor', figure: floor },
    { source: 'certificate', figure: riskLeft > 0 || certificate?.exact ? certificate : null },
  ] as const;
  let best: Guarantee | null = null;
  for (const { source, figure } of sources) {
    if (!figure || (best && lowEnd(figure) <= best.value * (1 + ACCURACY))) continue;
    best = { ...(figure.exact ? figure : lowerLimit(figure.low, figure.samples)), source };
    // Nothing can be stronger than the worst case itself.
    if (source === 'worst-case' && figure.exact && !figure.bound) break;
  }
  return best;
}

/** Why some of the pricings' worst cases and random orders are bounds, or are missing. */
export function guaranteeNotes(pricings: Pricing[]): Note[] {
  const lacking = (field: 'worstCase' | 'randomOrder'): string[] =>
    pricings.flatMap(pricing => (pricing[field] ? [] : pricing.name));
  const notes: Note[] = [];
  if (lacking('worstCase').length > 0) notes.push({ code: 'no-worst-case', pricings: lacking('worstCase') });
  if (pricings.some(({ worstCase }) => worstCase?.exact && worstCase.bound))
    notes.push({ code: 'worst-case-by-blocks' });
  if (pricings.some(({ worstCase }) => worstCase?.exact === false)) notes.push({ code: 'worst-case-sampled' });
  if (lacking('randomOrder').length > 0) notes.push({ code: 'no-random-order', pricings: lacking('randomOrder') });
  return notes;
}

/** The least of the upper bounds on any prices' worst case. It is proved only if the robust prices are seen to reach it. */
export function ceilingOf(
  { worstCase }: Pick<Pricing, 'worstCase'>,
  searched: number,
  online: Figure | null,
  optimum: Figure,
): { figure: Figure; notes: Note[] } {
  const bounds = [
    { by: 'online', figure: online?.exact && !online.bound ? online : exactly(Infinity) },
    { by: 'optimum', figure: optimum },
    { by: 'search', figure: exactly(searched) },
  ] as const;
  // A bound that is sure is preferred to a sampled one that may be no lower.
  const { by, figure } = bounds.reduce((best, next) => (highEnd(next.figure) < highEnd(best.figure) ? next : best));
  if (worstCase?.exact && figure.exact && figure.value <= worstCase.value * (1 + ACCURACY))
    return { figure: exactly(worstCase.value), notes: [] };
  return { figure: { ...figure, bound: 'upper' }, notes: [{ code: 'ceiling-bounded', by }] };
}
