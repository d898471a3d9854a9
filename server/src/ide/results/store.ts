import type { GameResult, HardestResult, MarketGameResult, RevenueResult, SweepResult } from '../../api/records';
import { memoise } from '../../numerics/memo';
import type { Earlier } from '../../present/editor/titles';
import type { Overrides } from '../../market/options';
import type { Progress } from '../../workers/protocol';
import type { Overview, ParameterStatement } from './overview';

/** Names one of a document's computations. The key of a block, a buyer's game or a sweep ends in what it is of. */
export type ResultKey = 'prices' | 'revenue' | 'marketGame' | `${'block' | 'game'}:${string}` | SweepKey | 'hardest';
export type SweepKey = `sweep:${string}`;

export interface Computation<Result = unknown> {
  /** The key of the market that it was computed for. */
  key: string;
  /** The options that bear on its result; for a search, also the parameter over which it was started. */
  request: Overrides & { ratio?: string; from?: string };
  status: 'running' | 'done' | 'cancelled' | 'failed';
  /** Unless the status is `done`: the part that was finished first. */
  result?: Result;
  /** The prices are final, but the searches for the other pricings have not been made. */
  unsearched?: boolean;
  progress?: Progress;
  /** Why it failed. */
  message?: string;
  /** Until its first final figures, or its failure; and until its end. */
  firstMs?: number;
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
  /** The results that are being brought up to date after an edit. */
  updating: ReadonlySet<ResultKey>;
  /** The figures from before the latest edit. */
  earlier?: Earlier;
}

export type Shown<Result> = Computation<Result> & { fresh: boolean };

export const blockKey = (name: string): ResultKey => `block:${name}`;
export const gameKey = (buyer: string): ResultKey => `game:${buyer}`;
export const sweepKey = (over: string[]): SweepKey => `sweep:${JSON.stringify(over)}`;
export const isSweepKey = (resultKey: ResultKey): resultKey is SweepKey => resultKey.startsWith('sweep:');
export const sweptNames = (resultKey: SweepKey): string[] => JSON.parse(resultKey.slice('sweep:'.length));

/** The name of the buyer or the block that a key is of, if it is of that kind. */
export function nameIn(resultKey: ResultKey, kind: 'block' | 'game'): string | undefined {
  return resultKey.startsWith(`${kind}:`) ? resultKey.slice(kind.length + 1) : undefined;
}

export const isFamilyKey = (resultKey: ResultKey): boolean => resultKey === 'hardest' || isSweepKey(resultKey);

/** Each block's prices, by its name. */
export const blocksOf = memoise(
  ({ prices }: Overview) => new Map(prices.flatMap(({ name, prices }) => (prices ? [[name, prices]] : []))),
);

/** What a result depends on. Undefined if it cannot be computed for the file as it is. */
export function keyFor(resultKey: ResultKey, overview: Overview): string | undefined {
  const { keys, family } = overview;
  if (resultKey === 'hardest') return family?.rest;
  if (isSweepKey(resultKey)) {
    const swept = sweptNames(resultKey);
    return family && family.rest + JSON.stringify(family.values.filter(([name]) => !swept.includes(name)));
  }
  // A block called robust takes the place of the computed prices of that name.
  if (resultKey === 'prices') return keys && keys.buyers + (blocksOf(overview).has('robust') ? ' robust' : '');
  const block = nameIn(resultKey, 'block');
  if (block === undefined) return keys?.buyers;
  const prices = blocksOf(overview).get(block);
  return keys && prices && `${keys.buyers} ${prices.join()}`;
}

/** The one place that decides whether a result is fresh. A failure or a cancellation is forgotten with its market. */
export function shown<T>({ store, overview, checking }: ResultsView, resultKey: ResultKey): Shown<T> | undefined {
  const computation = store.get(resultKey) as Computation<T> | undefined;
  if (!computation) return undefined;
  const same = computation.key === keyFor(resultKey, overview);
  if (same || computation.status === 'running') return { ...computation, fresh: same && !checking };
  return computation.result === undefined ? undefined : { ...computation, status: 'done', fresh: false };
}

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
  if (!isFamilyKey(resultKey)) return undefined;
  const name = isSweepKey(resultKey) ? sweptNames(resultKey)[0] : store.get(resultKey)?.request.from;
  return overview.parameters.find(parameter => parameter.name === name) ?? overview.parameters[0];
}

export function freshResult<Result>(computation: Shown<Result> | undefined): Result | undefined {
  return computation?.fresh ? computation.result : undefined;
}
