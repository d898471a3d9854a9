// E f(q) and E f(q²), which the market's g is compared with. Unlike g, they are means over profiles.

import type { Note } from '../../market/notes';
import { rareEventNotes } from '../../market/rare-events';
import type { Run } from '../../market/run';
import { isPast } from '../../numerics/clock';
import type { Moments } from '../../numerics/estimate';
import { exactly, type Figure } from '../../numerics/figure';
import { average } from '../../sale/average';
import { expectation } from '../../sale/expectation';
import { Intervals, type Measurement } from '../../sale/intervals';
import type { TypeSpace } from '../../sale/type-space';
import { solveRungs } from '../../solve/configuration';
import type { MarketGamePoint } from '../results';

export type Relaxed = Pick<MarketGamePoint, 'f' | 'fSquared' | 'drop'>;

/** For an epsilon. E f is only there for comparison, so it must not keep g waiting for long. */
const MOST_SAMPLES = 1e6;

/** For each q in turn: f(q), f(q²) and their difference. */
export const RELAXATION = expectation('game relaxation', ({ itemCount }, qs: number[]) => {
  // Below 1/m only the items' limits bind, so f is linear there, and no solver need meet a tiny q.
  const solvedAt = (q: number): number => Math.max(q, 1 / itemCount);
  const capacities = [...new Set(qs.flatMap(q => [q, q * q]).map(solvedAt))].sort((a, b) => b - a);
  return ({ groups }) => {
    const solved = solveRungs(groups, itemCount, capacities);
    const f = (q: number): number => solved[capacities.indexOf(solvedAt(q))].value * (q / solvedAt(q));
    return qs.flatMap(q => [f(q), f(q * q), Math.max(0, f(q) - f(q * q))]);
  };
});

export async function relaxedFigures(
  space: TypeSpace,
  run: Run,
  qs: number[],
): Promise<{ figures: Relaxed[]; notes: Note[] }> {
  const { options } = run;
  const { epsilon, seed } = options;
  const without = (why: 'profiles' | 'time'): { figures: Relaxed[]; notes: Note[] } => ({
    figures: qs.map(() => ({ f: null, fSquared: null, drop: null })),
    notes: [{ code: 'no-market-f', why }],
  });
  const { exact, byItem, steps } = space.plan(options);
  const isListed = exact && !byItem;
  if (!isListed && options.method === 'exact') return without('profiles');
  if (isPast(run.deadline)) return without('time');

  // A buyer's share of the items is at most q·m, and so is the share of its value that f(q) holds.
  const measurements = qs
    .flatMap(q => [q, q * q, q])
    .map((q, at): Measurement => ({ at, sensitivity: Math.min(1, q * space.itemCount) }));
  const highest = 3 * qs.indexOf(Math.max(...qs));
  const excess = (sofar: Moments): number =>
    new Intervals(space, sofar, options).excess(measurements, epsilon! * sofar.mean(highest));
  const notes: Note[] = [];
  const moments = await average(space, run, {
    task: RELAXATION,
    question: qs,
    stage: 'Solving for f(q)',
    set: isListed ? undefined : 'choosing',
    steps,
    excess: epsilon === undefined ? undefined : excess,
    mostSamples: MOST_SAMPLES,
    settle: (reason, samples) => notes.push({ code: 'sampling-stopped', reason, samples }),
  });
  // A mean over some of the listed profiles is not even an estimate.
  if (isListed && notes.length > 0) return without('time');

  const intervals = new Intervals(space, moments, options);
  const all = measurements.map((each): Figure =>
    isListed ? exactly(moments.mean(each.at)) : intervals.estimate(each),
  );
  if (!isListed) {
    const samples = moments.count;
    notes.push({ code: 'market-f-sampled', samples, seed }, ...rareEventNotes(space.cohorts, samples));
    if (moments.isDominatedByOutlier(highest)) notes.push({ code: 'heavy-tail' });
  }
  return { figures: qs.map((_, k) => ({ f: all[3 * k], fSquared: all[3 * k + 1], drop: all[3 * k + 2] })), notes };
}
