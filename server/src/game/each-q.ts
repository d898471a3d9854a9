import { boundsText } from '../market/notes';
import type { Run } from '../market/run';
import type { WorkBudget } from '../numerics/budget';
import { Failure } from '../numerics/failure';
import { tidy } from '../numerics/figure';
import type { Solution } from './certify';
import { Unsettled } from './double-oracle';

export type Progress = WorkBudget['progress'];

type Value = Pick<Solution, 'g' | 'upper'>;

/** All that is known when some q did not converge. */
function unsettledMessage({ reason }: Unsettled, qs: number[], outcomes: (Value | Unsettled)[], scale: number): string {
  const findings = outcomes.flatMap((outcome, index) => {
    const [low, high] = outcome instanceof Unsettled ? [outcome.low, outcome.high] : [outcome.g, outcome.upper];
    if (high === undefined) return [`g(${qs[index]}) = ${tidy(low * scale, 6)}`];
    return high < 1 ? [boundsText({ q: qs[index], low: low * scale, high: high * scale })] : [];
  });
  const known = findings.length > 0 ? ` So far: ${findings.join('; ')}.` : '';
  return reason === 'out-of-time'
    ? `The time limit passed before the game was solved.${known} Allow more time, or ask for fewer q.`
    : `This game's strategies mix too many bundles to be found quickly.${known} ` +
        'Set a time limit to go on for that long. For close bounds on g instead, leave out --method exact and --unequal.';
}

/** Solves a game at each q, or fails with all that was found. Values are shares of `scale`, which g cannot pass. */
export function solveEach<Solved extends Value>(
  qs: number[],
  scale: number,
  run: Run,
  solve: (q: number, progress: Progress) => Solved,
): Solved[] {
  const outcomes = qs.map((q, index) => {
    try {
      return solve(q, done => run.progress('Solving the game', (index + done) / qs.length));
    } catch (error) {
      if (error instanceof Unsettled) return error;
      throw error;
    }
  });
  const unsettled = outcomes.find(outcome => outcome instanceof Unsettled);
  if (unsettled) throw new Failure(unsettled.kind, unsettledMessage(unsettled, qs, outcomes, scale));
  return outcomes as Solved[];
}
