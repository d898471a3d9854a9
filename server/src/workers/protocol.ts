import type { FailureKind } from '../numerics/failure';

export interface Progress {
  /** A short phrase, such as "Solving the ladder". */
  stage: string;
  /** From 0 to 1, within the stage. */
  done: number;
}

export const PROGRESS_INTERVAL_MS = 100;

/** What a job's worker is sent. */
export interface Order<Job> {
  job: Job;
  deadline: number;
  wantsPartial: boolean;
}

/** What it sends back: any progress and partial results, then one of the others. */
export type Reply =
  | { type: 'progress'; progress: Progress }
  | { type: 'partial' | 'done'; result: unknown }
  | { type: 'failed'; kind: FailureKind; message: string }
  | { type: 'crashed'; message: string };

/** The `workerData` of a thread that takes jobs; any other thread started from the same file serves a pool. */
export const JOB_THREAD = 'jobs';

/** The caller's own signal ended the job. */
export class Cancelled extends Error {
  constructor() {
    super('Cancelled.');
  }
}
