// Bounds on Rev that need no program: the expected optimal welfare, in virtual values and in real ones.

import type { Note } from '../../market/notes';
import { missableExcess } from '../../market/rare-events';
import { confidenceOf, type Run } from '../../market/run';
import { shareOfTime } from '../../numerics/clock';
import { unlessItFails } from '../../numerics/failure';
import { type Figure, highEnd } from '../../numerics/figure';
import { typeSpaceOf } from '../../sale/type-space';
import { expectedOptimum } from '../../welfare';
import type { RevenueContext } from '../context';
import type { RevenueResult } from '../results';
import { expectedVirtualWelfare } from '../virtual-values';

export interface UpperBound {
  optimum: Figure;
  source: Exclude<RevenueResult['optimumSource'], 'optimal'>;
}

/** By the end that is safe to quote. The first wins a tie. */
export function leastOf<Bound extends { optimum: Figure }>(bounds: Bound[]): Bound {
  return bounds.reduce((a, b) => (highEnd(b.optimum) < highEnd(a.optimum) ? b : a));
}

export interface WelfareBounds {
  bounds: UpperBound[];
  /** For a sample that may miss a part of the mean that could not be measured, and so gives no bound: whose part. */
  doubts: Note[];
}

/** Lowering a buyer's values to a level t costs an optimum at most (v(M) − t)+, so adding the mean of that keeps a bound. */
function withRareValues({ catalog, run }: RevenueContext, figure: Figure): Figure | Note[] {
  if (figure.exact) return figure;
  const { mean, error, doubts } = missableExcess(catalog.cohorts, figure.samples, confidenceOf(run.options));
  if (doubts) return doubts;
  // The figure's interval already reaches up to about there.
  const value = figure.value + mean;
  return { ...figure, value, low: Math.max(0, figure.low + mean - error), high: Math.max(figure.high, value + error) };
}

/** They may fail for size or time only where they are not `needed`, because another bound can stand in for them. */
export async function welfareBounds(context: RevenueContext, needed: boolean): Promise<WelfareBounds> {
  const { market, run } = context;
  const space = typeSpaceOf(market);
  const found: WelfareBounds = { bounds: [], doubts: [] };
  const add = (source: UpperBound['source'], figure: Figure | undefined): void => {
    const bound = figure && withRareValues(context, figure);
    if (Array.isArray(bound)) found.doubts = bound;
    else if (bound) found.bounds.push({ optimum: { ...bound, bound: 'upper' }, source });
  };
  const briefRun = (): Run => ({ ...run, deadline: shareOfTime(run.deadline, 1 / 4) });

  add('virtual-values', await unlessItFails(() => expectedVirtualWelfare(space, briefRun())));
  // Virtual welfare is the lower in truth, so only an exact E OPT can improve on its estimate.
  if (found.bounds.length > 0 && !space.plan(run.options).exact) return found;
  const mayFail = !needed || found.bounds.length > 0;
  add(
    'welfare',
    await (mayFail ? unlessItFails(() => expectedOptimum(market, briefRun())) : expectedOptimum(market, run)),
  );
  return found;
}
