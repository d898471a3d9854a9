import type { Run } from '../../market/run';
import { Intervals } from '../../sale/intervals';
import type { TypeSpace } from '../../sale/type-space';
import { expectedHighestValues, type MeanPrices, meanPrices } from '../item-means';
import { BALANCED_PRICES, solveProfiles } from '../optimum';

/** Half of each item's expected contribution to the optimum, after Feldman, Gravin and Lucier. */
export async function balancedPrices(space: TypeSpace, run: Run): Promise<MeanPrices> {
  const highest = expectedHighestValues(space, run.options);
  if (highest) return { prices: highest.map(value => value / 2) };
  const moments = await solveProfiles(space, run, 'choosing', true);
  return meanPrices(space, new Intervals(space, moments, run.options), BALANCED_PRICES, 1 / 2);
}
