// The npm package. docs/library.md is its manual.
import { dirname, resolve } from 'node:path';
import type { GameResult, MarketGameResult } from '../game/results';
import { decodeText } from '../import/decode';
import { InputError } from '../import/input-error';
import { diagnosticsOf } from '../language/diagnostic';
import type { Assignments } from '../market/family';
import type { Overrides } from '../market/options';
import { counted } from '../numerics/counted';
import { Failure } from '../numerics/failure';
import type { RevenueResult } from '../revenue/results';
import type { HardestRequest, HardestResult, SweepRequest, SweepResult } from '../sweep/results';
import type { PricesResult, WelfareResult } from '../welfare/results';
import { Cancelled, type Progress } from '../workers/protocol';
import { type CallName, checkOptions } from './check-options';
import type { Watcher } from '../workers/runner';
import { Engine, type Family, FaultyFamily, gameCommand, type OptionsOf } from './engine';
import { checkRecord, type CheckResult, type Diagnostic, isWrongCall } from './findings';

export { Failure } from '../numerics/failure';
export type { ClassWitness } from '../market/market';
export type { Figure } from '../numerics/figure';
export type { Progress } from '../workers/protocol';
export type { CheckResult, Diagnostic } from './findings';
export type {
  BenchmarkResult,
  GameResult,
  HardestRequest,
  HardestResult,
  MarketGameResult,
  MechanismResult,
  MenuOption,
  PricesResult,
  Pricing,
  RatioName,
  RevenueResult,
  SweepAxis,
  SweepPoint,
  SweepRequest,
  SweepResult,
  WelfareResult,
} from './records';

export interface CallOptions extends Overrides {
  /** New values for constant `let` names: numbers, or texts such as `1/3` and `5%`. */
  set?: Assignments;
  /** Where the text came from. Diagnostics name it, and data files are looked for beside it. */
  file?: string;
  /** Aborting stops the call at once, and it rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** A market's text, or the bytes of its file. */
export type MarketText = string | Uint8Array;

/** The market has errors. `diagnostics` lists them, with any warnings. */
export class MarketError extends Error {
  override readonly name = 'MarketError';

  constructor(readonly diagnostics: Diagnostic[]) {
    const [{ file, line, column, message }, ...more] = diagnostics.filter(({ severity }) => severity === 'error');
    super(
      `${file}:${line}:${column}: ${message}${more.length > 0 ? ` (and ${counted(more.length, 'more error')})` : ''}`,
    );
  }
}

function decoded(text: MarketText): string {
  if (typeof text === 'string') return text.replace(/^\uFEFF/, '');
  if (!(text instanceof Uint8Array))
    throw new Failure('bad-request', 'The market must be a string, or the bytes of a file.');
  try {
    return decodeText(text).text;
  } catch (error) {
    throw error instanceof InputError
      ? new Failure('bad-request', `The market cannot be read: ${error.message}.`)
      : error;
  }
}

/** Through JSON, so that a record is the one that the command line prints. */
const asPrinted = <Record>(record: unknown): Record => JSON.parse(JSON.stringify(record));

type Options = Omit<CallOptions, 'file' | keyof Watcher<never>>;

async function answer(
  command: CallName,
  engine: Engine,
  family: Family,
  options: Options,
  watcher: Watcher<unknown>,
): Promise<unknown> {
  if (command === 'sweep') return engine.sweep(family, options, watcher);
  if (command === 'hardest') return engine.hardest(family, options as HardestRequest, watcher);
  const examined = await engine.examine(family, options, watcher.signal);
  const { market, problems } = examined;
  if (command === 'check' && !isWrongCall(examined)) return checkRecord([examined]);
  if (command === 'check' || !market) throw new FaultyFamily(family, problems);
  const job = command === 'game' ? gameCommand(options as Partial<OptionsOf<'game'>>) : command;
  return engine.run(job, market, options, watcher);
}

/** Each call has an engine of its own, which is gone by the time it settles. */
async function call<Result>(command: CallName, text: MarketText, given: CallOptions): Promise<Result> {
  checkOptions(command, given);
  const { file, signal, onProgress, ...options } = given;
  const family = { name: file ?? '<stdin>', text: decoded(text), access: { directory: resolve(dirname(file ?? '.')) } };
  signal?.throwIfAborted();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort(signal?.reason);
  const report = (progress: Progress): void => {
    try {
      onProgress?.(progress);
    } catch (error) {
      stopper.abort(error);
    }
  };
  const engine = new Engine();
  signal?.addEventListener('abort', stop);
  try {
    return asPrinted(await answer(command, engine, family, options, { signal: stopper.signal, onProgress: report }));
  } catch (error) {
    if (error instanceof Cancelled) throw stopper.signal.reason;
    if (!(error instanceof FaultyFamily)) throw error;
    throw isWrongCall(error)
      ? new Failure(error.kind, error.message)
      : new MarketError(asPrinted(diagnosticsOf(family, error.problems)));
  } finally {
    signal?.removeEventListener('abort', stop);
    await engine.close();
  }
}

/** The market's diagnostics and what is known of its buyers. It resolves for a faulty market too, with `ok` false. */
export function check(text: MarketText, options: CallOptions = {}): Promise<CheckResult> {
  return call('check', text, options);
}

/** The log-log prices and their certificate. */
export function prices(text: MarketText, options: CallOptions = {}): Promise<PricesResult> {
  return call('prices', text, options);
}

/** Pricings compared by guarantee, welfare and revenue. */
export function welfare(text: MarketText, options: CallOptions & OptionsOf<'welfare'> = {}): Promise<WelfareResult> {
  return call('welfare', text, options);
}

/** Simple mechanisms compared with standard auctions and the optimal revenue. */
export function revenue(text: MarketText, options: CallOptions = {}): Promise<RevenueResult> {
  return call('revenue', text, options);
}

/** `welfare`, and `revenue` if asked, at each value of one or two parameters. */
export function sweep(text: MarketText, options: CallOptions & SweepRequest = {}): Promise<SweepResult> {
  return call('sweep', text, options);
}

/** The parameters' values at which a ratio is the lowest that a search finds. */
export function hardest(text: MarketText, options: CallOptions & HardestRequest): Promise<HardestResult> {
  return call('hardest', text, options ?? {});
}

/** With no buyer, the zero-sum game of the whole market. */
export function game(
  text: MarketText,
  options?: CallOptions & OptionsOf<'marketGame'> & { buyer?: undefined },
): Promise<MarketGameResult>;
/** The zero-sum game of a buyer with one type. */
export function game(text: MarketText, options: CallOptions & OptionsOf<'game'>): Promise<GameResult>;
export function game(text: MarketText, options?: CallOptions): Promise<GameResult | MarketGameResult> {
  return call('game', text, options ?? {});
}
