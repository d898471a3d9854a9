import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Engine } from '../src/api/engine.ts';
import { Semaphore } from '../src/lsp/semaphore.ts';
import { Failure } from '../src/numerics/failure.ts';
import { Cancelled } from '../src/workers/protocol.ts';
import { Runner } from '../src/workers/runner.ts';
import { buildOnce } from './lsp/setup.js';
import { caseText, marketOf } from './support.js';

/** A worker that misbehaves as the job's kind says. */
const UNRULY = `
const { parentPort } = require('node:worker_threads');
const { deserialize, serialize, setFlagsFromString } = require('node:v8');
const send = reply => parentPort.postMessage(serialize(reply));
setFlagsFromString('--allow-natives-syntax');
/** Has V8 optimise a function in the background, in a way that allocates there. */
function optimised(name) {
  const body = Array.from({ length: 1500 }, (_, line) => 'sink(stem + "' + line + '");').join('');
  const hot = new Function('sink', 'const stem = "' + name + '"; return () => {' + body + '}')(text => (globalThis.last = text));
  new Function('f', '%PrepareFunctionForOptimization(f); f(); f(); %OptimizeFunctionOnNextCall(f, "concurrent"); f();')(hot);
  return hot;
}
parentPort.on('message', bytes => {
  const { kind } = deserialize(bytes).job;
  send({ type: 'progress', progress: { stage: kind, done: 0 } });
  if (kind === 'spin') for (;;);
  if (kind === 'hoard') for (const heap = []; ;) heap.push(new Array(1000).fill(heap.length));
  if (kind === 'throw') throw new Error('no such thing');
  if (kind === 'exit') process.exit(1);
  if (kind === 'die') process.kill(process.pid, 'SIGKILL');
  if (kind === 'optimise') for (const kept = []; ;) kept.push(optimised('a'.repeat(80) + kept.length));
  if (kind === 'babble') parentPort.postMessage(Uint8Array.of(1, 2, 3));
  send({ type: 'done', result: process.pid });
});`;

describe('the job runner', () => {
  let runner;
  afterEach(() => runner.close());

  describe('with the engine', () => {
    before(buildOnce);
    beforeEach(() => (runner = new Engine()));
    const licences = () => marketOf(caseText('licences'));

    it('gives the log-log figures first, and the rest after', async () => {
      const partials = [];
      const result = await runner.run('welfare', licences(), {}, { onPartial: part => partials.push(part) });
      assert.deepEqual(
        partials[0].pricings.map(({ name }) => name),
        ['log-log', 'reserve'],
      );
      assert.ok(result.pricings.some(({ name }) => name === 'tuned'));
      assert.ok(Math.abs(result.pricings[0].prices.north - 2.875) < 1e-9);
    });

    it('carries the kind of a failure across', async () => {
      await assert.rejects(runner.run('game', licences(), { buyer: 'nobody' }), {
        kind: 'bad-request',
        message: /nobody/,
      });
    });
  });

  describe('with a worker that misbehaves', () => {
    const job = kind => ({ kind });
    let folder;
    before(() => {
      folder = mkdtempSync(join(tmpdir(), 'pricelens-test-'));
      writeFileSync(join(folder, 'worker.cjs'), UNRULY);
    });
    beforeEach(() => (runner = new Runner(join(folder, 'worker.cjs'), { heapMegabytes: 16, grace: () => 0.05 })));
    after(() => rmSync(folder, { recursive: true }));

    it('keeps its thread between jobs, and gives concurrent jobs one each', async () => {
      const first = await runner.run(job('fine'));
      const [second, third] = await Promise.all([runner.run(job('fine')), runner.run(job('fine'))]);
      assert.equal(second, first);
      assert.notEqual(third, first);
    });

    it('cancels a job that never yields', async () => {
      const controller = new AbortController();
      await assert.rejects(
        runner.run(job('spin'), { signal: controller.signal, onProgress: () => controller.abort() }),
        Cancelled,
      );
      assert.ok(await runner.run(job('fine')));
    });

    it('lives through the cancelling of jobs that V8 is optimising @slow', async () => {
      for (let delay = 40; delay < 70; delay++) {
        const controller = new AbortController();
        const onProgress = () => setTimeout(() => controller.abort(), delay);
        await assert.rejects(
          runner.run(job('optimise'), { signal: controller.signal, onProgress }),
          // The small heap, which makes the race likely, may also run out first.
          error => error instanceof Cancelled || error instanceof Failure,
        );
      }
      assert.ok(await runner.run(job('fine')));
    });

    const ENDINGS = {
      'is done': () => runner.run(job('fine')),
      'is cancelled': () => {
        const controller = new AbortController();
        return runner.run(job('spin'), { signal: controller.signal, onProgress: () => controller.abort() });
      },
      'runs out of time': () => runner.run(job('spin'), {}, 0.05),
      crashes: () => runner.run(job('throw')),
      'is cut short by another close': () => runner.run(job('spin'), { onProgress: () => runner.close() }),
    };
    for (const [ending, run] of Object.entries(ENDINGS))
      it(`leaves no process behind when it is closed after a job that ${ending}`, async () => {
        const pid = await runner.run(job('fine'));
        await Promise.allSettled([run()]);
        await runner.close();
        // A process takes signals until its parent has collected it, so this does not depend on how fast it dies.
        assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
      });

    it('cancels what runs when it is closed', async () => {
      await assert.rejects(runner.run(job('spin'), { onProgress: () => runner.close() }), Cancelled);
    });

    for (const [kind, { timeLimit }, failure] of [
      ['spin', { timeLimit: 0.05 }, { kind: 'out-of-time', message: /0\.05 s/ }],
      ['hoard', {}, { kind: 'too-large', message: /out of memory/ }],
      ['throw', {}, { kind: 'solver', message: /no such thing/ }],
      ['die', {}, { kind: 'solver', message: /stopped unexpectedly \(its process ended/ }],
      ['babble', {}, { kind: 'solver', message: /stopped unexpectedly/ }],
      ['exit', {}, { kind: 'solver', message: /stopped unexpectedly/ }],
    ]) {
      it(`survives a job that does ${kind}`, async () => {
        await assert.rejects(runner.run(job(kind), {}, timeLimit), failure);
        assert.ok(await runner.run(job('fine')));
      });
    }
  });
});

describe('the semaphore', () => {
  it('admits work in order, and lets a cancelled one leave the queue', async () => {
    const semaphore = new Semaphore(1);
    const [kept, dropped] = [new AbortController(), new AbortController()];
    const log = [];
    const work = name => async () => {
      log.push(`${name} in`);
      await new Promise(setImmediate);
      log.push(`${name} out`);
    };
    const passes = [
      [kept, 'a'],
      [dropped, 'b'],
      [kept, 'c'],
    ].map(([{ signal }, name]) => semaphore.pass(signal, work(name)));
    dropped.abort();
    assert.deepEqual(
      (await Promise.allSettled(passes)).map(({ status }) => status),
      ['fulfilled', 'rejected', 'fulfilled'],
    );
    assert.deepEqual(log, ['a in', 'a out', 'c in', 'c out']);
  });
});
