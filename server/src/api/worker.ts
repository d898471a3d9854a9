import { workerData } from 'node:worker_threads';
import { loadSolver } from '../solve/glpk';
import { bundlePath } from '../workers/bundles';
import { createPool, servePool } from '../workers/pool';
import { serveJobs } from '../workers/port';
import { JOB_THREAD } from '../workers/protocol';
import type { CheckJob, Job } from './engine';
import { perform } from './perform';

async function serveTasks(): Promise<void> {
  const parts = [
    import('../welfare'),
    import('../revenue'),
    import('../game/market/relaxation'),
    import('../solve/integer'),
    loadSolver(),
  ] as const;
  const [welfare, revenue, { RELAXATION }, { loadSolversFor }] = await Promise.all(parts);
  servePool([...welfare.WELFARE_TASKS, ...revenue.REVENUE_TASKS, RELAXATION], loadSolversFor);
}

if (workerData === JOB_THREAD) {
  // Loads while the first job is on its way. A job that needs the solver meets any failure itself.
  loadSolver().catch(() => undefined);
  const pool = createPool(bundlePath('worker'));
  serveJobs(async (job: Job | CheckJob, context) =>
    job.command === 'check'
      ? (await import('./examine')).examine(job.source, job.folder, job.options)
      : perform(job, { ...context, parallelMap: pool(job.options.threads) }),
  );
} else void serveTasks();
