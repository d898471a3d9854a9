import type { GameResult, MarketGameResult, RevenueResult, WelfareResult } from '../../api/records';
import type { Progress } from '../../workers/protocol';
import type { Keys, Overview } from './overview';

/** Names one of a document's computations. The key of one buyer's game ends in its name. */
export type ResultKey = 'prices' | 'revenue' | 'marketGame' | `game:${string}`;

export interface Computation<Result = unknown> {
  /** The key of the market that it was computed for. */
  key: string;
  status: 'running' | 'done' | 'cancelled' | 'failed';
  /** Unless the status is `done`: the part that was finished first. */
  result?: Result;
  progress?: Progress;
  /** Why it failed. */
  message?: string;
  milliseconds?: number;
}

export type ResultStore = Map<ResultKey, Computation<unknown>>;

/** Everything that the words about results are made from. */
export interface ResultsView {
  uri: string;
  overview: Overview;
  store: ResultStore;
  digits: number;
  /** The text has changed since the overview was taken, so nothing is known to be fresh. */
  checking: boolean;
}

export type Shown<Result> = Computation<Result> & { fresh: boolean };

export function keyFor(resultKey: ResultKey, keys: Keys): string {
  return resultKey === 'prices' ? keys.market : keys.buyers;
}

export const gameKey = (buyer: string): ResultKey => `game:${buyer}`;

/** The one place that decides whether a result is fresh. A failure or a cancellation is forgotten with its market. */
export function shown<T>({ store, overview, checking }: ResultsView, resultKey: ResultKey): Shown<T> | undefined {
  const { keys } = overview;
  const computation = store.get(resultKey) as Computation<T> | undefined;
  if (!computation) return undefined;
  const same = keys !== undefined && computation.key === keyFor(resultKey, keys);
  if (same || computation.status === 'running') return { ...computation, fresh: same && !checking };
  return computation.result === undefined ? undefined : { ...computation, status: 'done', fresh: false };
}

export const welfareOf = (view: ResultsView): Shown<WelfareResult> | undefined => shown(view, 'prices');
export const revenueOf = (view: ResultsView): Shown<RevenueResult> | undefined => shown(view, 'revenue');
export const marketGameOf = (view: ResultsView): Shown<MarketGameResult> | undefined => shown(view, 'marketGame');
export const gameOf = (view: ResultsView, buyer: string): Shown<GameResult> | undefined => shown(view, gameKey(buyer));

export function freshResult<Result>(computation: Shown<Result> | undefined): Result | undefined {
  return computation?.fresh ? computation.result : undefined;
}
