import type { GameResult, MarketGameResult } from '../game/results';
import type { Market } from '../market/market';
import type { Overrides } from '../market/options';
import type { RevenueResult } from '../revenue/results';
import type { PricesResult, WelfareResult } from '../welfare/results';
import { bundlePath } from '../workers/bundles';
import { Runner, type Watcher } from '../workers/runner';
import type { Examined } from './examine';
import type { SourceFile } from './findings';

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

/** One computation, as plain data that can cross to a worker. */
export type Job = { [C in Command]: { command: C; market: Market; options: OptionsOf<C> } }[Command];
export type CheckJob = { command: 'check'; source: SourceFile; folder: string; options: Overrides };

/**
 * The one way to the computations. Each runs in a worker process, which is kept for the next because it caches what
 * it has solved. A call rejects with a `Failure` or with `Cancelled`. An engine must be closed.
 */
export class Engine {
  private readonly runner = new Runner<Job | CheckJob>(bundlePath('worker'));

  /** Starts a worker ahead of need, so that it loads while the caller does something else. */
  warm(): void {
    this.runner.warm();
  }

  /** `welfare` gives partial results, with the log-log prices and the file's own, until its searches start. */
  run<C extends Command>(
    command: C,
    market: Market,
    options: OptionsOf<C>,
    watcher?: Watcher<ResultOf<C>>,
  ): Promise<ResultOf<C>> {
    return this.runner.run({ command, market, options } as Job, watcher, options.timeLimit);
  }

  /** `examine`, for a caller whose own thread must stay free. */
  examine(source: SourceFile, folder: string, options: Overrides, signal?: AbortSignal): Promise<Examined> {
    return this.runner.run({ command: 'check', source, folder, options }, { signal });
  }

  close(): Promise<void> {
    return this.runner.close();
  }
}
