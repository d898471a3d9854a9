// What each result of one market is, as a job for the engine.

import type { Engine, OptionsOf, Preview } from '../api/engine';
import type { WelfareResult } from '../api/records';
import { type Computation, nameIn, type ResultKey } from '../ide/results/store';
import type { Market } from '../market/market';
import type { Watcher } from '../workers/runner';

export function titleOf(resultKey: ResultKey): string {
  if (resultKey === 'prices' || resultKey === 'revenue') return `Computing ${resultKey}`;
  if (resultKey === 'marketGame') return "Solving the market's game";
  return nameIn(resultKey, 'block') === undefined ? 'Solving the game' : 'Evaluating prices';
}

export function compute(
  engine: Engine,
  resultKey: ResultKey,
  market: Market,
  options: OptionsOf<'welfare'> & Preview,
  watcher: Watcher<unknown>,
): Promise<unknown> {
  if (resultKey === 'prices') return engine.run('welfare', market, options, watcher);
  if (resultKey === 'revenue' || resultKey === 'marketGame') return engine.run(resultKey, market, options, watcher);
  const block = market.prices.find(({ name }) => name === nameIn(resultKey, 'block'));
  if (block) return engine.evaluate(market, { ...options, ...block }, watcher);
  return engine.run('game', market, { ...options, buyer: nameIn(resultKey, 'game') ?? '' }, watcher);
}

/** The pricings that need no search: the headline's, and the file's own. */
export const firstPricings = ({ prices }: Market): string[] => ['log-log', ...prices.map(({ name }) => name)];

/** Whether a partial result has the final log-log prices and optimum, and lacks only other pricings. */
export function hasHeadline(resultKey: ResultKey, partial: unknown): boolean {
  return resultKey === 'prices' && !(partial as WelfareResult).pending;
}

/** A run of prices as far as it has come, to stand by itself. */
export function unsearched(run: Computation, result: unknown): Computation {
  return { key: run.key, request: run.request, firstMs: run.firstMs, status: 'done', unsearched: true, result };
}
