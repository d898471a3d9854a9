// Appendix A of Dütting, Kesselheim and Lucier: the game of Lemma 3.3, in which all buyers face one adversary.

import { ladderOf } from '../../market/ladder';
import type { Market } from '../../market/market';
import type { Note, WithNotes } from '../../market/notes';
import { confidenceOf, type Run } from '../../market/run';
import { ALLOWANCES, allowanceUnder, WorkBudget } from '../../numerics/budget';
import { Failure } from '../../numerics/failure';
import { typeSpaceOf } from '../../sale/type-space';
import { loadSessions, type OpenSession } from '../../solve/highs';
import { takeTurns, Unsettled } from '../double-oracle';
import { type Progress, solveEach } from '../each-q';
import type { GameRequest, MarketGameResult } from '../results';
import { checkQs } from '../subject';
import { bracket, type Bracket } from './certify';
import { describePoint } from './describe';
import { MarketOracles } from './oracles';
import { relaxedFigures } from './relaxation';
import { RestrictedMarket } from './restricted';
import { gameTypesOf, type MarketGame, wholeBundleValue } from './types';

/** `outOfWork` tells why the bounds do not meet, if they do not. */
type Solved = Bracket & { outOfWork: boolean };

function solveAt(game: MarketGame, most: number, open: OpenSession, run: Run, progress: Progress): Solved {
  const { options, deadline } = run;
  const mustFinish = options.method === 'exact';
  // Where bounds will not do, a time limit takes the place of the work budget.
  const steps = mustFinish && deadline < Infinity ? Infinity : allowanceUnder(options, ALLOWANCES.game.market);
  const restricted = new RestrictedMarket(game, open);
  const oracles = new MarketOracles(game, restricted, most);
  try {
    const position = takeTurns(oracles, new WorkBudget(steps, deadline, progress));
    return { ...bracket(game, position, position), outOfWork: false };
  } catch (error) {
    if (!(error instanceof Unsettled)) throw error;
    const best = bracket(game, oracles.buyers, oracles.adversary);
    if (mustFinish || error.reason === 'out-of-time')
      throw new Unsettled(error.reason, best.low / most, best.high / most);
    return { ...best, outOfWork: true };
  } finally {
    restricted.dispose();
  }
}

function boundedNotes(qs: number[], solved: Solved[]): Note[] {
  return (['work', 'precision'] as const).flatMap((why): Note[] => {
    const bounds = solved.flatMap(({ meet, outOfWork, low, high }, at) =>
      !meet && outOfWork === (why === 'work') ? { q: qs[at], low, high } : [],
    );
    return bounds.length > 0 ? [{ code: 'market-game-bounded', why, bounds }] : [];
  });
}

export async function computeMarketGame(
  market: Market,
  run: Run,
  request: Omit<GameRequest, 'buyer'> = {},
): Promise<WithNotes<MarketGameResult>> {
  if (request.unequal) {
    const message =
      "A separate q for each item is searched for in one buyer's game only. Add --buyer, or leave out --unequal.";
    throw new Failure('bad-request', message);
  }
  const itemCount = market.items.length;
  const { rungs, alpha } = ladderOf(itemCount);
  const qs = checkQs(request.qs ?? rungs.slice(0, -1));
  const space = typeSpaceOf(market);
  const types = gameTypesOf(space);
  const open = await loadSessions();

  const most = wholeBundleValue(types, itemCount * Math.max(...qs)) || 1;
  const solved = solveEach(qs, most, run, (q, progress) => {
    const found = solveAt({ types, itemCount, q }, most, open, run, progress);
    return { ...found, g: found.low / most, upper: found.meet ? undefined : found.high / most };
  });
  const relaxed = await relaxedFigures(space, run, qs);

  const notes = [...boundedNotes(qs, solved), ...relaxed.notes];
  const unproved = market.buyers.find(buyer => buyer.subadditive !== 'proved');
  if (unproved && unproved.subadditive !== 'proved')
    notes.unshift({ code: 'no-market-lemma', buyer: unproved.name, verdict: unproved.subadditive });
  return {
    schema: 1,
    items: market.items,
    buyers: market.buyers.map(buyer => buyer.name),
    alpha: unproved ? null : alpha,
    points: qs.map((q, at) => ({
      q,
      ...relaxed.figures[at],
      ...describePoint(space, { types, itemCount, q }, solved[at]),
    })),
    confidence: confidenceOf(run.options),
    notes,
  };
}
