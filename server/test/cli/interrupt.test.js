import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { build } from '../../../scripts/build.mjs';
import { CAN_SEE_PROCESSES, childrenOf, eventually, processOf } from '../processes';
import { CLI, itOnUnix, scratchFolder, simulating } from './support';

const SLOW = 'let idle = 1\nitems a[1..40]\nbuyer x[1..20] = unit_demand { a: uniform(0, 1) }\n';

for (const [system, windows, ending] of [
  ['this system', false, [null, 'SIGINT']],
  ['a simulated Windows', true, [130, null]],
])
  describe(`Ctrl-C on ${system}`, () => {
    const scratch = scratchFolder();
    before(() => build());

    // In a group of its own, since a terminal sends the signal to the workers too.
    const start = (words, flags = []) =>
      spawn(process.execPath, [...flags, CLI, ...words], { detached: true, env: simulating({ windows }) });
    const interrupt = child => {
      process.kill(-child.pid, 'SIGINT');
      return once(child, 'exit');
    };

    for (const [where, flags] of Object.entries({
      'in a pipe': [],
      'under a progress bar': [
        '--import=data:text/javascript,Object.assign(process.stderr,{isTTY:true,hasColors(){}})',
      ],
    }))
      itOnUnix(`ends a computation ${where}, and its workers`, async () => {
        const child = start(['welfare', scratch.write('slow.auction', SLOW), '--samples=1e8', '--threads=1'], flags);
        await once(child.stderr, 'data'); // The warning about `idle` comes just before the work starts.
        await pause(500);
        const workers = CAN_SEE_PROCESSES ? childrenOf(child.pid) : [];
        assert.equal(workers.length, CAN_SEE_PROCESSES ? 1 : 0);
        assert.deepEqual(await interrupt(child), ending);
        await eventually(() => workers.some(({ pid }) => processOf(pid)) && 'a worker is still there');
      });

    itOnUnix('ends a wait for standard input', async () => {
      const child = start(['check', 'missing.auction', '-']);
      await once(child.stderr, 'data');
      assert.deepEqual(await interrupt(child), ending);
    });

    itOnUnix('ends a long check without waiting for it', async () => {
      const lets = Array.from({ length: 200_000 }, (_, index) => `let v${index} = ${index}\n`).join('');
      const child = start(['check', 'missing.auction', scratch.write('long.auction', `items a\n${lets}`)]);
      const printed = child.stdout.toArray();
      await once(child.stderr, 'data');
      await pause(100);
      assert.deepEqual([await interrupt(child), await printed], [ending, []]);
    });
  });
