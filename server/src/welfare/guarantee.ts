import { type Figure, lowEnd, lowerLimit } from '../numerics/figure';
import type { Guarantee } from './results';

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
    if (!figure || (best && lowEnd(figure) <= best.value * (1 + 1e-9))) continue;
    best = { ...(figure.exact ? figure : lowerLimit(figure.low, figure.samples)), source };
    // Nothing can be stronger than the worst case itself.
    if (source === 'worst-case' && figure.exact && !figure.bound) break;
  }
  return best;
}
