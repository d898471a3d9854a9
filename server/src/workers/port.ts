import { deserialize, serialize } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import type { Run } from '../market/run';
import { Failure } from '../numerics/failure';
import { type Order, PROGRESS_INTERVAL_MS, type Reply } from './protocol';
import { messageOf } from './thread';

/** The worker's side of its channel to a `WorkerProcess`. */
export const port = {
  send(message: unknown): void {
    parentPort?.postMessage(serialize(message));
  },
  listen<Message>(hear: (message: Message) => void): void {
    parentPort?.on('message', (bytes: Uint8Array) => hear(deserialize(bytes) as Message));
  },
};

export interface JobContext extends Pick<Run, 'deadline' | 'progress'> {
  onPartial?(result: unknown): void;
}

/** Makes this thread serve the jobs of a `Runner`. */
export function serveJobs<Job>(perform: (job: Job, context: JobContext) => Promise<unknown>): void {
  const send = (reply: Reply): void => port.send(reply);
  port.listen(async ({ job, deadline, wantsPartial }: Order<Job>) => {
    let last = 0;
    const progress: Run['progress'] = (stage, done) => {
      if (Date.now() - last < PROGRESS_INTERVAL_MS) return;
      last = Date.now();
      send({ type: 'progress', progress: { stage, done } });
    };
    const onPartial = wantsPartial ? (result: unknown): void => send({ type: 'partial', result }) : undefined;
    try {
      send({ type: 'done', result: await perform(job, { deadline, progress, onPartial }) });
    } catch (error) {
      if (error instanceof Failure) send({ type: 'failed', kind: error.kind, message: error.message });
      else send({ type: 'crashed', message: messageOf(error) });
    }
  });
}
