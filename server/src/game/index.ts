import { Failure } from '../compute/failure';
import type { Run } from '../compute/run';
import { ladderOf } from '../model/ladder';
import type { Market } from '../model/market';
import { tableOver } from '../model/valuations/tables';
import { loadSessions, type Backend, type OpenSession } from '../solve/highs';
import { boardOf, type Board } from './board';
import type { Solution } from './certify';
import { Unsettled } from './converge';
import { describeEquilibrium, describeUnequal, unequalNotes, unsettledMessage } from './describe';
import { withMatch } from './match';
import { relaxedValue } from './relaxation';
import type { GameRequest, GameResult } from './results';
import { checkQs, subjectOf } from './subject';
import { findOrbits, type Orbits } from './symmetry';
import { searchUnequal } from './unequal';

/** For each q, when no time limit is given. With one, a solve goes on until the limit. */
const STEPS = 12e9;

function solveEach(board: Board, orbits: Orbits, qs: number[], open: OpenSession, run: Run): Solution[] {
  const outcomes = qs.map((q, index) => {
    const effort = {
      steps: run.deadline === Infinity ? STEPS : Infinity,
      deadline: run.deadline,
      progress: (done: number): void => run.progress('Solving the game', (index + done) / qs.length),
    };
    try {
      // A fresh match, so that the prices at one q do not depend on which others were asked for.
      return withMatch(board, orbits, open, match => match.solveEqual(q, effort));
    } catch (error) {
      if (error instanceof Unsettled) return error;
      throw error;
    }
  });
  const unsettled = outcomes.find(outcome => outcome instanceof Unsettled);
  if (unsettled) throw new Failure(unsettled.kind, unsettledMessage(unsettled.reason, qs, outcomes, board.scale));
  return outcomes as Solution[];
}

/** The zero-sum game behind Lemma 3.1, for a buyer with one type. `backend` is there for the benchmark. */
export async function computeGame(
  market: Market,
  run: Run,
  request: GameRequest,
  backend?: Backend,
): Promise<GameResult> {
  const { rungs, alpha } = ladderOf(market.items.length);
  const qs = checkQs(request.qs ?? rungs.slice(0, -1));
  const subject = subjectOf(market, request.buyer);
  const { buyer, valuation } = subject;
  const open = await loadSessions(backend);

  const board = boardOf(tableOver(valuation, valuation.items));
  const orbits = findOrbits(board.core);
  const solutions = solveEach(board, orbits, qs, open, run);
  const points = qs.map((q, index) => ({
    q,
    f: relaxedValue(valuation, market.items.length, q),
    fSquared: relaxedValue(valuation, market.items.length, q * q),
    ...describeEquilibrium(subject, solutions[index]),
  }));
  const unequal = request.unequal ? searchUnequal(board, orbits, solutions, open, run) : undefined;

  const isProved = buyer.subadditive === 'proved';
  const notes = unequal ? unequalNotes(unequal) : [];
  if (!isProved) {
    const verdict = buyer.subadditive === 'refuted' ? 'has complements' : 'is not proved subadditive';
    notes.unshift(`${buyer.name} ${verdict}, so g(q) may fall short of f(q) − f(q²) and of v(U)/α.`);
  }
  return {
    schema: 1,
    buyer: buyer.name,
    items: market.items,
    value: board.scale,
    alpha: isProved ? alpha : null,
    points,
    unequal: unequal ? describeUnequal(subject, unequal) : null,
    notes,
  };
}
