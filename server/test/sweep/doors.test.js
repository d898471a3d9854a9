import assert from 'node:assert/strict';
import { build } from '../../../scripts/build.mjs';
import { hardest, MarketError, sweep } from '../../src/api';
import { Engine } from '../../src/api/engine';
import * as checker from '../../src/api/examine';
import { Cancelled } from '../../src/workers/protocol';
import { Team } from '../../src/workers/team';
import { pricelens } from '../cli/support';
import { familyOf, prophet, sweepHere } from './support';

describe('families, through the workers', () => {
  before(() => build());

  it('give the axes first, then the same points as on one thread, and can be cancelled', async () => {
    const engine = new Engine();
    try {
      const partials = [];
      const options = { points: 2, pricing: 'log-log' };
      const result = await engine.sweep(familyOf(prophet()), options, { onPartial: each => partials.push(each) });
      assert.deepEqual(partials[0], { ...result, points: [] });
      assert.deepEqual(result, await sweepHere(prophet(), options));

      assert.deepEqual(await engine.sweep(familyOf(prophet()), options, { checker }), result);

      const stopper = new AbortController();
      const watcher = { signal: stopper.signal, onPartial: () => stopper.abort() };
      await assert.rejects(engine.hardest(familyOf(prophet()), { ratio: 'online' }, watcher), Cancelled);
    } finally {
      await engine.close();
    }
  });

  it('lend a lone job every thread, and many jobs one each', async () => {
    const team = new Team({}, () => assert.fail('short work needs no other runner'), 4);
    const threadsOf = count =>
      Promise.all(Array.from({ length: count }, () => team.use(async (_, threads) => threads)));
    assert.deepEqual([await threadsOf(1), await threadsOf(5)], [[4], [1, 1, 1, 2, 4]]);
    await team.close();
  });

  it('are checked by the library', async () => {
    await assert.rejects(hardest(prophet()), /needs the option ratio/);
    await assert.rejects(sweep(prophet(), { points: 1 }), /points must be/);
    await assert.rejects(sweep(prophet(), { set: new Map() }), /set must be/);
    await assert.rejects(sweep(prophet(), { over: 'eps=2' }), MarketError);
  });

  it('end a command with status 2 for a wrong --set', () => {
    const { status, stdout, stderr } = pricelens(['check', '-', '--set', 'esp=1', '--json'], { input: prophet() });
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /^<stdin>:2:5: error: cannot set 'esp'/);
  });
});
