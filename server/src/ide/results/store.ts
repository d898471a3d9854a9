import type {
  GameResult,
  HardestResult,
  MarketGameResult,
  RevenueResult,
  SweepResult,
  WelfareResult,
} from '../../api/records';
import type { Overrides } from '../../market/options';
import type { Progress } from '../../workers/protocol';
import type { Overview, ParameterStatement } from './overview';

/** Names one of a document's computations. The key of a buyer's game or of a sweep ends in what it is of. */
export type ResultKey = 'prices' | 'revenue' | 'marketGame' | `game:${string}` | SweepKey | 'hardest';
export type SweepKey = `sweep:${string}`;

export interface Computation<Result = unknown> {
  /** The key of the market that it was computed for. */
  key: string;
  /** For a sweep or a search: its options, and the parameter over which it was started. */
  request?: Overrides & { ratio?: string; from?: string };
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

export const gameKey = (buyer: string): ResultKey => `game:${buyer}`;
export const sweepKey = (over: string[]): SweepKey => `sweep:${JSON.stringify(over)}`;
export const isSweepKey = (resultKey: ResultKey): resultKey is SweepKey => resultKey.startsWith('sweep:');
export const sweptNames = (resultKey: SweepKey): string[] => JSON.parse(resultKey.slice('sweep:'.length));

/** What a result depends on. Undefined if it cannot be computed for the file as it is. */
export function keyFor(resultKey: ResultKey, { keys, family }: Overview): string | undefined {
  if (resultKey === 'hardest') return family?.rest;
  if (!isSweepKey(resultKey)) return resultKey === 'prices' ? keys?.market : keys?.buyers;
  const swept = sweptNames(resultKey);
  return family && family.rest + JSON.stringify(family.values.filter(([name]) => !swept.includes(name)));
}

/** The one place that decides whether a result is fresh. A failure or a cancellation is forgotten with its market. */
export function shown<T>({ store, overview, checking }: ResultsView, resultKey: ResultKey): Shown<T> | undefined {
  const computation = store.get(resultKey) as Computation<T> | undefined;
  if (!computation) return undefined;
  const same = computation.key === keyFor(resultKey, overview);
  if (same || computation.status === 'running') return { ...computation, fresh: same && !checking };
  return computation.result === undefined ? undefined : { ...computation, status: 'done', fresh: false };
}

export const welfareOf = (view: ResultsView): Shown<WelfareResult> | undefined => shown(view, 'prices');
export const revenueOf = (view: ResultsView): Shown<RevenueResult> | undefined => shown(view, 'revenue');
export const marketGameOf = (view: ResultsView): Shown<MarketGameResult> | undefined => shown(view, 'marketGame');
export const gameOf = (view: ResultsView, buyer: string): Shown<GameResult> | undefined => shown(view, gameKey(buyer));
export const sweepOf = (view: ResultsView, resultKey: SweepKey): Shown<SweepResult> | undefined =>
  shown(view, resultKey);
export const hardestOf = (view: ResultsView): Shown<HardestResult> | undefined => shown(view, 'hardest');

/** `shown` gives whatever is left of an older run as done. This says whether it really ran to its end. */
export const isFinished = ({ store }: ResultsView, resultKey: ResultKey): boolean =>
  store.get(resultKey)?.status === 'done';

/** The parameter over which a sweep or the search is shown. */
export function homeOf({ store, overview }: ResultsView, resultKey: ResultKey): ParameterStatement | undefined {
  if (resultKey !== 'hardest' && !isSweepKey(resultKey)) return undefined;
  const name = resultKey === 'hardest' ? store.get(resultKey)?.request?.from : sweptNames(resultKey)[0];
  return overview.parameters.find(parameter => parameter.name === name) ?? overview.parameters[0];
}

export function freshResult<Result>(computation: Shown<Result> | undefined): Result | undefined {
  return computation?.fresh ? computation.result : undefined;
}
