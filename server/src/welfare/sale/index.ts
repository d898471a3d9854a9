import type { Run } from '../../compute/run';
import type { Economy } from '../economy';
import { refuseInexact } from '../expectation';
import { exactFigures } from './exact';
import type { SaleFigures } from './sale';
import { sampledFigures } from './sampled';

/** `allowed` is the widest interval that the user accepts, if any. */
export async function saleFigures(
  economy: Economy,
  run: Run,
  prices: Float64Array,
  allowed?: number,
): Promise<SaleFigures> {
  run.progress('Running the sale', 0);
  const exact = exactFigures(economy, run.options, prices);
  if (exact) return exact;
  if (run.options.method === 'exact')
    throw refuseInexact('The sale', `too many different sets of the ${prices.length} items can be left`);
  return sampledFigures(economy, run, prices, allowed);
}
