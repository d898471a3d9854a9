import type { GameResult, MarketGameResult } from '../game/results';
import type { Market, NamedPrices } from '../market/market';
import type { Overrides } from '../market/options';
import type { RevenueResult } from '../revenue/results';
import type { PointCommand } from '../sweep/family';
import type { HardestRequest, HardestResult, SweepRequest, SweepResult } from '../sweep/results';
import type { EvaluationResult, PricesResult, WelfareResult } from '../welfare/results';
import { bundlePath } from '../workers/bundles';
import { Runner, type Watcher } from '../workers/runner';
import { Team } from '../workers/team';
import type { Examined, Family, ReadOptions } from './examine';
import { type Compute, type FamilyWatcher, runFamily } from './family-run';

export { FaultyFamily } from '../sweep/family';
export type { Family };

/** Each computation: its own options, as on the command line, and the record that it gives. */
export interface Commands {
  prices: { options: unknown; result: PricesResult };
  /** A name may be a list with commas. By default, every pricing that the market has. */
  welfare: { options: { pricing?: string | string[] }; result: WelfareResult };
  revenue: { options: unknown; result: RevenueResult };
  game: { options: { buyer: string; q?: number | number[]; unequal?: boolean }; result: GameResult };
  /** `game` with no buyer. */
  marketGame: { options: { q?: number | number[] }; result: MarketGameResult };
}

export type Command = keyof Commands;
export type OptionsOf<C extends Command> = Overrides & Commands[C]['options'];
export type ResultOf<C extends Command> = Commands[C]['result'];

/** Users know both games by one name, and choose by giving a buyer or not. */
export const gameCommand = ({ buyer }: { buyer?: string }): Command => (buyer === undefined ? 'marketGame' : 'game');

/** The editor may ask `welfare` for rough figures first. */
export interface Preview {
  preview?: boolean;
}

/** One computation, as plain data that can cross to a worker. */
export type Job =
  | { [C in Command]: { command: C; market: Market; options: OptionsOf<C> & Preview } }[Command]
  | { command: 'evaluate'; market: Market; options: Overrides & NamedPrices };

/** These start from a file's text. A `point` goes on to compute something of its market, which may come ready. */
export type TextJob = { family: Family; options: ReadOptions } & (
  | { command: 'check' }
  | { command: 'read'; over: string[] }
  | { command: 'point'; of: PointCommand; examined?: Examined }
);
export type WorkerJob = Job | TextJob;

export type SweepOptions = ReadOptions & SweepRequest;
export type HardestOptions = ReadOptions & HardestRequest;

const newRunner = (): Runner<WorkerJob> => new Runner(bundlePath('worker'));

/**
 * The one way to the computations. Each runs in a worker process, which is kept for the next because it caches what
 * it has solved. A call rejects with a `Failure` or with `Cancelled`. An engine must be closed.
 */
export class Engine {
  private readonly runner = newRunner();
  /** One for each sweep or search that is running. */
  private readonly families = new Map<AbortController, Promise<unknown>>();

  /** Starts a worker ahead of need, so that it loads while the caller does something else. */
  warm(): void {
    this.runner.warm();
  }

  /** `welfare` gives partial results, with the log-log prices and the file's own, until its searches start. */
  run<C extends Command>(
    command: C,
    market: Market,
    options: OptionsOf<C> & Preview,
    watcher?: Watcher<ResultOf<C>>,
  ): Promise<ResultOf<C>> {
    return this.runner.run({ command, market, options } as Job, watcher, options.timeLimit);
  }

  /** The figures of these prices alone. They are those that `welfare` would give a `prices` block. */
  evaluate(
    market: Market,
    options: Overrides & NamedPrices,
    watcher?: Watcher<EvaluationResult>,
  ): Promise<EvaluationResult> {
    return this.runner.run({ command: 'evaluate', market, options }, watcher, options.timeLimit);
  }

  /** `examine`, for a caller whose own thread must stay free. */
  examine(family: Family, options: ReadOptions, signal?: AbortSignal): Promise<Examined> {
    return this.runner.run({ command: 'check', family, options }, { signal });
  }

  /**
   * The first partial result has the axes and no points, and later ones the points that are finished. It rejects with
   * a `FaultyFamily`, which is a `Failure`, if the file has an error at every point or `set` is wrong.
   */
  sweep(family: Family, options: SweepOptions, watcher?: FamilyWatcher<SweepResult>): Promise<SweepResult> {
    const compute: Compute<SweepResult> = async (workers, run) =>
      (await import('../sweep/sweep')).computeSweep(workers, options, run);
    return this.runFamily(compute, family, options, watcher);
  }

  /** A partial result is the lowest so far. It rejects as `sweep` does. */
  hardest(family: Family, options: HardestOptions, watcher?: Watcher<HardestResult>): Promise<HardestResult> {
    const compute: Compute<HardestResult> = async (workers, run) =>
      (await import('../sweep/hardest')).computeHardest(workers, options, run);
    return this.runFamily(compute, family, options, watcher);
  }

  async close(): Promise<void> {
    for (const stopper of this.families.keys()) stopper.abort();
    await Promise.allSettled([...this.families.values(), this.runner.close()]);
  }

  private runFamily<Result>(
    compute: Compute<Result>,
    family: Family,
    options: ReadOptions,
    watcher: FamilyWatcher<Result> = {},
  ): Promise<Result> {
    const stopper = new AbortController();
    const team = new Team(this.runner, newRunner, options.threads);
    const result = runFamily(compute, family, options, team, [stopper.signal, watcher.signal], watcher);
    this.families.set(stopper, result);
    return result.finally(() => this.families.delete(stopper));
  }
}
