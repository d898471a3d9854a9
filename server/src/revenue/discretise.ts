import { haltonStreams, type Random } from '../numerics/random';
import { drawValuation } from '../market/draw';
import type { Expression } from '../market/expression';
import type { Type } from '../market/outcomes';
import { topValue } from '../market/valuations/tables';
import type { Valuation } from '../market/valuations/valuation';

const FEWEST_FOR_OUTLIERS = 64;
const OUTLIER = 1.25;

/** Equally likely types that stand for a distribution when mechanisms are designed. */
export function discretise(expression: Expression, count: number, random: Random): Type[] {
  const draws = haltonStreams(count, random).map(stream => drawValuation(expression, stream));
  // From a heavy tail, one lucky draw would tempt a search to price for it alone. The third highest stands in.
  const third = count < FEWEST_FOR_OUTLIERS ? undefined : draws.toSorted((a, b) => topValue(b) - topValue(a))[2];
  const tamed = (draw: Valuation): Valuation => (third && topValue(draw) > OUTLIER * topValue(third) ? third : draw);
  return draws.map(draw => ({ valuation: tamed(draw), probability: 1 / count }));
}
