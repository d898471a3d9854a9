import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { CAN_SEE_PROCESSES, childrenOf, eventually, processOf } from '../processes.js';
import { Client } from './client.js';
import { buildOnce, computePrices, ENDLESS } from './setup.js';

describe('a language server and its workers', () => {
  let client, document, workers;
  before(function () {
    return CAN_SEE_PROCESSES ? buildOnce() : this.skip();
  });
  beforeEach(async () => {
    client = await Client.start();
    document = client.open(ENDLESS);
    await document.click(/^Compute prices$/);
    await document.lens(/Cancel/);
    workers = childrenOf(client.process.pid);
    assert.ok(workers.length >= 2, 'the analyst and the run have a process each');
  });
  afterEach(() => client.stop());
  const allGone = () => eventually(() => workers.some(({ pid }) => processOf(pid)) && 'a worker is left');

  it('says so when every worker is killed, and goes on working', async () => {
    for (const { pid } of workers) process.kill(pid, 'SIGKILL');
    await eventually(() => workers.some(({ pid }) => existsSync(`/proc/${pid}`)) && 'the server has not noticed');
    await document.lens(/failed/i).then(({ command }) => assert.match(command.tooltip, /stopped unexpectedly/));
    document.replace(ENDLESS, 'items lamp\nbuyer only = additive { lamp: 7 }\n');
    assert.deepEqual(await document.diagnostics(), []);
    await computePrices(document);
    await document.lens(/^Welfare 7\.00/);
  });

  it('leaves none at work after it shuts down', async () => {
    assert.equal(await client.stop(), 0);
    await allGone();
  });

  it('leaves none at work after it is killed', async () => {
    client.process.kill('SIGKILL');
    await client.exited;
    await allGone();
  });
});

describe("the tests' own client", () => {
  it('fails, and lets its process end, when a server dies in the middle of a message', () => {
    const server = String.raw`process.stdin.once('data', () => process.stdout.write('Content-Length: 9\r\n\r\n', () => process.exit(1)))`;
    const script = `
      import { Client } from ${JSON.stringify(new URL('client.js', import.meta.url))};
      await Client.start({ program: ['-e', ${JSON.stringify(server)}] }).catch(() => (process.exitCode = 7));`;
    assert.equal(spawnSync(process.execPath, ['--input-type=module', '-e', script], { timeout: 60_000 }).status, 7);
  });
});
