import type { Market } from '../market/market';
import { type Note, withWordedNotes } from '../market/notes';
import type { Overrides } from '../market/options';
import { type Run, startRun } from '../market/run';
import { refuseOverflow } from '../market/value-bounds';
import { Failure } from '../numerics/failure';
import type { Outcome, PointCommand } from '../sweep/family';
import type { HardestRequest } from '../sweep/results';
import type { JobContext } from '../workers/port';
import type { Job } from './engine';
import type { Examined } from './examine';

type Computed = { notes: Note[] };

/** A list is split at its commas, unless the whole of it is one pricing's name. */
function pricingsNamed(lists: string[], market: Market): string[] {
  return lists
    .map(list => list.normalize('NFC'))
    .flatMap(list => (market.prices.some(own => own.name === list) ? list : list.split(',').map(name => name.trim())));
}

const distinctQs = (q?: number | number[]): number[] | undefined =>
  q === undefined ? undefined : [...new Set([q].flat())];

type Listener = (result: Computed) => void;

/** Each part of the engine is set up only when a job needs it. */
async function compute({ command, market, options }: Job, run: Run, onPartial?: Listener): Promise<Computed> {
  switch (command) {
    case 'prices':
      return (await import('../welfare')).computePrices(market, run);
    case 'welfare': {
      const pricings = options.pricing === undefined ? undefined : pricingsNamed([options.pricing].flat(), market);
      return (await import('../welfare')).computeWelfare(market, run, {
        pricings,
        preview: options.preview,
        onPartial,
      });
    }
    case 'evaluate':
      return (await import('../welfare')).computeEvaluation(market, run, options);
    case 'revenue':
      return (await import('../revenue')).computeRevenue(market, run);
    case 'game':
      return (await import('../game')).computeGame(market, run, { ...options, qs: distinctQs(options.q) });
    case 'marketGame':
      return (await import('../game/market')).computeMarketGame(market, run, { ...options, qs: distinctQs(options.q) });
  }
}

export type Host = Partial<Run> & Pick<JobContext, 'onPartial'>;

/** Does a job on this thread. */
export async function perform(job: Job, host: Host = {}): Promise<unknown> {
  const { onPartial } = host;
  refuseOverflow(job.market);
  const run = startRun(job.market, job.options, host);
  return withWordedNotes(await compute(job, run, onPartial && (result => onPartial(withWordedNotes(result)))));
}

/** A market that is too large leaves the thread sound, so that is an outcome, and the thread is kept for the next point. */
export async function performAtPoint(
  command: PointCommand,
  { market, problems }: Examined,
  options: Overrides,
  host: Host,
): Promise<Outcome<unknown>> {
  if (!market) return { problems };
  try {
    if (command !== 'probe') return { problems, result: await perform({ command, market, options }, host) };
    refuseOverflow(market);
    const { probe } = await import('../sweep/probe');
    return { problems, result: await probe(market, startRun(market, options, host), options as HardestRequest) };
  } catch (error) {
    if (!(error instanceof Failure) || error.kind !== 'too-large') throw error;
    return { problems, failure: { kind: error.kind, message: error.message } };
  }
}
