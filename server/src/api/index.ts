// The npm package. docs/library.md is its manual.
import { dirname, resolve } from 'node:path';
import type { GameResult, MarketGameResult } from '../game/results';
import { decodeText } from '../import/decode';
import { InputError } from '../import/input-error';
import type { Overrides } from '../market/options';
import { counted } from '../numerics/counted';
import { Failure } from '../numerics/failure';
import type { RevenueResult } from '../revenue/results';
import type { PricesResult, WelfareResult } from '../welfare/results';
import { Cancelled, type Progress } from '../workers/protocol';
import { checkOptions } from './check-options';
import { type Command, Engine, gameCommand, type OptionsOf } from './engine';
import { checkRecord, type CheckResult, type Diagnostic } from './findings';

export { Failure } from '../numerics/failure';
export type { ClassWitness } from '../market/market';
export type { Figure } from '../numerics/figure';
export type { Progress } from '../workers/protocol';
export type { CheckResult, Diagnostic } from './findings';
export type {
  BenchmarkResult,
  GameResult,
  MarketGameResult,
  MechanismResult,
  MenuOption,
  PricesResult,
  Pricing,
  RevenueResult,
  WelfareResult,
} from './records';

export interface CallOptions extends Overrides {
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

/** Each call has an engine of its own, which is gone by the time it settles. */
async function call<Result>(command: Command | 'check', text: MarketText, given: CallOptions): Promise<Result> {
  checkOptions(command, given);
  const { file, signal, onProgress, ...options } = given;
  const source = { name: file ?? '<stdin>', text: decoded(text) };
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
    const examined = await engine.examine(
      { ...source, access: { directory: resolve(dirname(file ?? '.')) } },
      options,
      stopper.signal,
    );
    const checked: CheckResult = JSON.parse(JSON.stringify(checkRecord([examined])));
    if (command === 'check') return checked as Result;
    if (!examined.market) throw new MarketError(checked.diagnostics);
    const job = command === 'game' ? gameCommand(options as Partial<OptionsOf<'game'>>) : command;
    const result = await engine.run(job, examined.market, options, { signal: stopper.signal, onProgress: report });
    // Through JSON, so that the record is the one that the command line prints.
    return JSON.parse(JSON.stringify(result));
  } catch (error) {
    throw error instanceof Cancelled ? stopper.signal.reason : error;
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
