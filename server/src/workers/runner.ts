import { deadlineIn, graceAfter } from '../numerics/clock';
import { Failure } from '../numerics/failure';
import { Cancelled, JOB_THREAD, type Order, type Progress, type Reply } from './protocol';
import { crashFailure, messageOf } from './thread';
import { WorkerProcess } from './worker-process';

type Thread = WorkerProcess<Reply>;

export interface Watcher<Result> {
  /** Aborting ends the job's thread, wherever it is, and the job rejects with `Cancelled`. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onPartial?(result: Result): void;
}

export interface RunnerOptions {
  heapMegabytes?: number;
  /** Seconds that a job may run past its time limit. */
  grace?(timeLimit: number): number;
}

/** The longest delay that `setTimeout` honours. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Runs each job on a thread of its own. The thread that finished last is kept for the next job, since the engine
 * caches within a thread. A job rejects with a `Failure` or with `Cancelled`, never with anything else.
 */
export class Runner<Job> {
  private idle?: Thread;
  private readonly threads = new Set<Thread>();
  /** A process outlives its thread's `end` by a moment, and `close` must wait for that too. */
  private readonly exits = new Set<Promise<void>>();

  constructor(
    private readonly workerFile: string,
    private readonly options: RunnerOptions = {},
  ) {}

  /** Starts a thread ahead of need, so that it loads while the caller does something else. */
  warm(): void {
    this.idle ??= this.start();
  }

  /** `timeLimit` is in seconds. */
  run<Result>(job: Job, watcher: Watcher<Result> = {}, timeLimit = Infinity): Promise<Result> {
    const { signal } = watcher;
    if (signal?.aborted) return Promise.reject(new Cancelled());
    const thread = this.idle ?? this.start();
    this.idle = undefined;

    return new Promise((resolve, reject) => {
      const finish = (reusable: boolean): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', onAbort);
        thread.off('message', onReply).off('end', onEnd);
        void (reusable ? this.idle : thread)?.terminate();
        if (reusable) this.idle = thread;
      };
      const fail = (error: Error, reusable = false): void => {
        finish(reusable);
        reject(error);
      };
      const onReply = (reply: Reply): void => {
        if (reply.type === 'progress') watcher.onProgress?.(reply.progress);
        else if (reply.type === 'partial') watcher.onPartial?.(reply.result as Result);
        else if (reply.type === 'crashed') fail(crashFailure(reply.message));
        // Any other failure may have left a solver broken, or a pool at work.
        else if (reply.type === 'failed') fail(new Failure(reply.kind, reply.message), reply.kind === 'bad-request');
        else {
          finish(true);
          resolve(reply.result as Result);
        }
      };
      const onAbort = (): void => fail(new Cancelled());
      const onEnd = (reason: string): void => fail(this.threads.has(thread) ? crashFailure(reason) : new Cancelled());
      const onLate = (): void =>
        fail(
          new Failure(
            'out-of-time',
            `The time limit of ${timeLimit} s passed before there was an answer. Raise the limit, or use fewer samples.`,
          ),
        );

      const hardStop = 1000 * (timeLimit + (this.options.grace ?? graceAfter)(timeLimit));
      const timer = hardStop < LONGEST_TIMER_MS ? setTimeout(onLate, hardStop) : undefined;
      signal?.addEventListener('abort', onAbort);
      thread.on('message', onReply).prependListener('end', onEnd);
      try {
        const order: Order<Job> = { job, deadline: deadlineIn(timeLimit), wantsPartial: !!watcher.onPartial };
        thread.postMessage(order);
      } catch (error) {
        onEnd(messageOf(error));
      }
    });
  }

  /** Cancels running jobs, and resolves when every process is gone. A program with an open runner does not exit. */
  async close(): Promise<void> {
    const threads = [...this.threads];
    this.threads.clear();
    this.idle = undefined;
    for (const thread of threads) void thread.terminate();
    await Promise.all(this.exits);
  }

  private start(): Thread {
    const thread: Thread = new WorkerProcess(this.workerFile, JOB_THREAD, this.options.heapMegabytes);
    const forget = (): void => {
      this.threads.delete(thread);
      if (this.idle === thread) this.idle = undefined;
      const exit: Promise<void> = thread.terminate().then(() => void this.exits.delete(exit));
      this.exits.add(exit);
    };
    this.threads.add(thread);
    return thread.on('end', forget);
  }
}
