import type { Engine } from '../api/engine';
import type { GameResult, SweepResult, WelfareResult } from '../api/records';
import type { Market } from '../market/market';
import type { Overrides } from '../market/options';
import { deadlineIn, secondsUntil } from '../numerics/clock';
import { Failure } from '../numerics/failure';
import { tidy } from '../numerics/figure';
import { cheapGameBuyers, hasCheapMarketGame, type ReportData, reportData } from './data';
import { stillToCome } from './sentences';

/**
 * Computes each part of a report as a job of its own, so that one that fails or runs out of time or memory costs only a
 * note. Fails when there is neither welfare nor revenue to show. The time limit is for the whole report.
 */
export async function gatherReport(
  market: Market,
  overrides: Overrides,
  run: Engine['run'],
  sweep?: (overrides: Overrides) => Promise<SweepResult>,
): Promise<ReportData> {
  const deadline = deadlineIn(overrides.timeLimit ?? Infinity);
  const notes: string[] = [];
  const failures: Failure[] = [];

  /** Each part may take a share of the time that is left. */
  const within = (share: number): Overrides =>
    deadline === Infinity
      ? overrides
      : { ...overrides, timeLimit: Math.max(0.1, tidy(share * secondsUntil(deadline), 2)) };
  const attempt = async <Result>(work: Promise<Result>, lost: () => string): Promise<Result | undefined> => {
    try {
      return await work;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      failures.push(error);
      notes.push(`${lost()} ${error.message}`);
      return undefined;
    }
  };

  let partial: WelfareResult | undefined;
  const welfare =
    (await attempt(run('welfare', market, within(0.5), { onPartial: result => (partial = result) }), () =>
      partial ? `${partial.pending ? stillToCome(partial) : 'Some pricings'} are missing.` : 'Welfare is missing.',
    )) ?? partial;
  const revenue = await attempt(run('revenue', market, within(0.9)), () => 'Revenue is missing.');
  if (!welfare && !revenue) throw failures[0];

  const games: GameResult[] = [];
  for (const buyer of cheapGameBuyers(market)) {
    const game = await attempt(run('game', market, { ...within(1), buyer }), () => `The game of ${buyer} is missing.`);
    if (game) games.push(game);
  }
  const marketGame = hasCheapMarketGame(market)
    ? await attempt(run('marketGame', market, within(1)), () => "The market's game is missing.")
    : undefined;
  const swept = sweep && (await attempt(sweep(within(1)), () => 'The sweep is missing.'));
  return reportData(market, { welfare, revenue, games, marketGame, sweeps: swept && [swept], notes });
}
