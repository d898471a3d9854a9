import { workerData } from 'node:worker_threads';
import { loadSolver } from '../solve/glpk';
import { bundlePath } from '../workers/bundles';
import { createPool, servePool } from '../workers/pool';
import { serveJobs } from '../workers/port';
import { JOB_THREAD } from '../workers/protocol';
import type { WorkerJob } from './engine';
import { type Host, perform, performAtPoint } from './perform';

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

async function answer(job: WorkerJob, host: Host): Promise<unknown> {
  if ('market' in job) return perform(job, host);
  if (job.command === 'point' && job.examined) return performAtPoint(job.of, job.examined, job.options, host);
  const { examine, readParameters } = await import('./examine');
  if (job.command === 'read') return readParameters(job.family, job.options, job.over);
  const examined = examine(job.family, job.options);
  return job.command === 'check' ? examined : performAtPoint(job.of, examined, job.options, host);
}

if (workerData === JOB_THREAD) {
  // Loads while the first job is on its way. A job that needs the solver meets any failure itself.
  loadSolver().catch(() => undefined);
  const pool = createPool(bundlePath('worker'));
  serveJobs((job: WorkerJob, context) => answer(job, { ...context, parallelMap: pool(job.options.threads) }));
} else void serveTasks();
