import type { Engine } from '../api/engine';
import type { WelfareResult } from '../api/records';
import type { Computation, ResultKey } from '../ide/results/store';
import type { Market } from '../market/market';
import { Cancelled } from '../workers/protocol';
import { messageOf } from '../workers/thread';
import type { ResultCache } from './result-cache';
import { type EditorSettings, overridesForMarket, requestFor } from './settings';
import { compute, firstPricings, hasHeadline, unsearched } from './work';

/** A result follows edits if its figures came within this time. A step that takes longer is given up. */
export const QUICK_MS = 3000;
const SEARCH_LIMIT_MS = 5000;
/** Prices that took longer than this last time get a first estimate. */
const PREVIEW_MS = 250;
/** A step that an edit has overtaken may go on for this long, since stopping it costs a warm worker. */
export const GRACE_MS = 500;

/** A result to bring up to date. Prices take two steps: the headline, and then the search for the other pricings. */
export type Step = ResultKey | 'search';
export const resultKeyOf = (step: Step): ResultKey => (step === 'search' ? 'prices' : step);

export interface StepRequest {
  step: Step;
  key: string;
  market: Market;
  settings: EditorSettings;
  /** What the document holds now. */
  earlier?: Computation;
  engine: Engine;
  /** Aborted once the result is no longer wanted. It is cached all the same, if it comes. */
  wanted: AbortSignal;
  onResult(computation: Computation, isFinal: boolean): void;
}

/** Resolves with whether the time ran out. */
export async function performStep(request: StepRequest, cache: ResultCache): Promise<boolean> {
  const { step, key, market, settings, earlier, engine, wanted, onResult } = request;
  const resultKey = resultKeyOf(step);
  const start = performance.now();
  const elapsed = (): number => performance.now() - start;
  const run: Computation = { key, request: requestFor(settings), status: 'done', firstMs: earlier?.firstMs };
  const finish = (computation: Computation): void => {
    cache.keep(resultKey, computation);
    onResult(computation, true);
  };
  const onPartial = (result: unknown): void => {
    if (step === 'search' && hasHeadline(resultKey, result)) finish(unsearched(run, result));
    else if (step === 'prices' && (result as WelfareResult).pending === 'prices')
      onResult(unsearched(run, result), false);
  };
  const options = {
    ...overridesForMarket(market, settings),
    ...(step === 'prices' && { pricing: firstPricings(market), preview: (earlier?.firstMs ?? 0) > PREVIEW_MS }),
    // The other cores are left to the next edit.
    ...(step === 'search' && { threads: 1 }),
  };

  const stopper = new AbortController();
  const timers = [setTimeout(() => stopper.abort(), step === 'search' ? SEARCH_LIMIT_MS : QUICK_MS)];
  const giveGrace = (): void => void timers.push(setTimeout(() => stopper.abort(), GRACE_MS));
  wanted.addEventListener('abort', giveGrace);
  try {
    const result = await compute(engine, resultKey, market, options, { signal: stopper.signal, onPartial });
    if (step !== 'search') run.firstMs = elapsed();
    finish(step === 'prices' ? unsearched(run, result) : { ...run, result, milliseconds: elapsed() });
    return false;
  } catch (error) {
    if (!(error instanceof Cancelled)) {
      const result = step === 'search' ? earlier?.result : undefined;
      onResult({ ...run, status: 'failed', message: messageOf(error), result }, true);
    }
    return stopper.signal.aborted && !wanted.aborted;
  } finally {
    wanted.removeEventListener('abort', giveGrace);
    timers.forEach(clearTimeout);
  }
}
