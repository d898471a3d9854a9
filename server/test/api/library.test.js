import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../../../scripts/build.mjs';
import { casePath, jsonOf, ROOT, scratchFolder } from '../cli/support';
import { CAN_SEE_PROCESSES, childrenOf } from '../processes';
import { caseText } from '../support';

const SLOW = 'items a[1..6] buyer x[1..4] = budget(5) { *: uniform(1, 4) } settings { samples: 1e8 }';
const FAULTY = 'items a\nbuyer x = additive { b: 1 }';

describe('the library', () => {
  const scratch = scratchFolder();
  let library;
  before(async () => {
    await build();
    library = await import('pricelens');
  });

  const CALLS = [
    ['check', 'licences', {}, []],
    ['prices', 'licences', { method: 'sample', samples: 50, seed: 7 }, ['--method=sample', '--samples=50', '--seed=7']],
    ['welfare', 'licences', { pricing: ['log-log', 'balanced'] }, ['--pricing=log-log,balanced']],
    ['revenue', 'two-goods', {}, []],
    ['game', 'vector-cover', { q: 0.25 }, ['--q=1/4']],
  ];
  for (const [command, name, options, flags] of CALLS)
    it(`${command} resolves to the record that --json prints`, async () => {
      const file = casePath(name);
      const buyer = command === 'game' ? jsonOf(['check', file]).buyers[0].name : undefined;
      const printed = jsonOf([command, file, ...flags, ...(buyer ? ['--buyer', buyer] : [])]);
      assert.deepEqual(await library[command](caseText(name), { ...options, file, buyer }), printed);
    });

  it("game with no buyer resolves to the market's game", async () => {
    assert.deepEqual(await library.game(caseText('licences')), jsonOf(['game', casePath('licences')]));
  });

  it('reads bytes in any encoding that the command line reads, and data files beside `file`', async () => {
    scratch.write('bids.csv', 'bid\n2\n4\n');
    const bytes = Buffer.from('\uFEFFitems é buyer x = additive { é: empirical("bids.csv", "bid") }', 'utf16le');
    const { optimum } = await library.welfare(bytes, { file: scratch.path('market.auction'), pricing: 'log-log' });
    assert.deepEqual(optimum, { value: 3, exact: true });
  });

  it('rejects a faulty market with the diagnostics that check gives', async () => {
    const { ok, diagnostics } = await library.check(FAULTY);
    assert.deepEqual([ok, diagnostics[0].code, diagnostics[0].line], [false, 'unknown-name', 2]);
    await assert.rejects(library.prices(FAULTY), error => {
      assert.ok(error instanceof library.MarketError);
      assert.match(error.message, /^<stdin>:2:22: /);
      assert.deepEqual(error.diagnostics, diagnostics);
      return true;
    });
  });

  it('refuses a wrong call, and names the cause', async () => {
    const text = caseText('licences');
    const refusals = [
      [() => library.prices(text, { sample: 10 }), /no option 'sample'/],
      [() => library.prices(text, { samples: '10' }), /samples must be a whole number/],
      [() => library.prices(text, { epsilon: NaN }), /epsilon must be a number between 0 and 1/],
      [() => library.prices(text, null), /must be an object/],
      [() => library.prices(undefined), /must be a string/],
      [() => library.welfare(text, { pricing: 'cheapest' }), /cheapest/],
      [() => library.game(text, { unequal: true }), /one buyer's game only/],
      [() => library.game(text, { buyer: 'nobody' }), /nobody/],
    ];
    for (const [call, message] of refusals)
      await assert.rejects(call, error => error instanceof library.Failure && message.test(error.message));
  });

  it('reports progress, and stops when aborted, with no process left', async () => {
    const children = () => (CAN_SEE_PROCESSES ? childrenOf(process.pid).map(child => child.pid) : []);
    const earlier = children();
    const controller = new AbortController();
    const reason = new Error('enough');
    const heard = [];
    const onProgress = progress => {
      heard.push({ ...progress, started: children().filter(pid => !earlier.includes(pid)) });
      controller.abort(reason);
    };
    await assert.rejects(library.prices(SLOW, { signal: controller.signal, onProgress }), error => error === reason);
    assert.ok(heard[0].stage.length > 0 && heard[0].done >= 0 && heard[0].done < 1);
    assert.equal(heard[0].started.length, CAN_SEE_PROCESSES ? 1 : 0);
    for (const pid of heard[0].started) assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
    assert.deepEqual(children(), earlier);
    await assert.rejects(library.check(SLOW, { signal: controller.signal }), error => error === reason);
  });

  it('rejects with the error of a progress callback that throws', async () => {
    const onProgress = () => assert.fail('from the callback');
    await assert.rejects(library.prices(SLOW, { onProgress }), /from the callback/);
  });

  describe('from another project', () => {
    const node = (...words) => spawnSync(process.execPath, words, { cwd: scratch.path('.'), encoding: 'utf8' });
    before(() => {
      mkdirSync(scratch.path('node_modules'));
      symlinkSync(ROOT, scratch.path('node_modules/pricelens'), 'junction');
      symlinkSync(join(ROOT, 'samples'), scratch.path('samples'), 'junction');
    });

    it("runs the manual's example, which ends by itself", () => {
      const page = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
      const [, program, shown] = /```js\n(.*?)```.*?```text\n(.*?)```/s.exec(page);
      const { status, stdout, stderr } = node(scratch.write('example.mjs', program));
      assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: shown, stderr: '' });
    });

    it('ships types that accept a right call and refuse wrong ones @slow', () => {
      assert.equal(node(join(ROOT, 'scripts/types.mjs')).status, 0);
      const program = `import { game, welfare, type Figure } from 'pricelens';
        export const optimum: Figure = (await welfare('', { seed: 1, pricing: ['log-log'] })).optimum;
        // @ts-expect-error
        await welfare('', { seed: '1' });
        export const index: number = (await game('')).points[0].lotteries[0].types[0].index;
        export const value: number = (await game('', { buyer: 'x', unequal: true })).value;
        // @ts-expect-error
        await game('', { unequal: true });`;
      const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--skipDefaultLibCheck'];
      const { status, stdout } = node(
        join(ROOT, 'node_modules/typescript/bin/tsc'),
        ...flags,
        scratch.write('use.mts', program),
      );
      assert.equal(status, 0, stdout);
    });
  });
});
