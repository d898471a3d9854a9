// Runs a sweep or a search on this thread, which only hands out points, and computes those in worker processes.

import { setMaxListeners } from 'node:events';
import type { Assignments } from '../market/family';
import { overridesOf } from '../market/options';
import { secondsUntil } from '../numerics/clock';
import { Failure } from '../numerics/failure';
import { type FamilyRun, type FamilyWorkers, FaultyFamily, type Outcome, OUT_OF_TIME } from '../sweep/family';
import type { PointCommand, PointOptions, Reading } from '../sweep/family';
import { Cancelled, PROGRESS_INTERVAL_MS } from '../workers/protocol';
import { LONGEST_TIMER_MS, type Runner, type Watcher } from '../workers/runner';
import type { Team } from '../workers/team';
import type { WorkerJob } from './engine';
import type { Family } from './examine';
import { type Checker, QuickChecks } from './quick-checks';

export type Compute<Result> = (workers: FamilyWorkers, run: FamilyRun<Result>) => Promise<Result>;

export type FamilyWatcher<Result> = Watcher<Result> & { checker?: Checker };

const PARTIAL_INTERVAL_MS = 200;

/** Passes on the first call at once, and after that the latest of each interval. */
function throttled<Value>(hear: (value: Value) => void, milliseconds: number, signal: AbortSignal): typeof hear {
  let held: { value: Value } | undefined;
  let timer: NodeJS.Timeout | undefined;
  signal.addEventListener('abort', () => clearTimeout(timer));
  const flush = (): void => {
    const latest = held;
    held = undefined;
    timer = latest && setTimeout(flush, milliseconds);
    if (latest) hear(latest.value);
  };
  return value => {
    held = { value };
    if (!timer && !signal.aborted) flush();
  };
}

function workersOf(
  family: Family,
  shared: FamilyRun<unknown>['options'],
  team: Team<WorkerJob>,
  signal: AbortSignal,
  here: QuickChecks,
): FamilyWorkers {
  const hasLimit = shared.timeLimit !== undefined;
  const source = { name: family.name, text: family.text };

  async function runUntil<Result>(runner: Runner<WorkerJob>, job: WorkerJob, deadline: number): Promise<Result> {
    const { timeLimit } = job.options;
    const wait = 1000 * secondsUntil(deadline);
    if (wait <= 0) throw OUT_OF_TIME;
    if (wait > LONGEST_TIMER_MS || signal.aborted) return runner.run(job, { signal }, timeLimit);
    const stopper = new AbortController();
    const stop = (): void => stopper.abort();
    const timer = setTimeout(stop, wait);
    signal.addEventListener('abort', stop);
    try {
      return await runner.run(job, { signal: stopper.signal }, timeLimit);
    } catch (error) {
      throw error instanceof Cancelled && stopper.signal.aborted && !signal.aborted ? OUT_OF_TIME : error;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
    }
  }

  async function compute<Result>(
    command: PointCommand,
    set: Assignments,
    optionsNow: () => PointOptions<PointCommand>,
    deadline = Infinity,
  ): Promise<Outcome<Result>> {
    let outcome: Outcome<Result>;
    try {
      outcome = await team.use((runner, threads) => {
        const options = { ...optionsNow(), set, threads };
        const examined = signal.aborted ? undefined : here.examine(family, options);
        return runUntil(runner, { command: 'point', of: command, family, options, examined }, deadline);
      });
    } catch (error) {
      // A wrong call, such as an unknown pricing, is wrong at every point.
      if (!(error instanceof Failure) || error.kind === 'bad-request') throw error;
      // A point's own time limit is only what was left of the user's, and so is not quoted.
      return { problems: [], failure: error.kind === 'out-of-time' && hasLimit ? OUT_OF_TIME : error };
    }
    const refused = outcome.problems.filter(problem => problem.inCall);
    if (refused.length > 0) throw new FaultyFamily(source, refused);
    return outcome;
  }

  const read = (set: Assignments, over: string[] = []): Promise<Reading> =>
    team.use(async runner => {
      const options = { ...overridesOf(shared), set };
      return here.read(family, options, over) ?? runner.run({ command: 'read', family, options, over }, { signal });
    });
  return { source, read, compute };
}

/** Whatever ends it, no point is left running and the watcher hears no more. */
export async function runFamily<Result>(
  compute: Compute<Result>,
  family: Family,
  options: FamilyRun<Result>['options'],
  team: Team<WorkerJob>,
  signals: (AbortSignal | undefined)[],
  { onProgress, onPartial, checker }: FamilyWatcher<Result>,
): Promise<Result> {
  const stopper = new AbortController();
  const { signal } = stopper;
  const stop = (): void => stopper.abort();
  setMaxListeners(0, signal);
  for (const outer of signals) {
    if (outer?.aborted) stop();
    outer?.addEventListener('abort', stop);
  }
  const progress = throttled(onProgress ?? ((): void => undefined), PROGRESS_INTERVAL_MS, signal);
  try {
    return await compute(workersOf(family, options, team, signal, new QuickChecks(checker)), {
      options,
      progress: (stage, done) => progress({ stage, done }),
      onPartial: throttled((result: () => Result) => onPartial?.(result()), PARTIAL_INTERVAL_MS, signal),
    });
  } finally {
    stop();
    for (const outer of signals) outer?.removeEventListener('abort', stop);
    await team.close();
  }
}
