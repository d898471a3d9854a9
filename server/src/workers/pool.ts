import { availableParallelism } from 'node:os';
import { parentPort, type Worker } from 'node:worker_threads';
import type { Market } from '../market/market';
import type { ParallelMap, Task } from '../market/run';
import { startThread } from './thread';

/** `threads` counts the calling thread, which works too. */
export type Pool = (threads?: number) => ParallelMap;

/** A piece of work is announced once, under a ticket, and its inputs then follow one by one. */
type Request = { ticket: number } & (
  | { task: string; question: unknown; /** Sent only when it changes. */ market?: Market }
  | { index: number; input: unknown }
);

/** Without `index` when the helper has prepared the work, and without `output` when the task threw. */
interface Reply {
  ticket: number;
  index?: number;
  output?: unknown;
}

interface Helper {
  thread: Worker;
  market?: Market;
  /** The tickets of the last work that it was told of, and of the last that it has prepared. */
  announced?: number;
  prepared?: number;
  /** The inputs of the present work that it has yet to answer. */
  owed: Set<number>;
}

/** A new thread must compile everything again, which keeps another core busy, so short work stays on this one. */
export const WORTH_HELP_MS = 1200;
/** Speed is measured over this window only, since it is far lower before the code is compiled. */
const PACE_MS = 150;
export const WARM_UP_MS = 300;
/** Enough to keep a helper busy while this thread is in the middle of a batch. */
const QUEUE = 3;
/** Outputs are delivered in order and held until then, so no thread may run far ahead. */
const MOST_AHEAD = 256;

export const defaultThreads = (): number => Math.min(8, availableParallelism());

/** Helpers start when first needed, keep their caches from job to job, and end with their process. */
export function createPool(workerFile: string): Pool {
  const helpers = new Set<Helper>();
  /** Counts lost helpers too, so that one that cannot start is not tried for ever. */
  let started = 0;
  let ticket = 0;
  /** Of the present work. Undefined stands for an input that a helper failed on, which is then done here. */
  let outputs = new Map<number, unknown>();
  let wake = (): void => undefined;

  function start(): void {
    const helper: Helper = { thread: startThread(workerFile, 'pool'), owed: new Set() };
    helpers.add(helper);
    started++;
    helper.thread
      .on('message', (reply: Reply) => {
        if (reply.index === undefined) helper.prepared = reply.ticket;
        else if (reply.ticket === ticket && helper.owed.delete(reply.index)) outputs.set(reply.index, reply.output);
        wake();
      })
      .on('error', () => undefined)
      .on('exit', () => {
        helpers.delete(helper);
        for (const index of helper.owed) outputs.set(index, undefined);
        wake();
      })
      .unref();
  }

  return (threads = defaultThreads()) =>
    async ({ task, market, question, count, inputAt, meanwhile, collect }) => {
      const perform = task.prepare(market, question);
      const send = ({ thread }: Helper, request: Request): void => thread.postMessage(request);
      ticket++;
      outputs = new Map();
      for (const helper of helpers) helper.owed.clear();
      let next = 0;
      const announce = (helper: Helper): void => {
        send(helper, { ticket, task: task.name, question, market: helper.market === market ? undefined : market });
        Object.assign(helper, { announced: ticket, market });
      };
      const handOver = (helper: Helper): void => {
        helper.owed.add(next);
        send(helper, { ticket, index: next, input: inputAt(next++) });
      };
      if (meanwhile) {
        while (started < Math.min(count, threads - 1)) start();
        for (const helper of [...helpers].slice(0, Math.min(count, threads - 1))) {
          announce(helper);
          handOver(helper);
        }
        meanwhile();
      }
      const began = performance.now();
      let lap = { time: began, done: 0 };
      for (let collected = 0; collected < count;) {
        const limit = Math.min(count, collected + MOST_AHEAD);
        const team = [...helpers].slice(0, threads - 1);
        for (const helper of team) {
          if (helper.announced !== ticket && next < limit - 1) announce(helper);
          // Near the end a queue would leave this thread idle.
          const room = (): boolean => helper.owed.size < Math.min(QUEUE, (count - next) / (team.length + 1));
          while (helper.prepared === ticket && next < limit - 1 && room()) handOver(helper);
        }
        if (next < limit) outputs.set(next, perform(inputAt(next++)));
        else if (!outputs.has(collected)) await new Promise<void>(resolve => (wake = resolve));
        for (; outputs.has(collected); outputs.delete(collected++)) {
          const output = outputs.get(collected) as ReturnType<typeof perform> | undefined;
          if (!collect(output ?? perform(inputAt(collected)), collected)) return;
        }
        const time = performance.now();
        if (started < threads - 1 && time - lap.time > PACE_MS) {
          const remaining = ((time - lap.time) * (count - next)) / (next - lap.done);
          if (time - began > WARM_UP_MS && remaining > WORTH_HELP_MS) while (started < threads - 1) start();
          lap = { time, done: next };
        }
        if (team.length > 0) await new Promise(setImmediate);
      }
    };
}

/**
 * Makes this thread a helper, which waits for `getReady` on each new market.
 * On any error the caller does the work itself, and so meets the error intact.
 */
export function servePool(tasks: Task<never, never, unknown>[], getReady?: (market: Market) => Promise<void>): void {
  const reply = (message: Reply): void => parentPort?.postMessage(message);
  let market: Market;
  let perform: ((input: never) => unknown) | undefined;
  const answer = async (request: Request): Promise<void> => {
    const { ticket } = request;
    try {
      if ('index' in request) return reply({ ticket, index: request.index, output: perform?.(request.input as never) });
      // An input may follow before this is prepared, and must not meet the last work's function.
      perform = undefined;
      if (request.market) {
        market = request.market;
        await getReady?.(market);
      }
      perform = tasks.find(task => task.name === request.task)?.prepare(market, request.question as never);
      reply({ ticket });
    } catch {
      if ('index' in request) reply({ ticket, index: request.index });
    }
  };
  let answered = Promise.resolve();
  parentPort?.on('message', (request: Request) => void (answered = answered.then(() => answer(request))));
}
