import { availableParallelism } from 'node:os';
import { defaultThreads, WARM_UP_MS, WORTH_HELP_MS } from './pool';
import type { Runner } from './runner';

const REVIEW_MS = 100;

/**
 * Shares many separate jobs among worker processes, one job to a process at a time, so that one that crashes costs no
 * other. It starts with one runner, and adds others only when the work looks long enough to pay for starting them.
 */
export class Team<Job> {
  private readonly free: Runner<Job>[];
  private readonly added: Runner<Job>[] = [];
  private readonly waiting: ((runner: Runner<Job>) => void)[] = [];
  /** When the first job ended. That one also waits for its process to start, and so tells nothing of the pace. */
  private began = Infinity;
  private readonly timer = setInterval(() => this.review(), REVIEW_MS).unref();
  private finished = 0;

  constructor(
    first: Runner<Job>,
    private readonly newRunner: () => Runner<Job>,
    private readonly threads = defaultThreads(),
  ) {
    this.free = [first];
  }

  /** Calls `work` when a runner is free. A job gets several threads only when there are too few jobs to fill them. */
  async use<Result>(work: (runner: Runner<Job>, threads: number) => Promise<Result>): Promise<Result> {
    const runner = await (this.free.shift() ?? new Promise<Runner<Job>>(admit => this.waiting.push(admit)));
    const jobs = 1 + this.added.length - this.free.length + this.waiting.length;
    try {
      return await work(runner, Math.max(1, Math.floor(this.threads / jobs)));
    } finally {
      if (this.finished++ === 0) this.began = performance.now();
      this.release(runner);
    }
  }

  /** Closes the runners that it added. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all(this.added.map(runner => runner.close()));
  }

  private release(runner: Runner<Job>): void {
    const admit = this.waiting.shift();
    if (admit) admit(runner);
    else this.free.push(runner);
  }

  private review(): void {
    const elapsed = performance.now() - this.began;
    const remaining = (elapsed * this.waiting.length) / this.finished;
    // A search asks for a few points at a time, so only the time that it has taken shows that it is long.
    if (elapsed < 2 * WARM_UP_MS || Math.max(elapsed / 2, remaining) < WORTH_HELP_MS) return;
    const most = Math.min(this.threads, availableParallelism());
    while (this.waiting.length > 0 && this.added.length < most - 1) {
      this.added.push(this.newRunner());
      this.release(this.added.at(-1)!);
    }
  }
}
