import { ladderOf } from '../market/ladder';
import type { Market } from '../market/market';
import type { WithNotes } from '../market/notes';
import type { Run } from '../market/run';
import { tableOver } from '../market/valuations/tables';
import { ALLOWANCES, WorkBudget } from '../numerics/budget';
import { isPast } from '../numerics/clock';
import { type Backend, loadSessions } from '../solve/highs';
import type { Solution } from './certify';
import { relaxedValue } from './closed-form';
import { decompose } from './decomposition';
import { boundedNotes, describePoint, describeUnequal, unequalNotes } from './describe';
import { Unsettled } from './double-oracle';
import { type Progress, solveEach } from './each-q';
import type { GameRequest, GameResult } from './results';
import { type GameSolver, withSolver } from './solver';
import { checkQs, gameBuyerOf } from './subject';
import { findOrbits } from './symmetry';
import { searchUnequal } from './unequal';

function solveAt(solver: GameSolver, q: number, mustBeExact: boolean, run: Run, progress: Progress): Solution {
  const { deadline } = run;
  const { solving, bounding, exact } = ALLOWANCES.game;
  // Where bounds will not do, a time limit takes the place of the work budget.
  if (mustBeExact)
    return solver.solveEqual(q, new WorkBudget(deadline === Infinity ? exact : Infinity, deadline, progress));
  let reached = 0;
  try {
    return solver.solveEqual(q, new WorkBudget(solving, deadline, done => progress((reached = done))));
  } catch (error) {
    if (!(error instanceof Unsettled) || error.reason === 'out-of-time') throw error;
    const budget = new WorkBudget(bounding, deadline, done => progress(reached + (1 - reached) * done));
    const solution = solver.boundEqual(q, budget);
    if (solution.upper === undefined || budget.left <= 0 || !isPast(deadline)) return solution;
    throw new Unsettled('out-of-time', Math.max(error.low, solution.g), Math.min(error.high, solution.upper));
  }
}

/** The zero-sum game behind Lemma 3.1, for a buyer with one type. `backend` is there for the benchmark. */
export async function computeGame(
  market: Market,
  run: Run,
  request: GameRequest,
  backend?: Backend,
): Promise<WithNotes<GameResult>> {
  const { rungs, alpha } = ladderOf(market.items.length);
  const qs = checkQs(request.qs ?? rungs.slice(0, -1));
  const subject = gameBuyerOf(market, request.buyer);
  const { buyer, valuation } = subject;
  const open = await loadSessions(backend);

  const decomposed = decompose(tableOver(valuation, valuation.items));
  const setup = { decomposed, orbits: findOrbits(decomposed.residual), open };
  // The search for unequal q builds on the equilibria.
  const mustBeExact = run.options.method === 'exact' || request.unequal === true;
  // A fresh solver each time, so that the prices at one q do not depend on which others were asked for.
  const solutions = solveEach(qs, decomposed.scale, run, (q, progress) =>
    withSolver(setup, solver => solveAt(solver, q, mustBeExact, run, progress)),
  );
  const points = qs.map((q, index) => ({
    q,
    f: relaxedValue(valuation, market.items.length, q),
    fSquared: relaxedValue(valuation, market.items.length, q * q),
    ...describePoint(subject, solutions[index]),
  }));
  const unequal = request.unequal ? searchUnequal(setup, solutions, run) : undefined;

  const verdict = buyer.subadditive;
  const notes = unequal ? unequalNotes(unequal) : boundedNotes(qs, solutions, decomposed.scale);
  if (verdict !== 'proved') notes.unshift({ code: 'no-game-lemma', buyer: buyer.name, verdict });
  return {
    schema: 1,
    buyer: buyer.name,
    items: market.items,
    value: decomposed.scale,
    alpha: verdict === 'proved' ? alpha : null,
    points,
    unequal: unequal ? describeUnequal(subject, unequal) : null,
    notes,
  };
}
