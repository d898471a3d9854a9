import type { Note } from '../../market/notes';
import { missableExcess, rareEventNotes } from '../../market/rare-events';
import { confidenceOf } from '../../market/run';
import { shareOfTime } from '../../numerics/clock';
import { Failure } from '../../numerics/failure';
import type { Figure } from '../../numerics/figure';
import { expectedOptimum } from '../../welfare';
import type { RevenueContext } from '../context';

export interface WelfareBound {
  optimum: Figure;
  /** About rare outcomes that the bound could not allow for. */
  notes: Note[];
}

/**
 * E OPT. A buyer adds no more to an optimum than its value for all items, so adding that for the types that a sample
 * may miss keeps an estimate a bound. It may fail for size or time only where another bound can stand in for it.
 */
export async function welfareBound(context: RevenueContext, needed: boolean): Promise<WelfareBound | undefined> {
  const { market, run, catalog } = context;
  const deadline = needed ? run.deadline : shareOfTime(run.deadline, 1 / 4);
  const figure = await expectedOptimum(market, { ...run, deadline }).catch((error: unknown) => {
    if (needed || !(error instanceof Failure)) throw error;
  });
  if (!figure) return undefined;
  if (figure.exact) return { optimum: { ...figure, bound: 'upper' }, notes: [] };
  const { value, low, high, samples } = figure;
  const { mean, error, precise } = missableExcess(catalog.cohorts, samples, confidenceOf(run.options));
  return {
    optimum: {
      ...figure,
      value: value + mean,
      low: Math.max(0, low + mean - error),
      high: high + mean + error,
      bound: 'upper',
    },
    notes: precise ? [] : rareEventNotes(catalog.cohorts, samples, true),
  };
}
