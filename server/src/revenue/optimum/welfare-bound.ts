import type { Note } from '../../market/notes';
import { missableExcess } from '../../market/rare-events';
import { confidenceOf } from '../../market/run';
import { shareOfTime } from '../../numerics/clock';
import { Failure } from '../../numerics/failure';
import type { Figure } from '../../numerics/figure';
import { expectedOptimum } from '../../welfare';
import type { RevenueContext } from '../context';

export interface WelfareBound {
  /** Absent when the sample may miss a part of E OPT that could not be measured. The notes then say whose. */
  optimum?: Figure;
  notes: Note[];
}

/**
 * E OPT. Lowering a buyer's values to a level t costs an optimum at most (v(M) − t)+, so adding the mean of that keeps
 * an estimate a bound. It may fail for size or time only where another bound can stand in for it.
 */
export async function welfareBound(context: RevenueContext, needed: boolean): Promise<WelfareBound | undefined> {
  const { market, run, catalog } = context;
  const deadline = needed ? run.deadline : shareOfTime(run.deadline, 1 / 4);
  const figure = await expectedOptimum(market, { ...run, deadline }).catch((error: unknown) => {
    if (needed || !(error instanceof Failure)) throw error;
  });
  if (!figure) return undefined;
  if (figure.exact) return { optimum: { ...figure, bound: 'upper' }, notes: [] };
  const { mean, error, doubts } = missableExcess(catalog.cohorts, figure.samples, confidenceOf(run.options));
  if (doubts) return { notes: doubts };
  // The interval of E OPT already reaches up to about there.
  const value = figure.value + mean;
  const interval = { low: Math.max(0, figure.low + mean - error), high: Math.max(figure.high, value + error) };
  return { optimum: { ...figure, value, ...interval, bound: 'upper' }, notes: [] };
}
