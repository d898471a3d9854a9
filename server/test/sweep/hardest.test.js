import assert from 'node:assert/strict';
import { perform } from '../../src/api/perform';
import { hardestText } from '../../src/present/text/sweep';
import { minimise } from '../../src/sweep/multistart';
import { revenueRatio, welfareRatio } from '../../src/sweep/ratios';
import { RATIOS } from '../../src/sweep/results';
import { marketOf } from '../support';
import { hardestHere, prophet, workersHere } from './support';

const recordAt = (command, text, set, options = {}) => perform({ command, market: marketOf(text, { set }), options });

describe('the search for the hardest point', () => {
  it("finds Hill and Kertz's bound for two buyers, at short values", async () => {
    const text = `items g let p = 0.5 in (0, 1) let a = 1 in (0.01, 100) let eps = 1e-6
      buyer b[1..2] = additive { g: mixture { eps: a / eps, p: 1, 1 - p - eps: 0 } }`;
    const { ratio, at, exhaustive, notes } = await hardestHere(text, { ratio: 'online' });
    assert.ok(Math.abs(ratio.value - 1 / (4 - 2 * Math.SQRT2)) < 1e-5, String(ratio.value));
    assert.match(`${at.p} ${at.a}`, /^0\.58\d{0,4} 0\.41\d{0,4}$/);
    assert.deepEqual(welfareRatio(await recordAt('welfare', text, at, { pricing: 'log-log' }), 'online'), ratio);
    assert.ok(!exhaustive);
    assert.match(notes.join(), /lowest ratio found.*Passed over \d+ of/);
  });

  it('leaves a wide basin for a narrow one, in whatever order the values arrive', async () => {
    const depth = ([x, y]) => Math.min(0.1 + Math.hypot(x - 0.7, y - 0.7) / 4, 3 * Math.abs(x - 0.1) + Math.abs(y - x));
    const search = objective => minimise({ objective, grains: [0, 0], known: [], evaluations: 800, seed: 1 });
    const best = await search(async point => depth(point));
    assert.ok(best.value < 1e-4, String(best.value));
    const late = point =>
      new Promise(done => (point[0] < point[1] ? setImmediate(done, depth(point)) : done(depth(point))));
    assert.deepEqual(await search(late), best);
  });

  it('reaches the end of an interval, and says so', async () => {
    const { ratio, at, notes } = await hardestHere(prophet(), { ratio: 'online' });
    assert.deepEqual([at, ratio.exact], [{ eps: 0.001 }, true]);
    assert.ok(Math.abs(ratio.value - 1 / 1.999) < 1e-12);
    assert.match(notes.join(), /at an end of the range of eps/);
  });

  it('tries every listed value, within the range as it is at each point', async () => {
    const text = prophet('let n = 2 in { 2, 3 } let k = 1 in { 1..n } let eps = n / (4 * k * k)');
    const { at, tried, exhaustive } = await hardestHere(text, { ratio: 'online' });
    assert.deepEqual([at, tried, exhaustive], [{ n: 3, k: 3 }, 5, true]);
    assert.deepEqual((await hardestHere(text, { ratio: 'online', set: { n: 2 } })).at, { k: 2 });
  });

  it('gives each ratio as the whole record does', async () => {
    const text = `items g let v = 3 in { 7/3 } buyer x = additive { g: uniform { 1, 2 } }
      buyer y = additive { g: uniform { 0, 1, v, 5 } }`;
    const [welfare, revenue] = [
      await recordAt('welfare', text, { v: '7/3' }),
      await recordAt('revenue', text, { v: '7/3' }),
    ];
    for (const name of RATIOS) {
      const { ratio, set, pricing } = await hardestHere(text, { ratio: name });
      const whole = name === 'revenue' ? revenueRatio(revenue) : welfareRatio(welfare, name, pricing);
      assert.deepEqual([ratio, set], [whole, { v: '7/3' }], name);
    }
  });

  it('judges a sampled point on fresh samples, and says that a bound is one', async () => {
    const text = 'items a, b let h = 1 in { 1, 2 } buyer x[1..2] = unit_demand { a: uniform(0, 1), b: uniform(0, h) }';
    const options = { samples: 50, pricing: 'log-log' };
    const workers = workersHere(text);
    const seen = [];
    const compute = async (...call) => {
      const outcome = await workers.compute(...call);
      if (call[0] === 'probe') seen.push(outcome.result.ratio.value);
      return outcome;
    };
    const result = await hardestHere(text, { ...options, ratio: 'floor' }, { ...workers, compute });
    assert.deepEqual(
      result.ratio,
      welfareRatio(await recordAt('welfare', text, result.set, options), 'floor', 'log-log'),
    );
    assert.ok(seen.length === 2 && !seen.includes(result.ratio.value));
    assert.match(
      hardestText(result, { digits: 3, width: 200 }),
      /is at least ≈ 0\.[^]*fresh samples[^]*only a lower bound/,
    );
  });

  it('gives its best so far at the time limit', async () => {
    const { notes, tried } = await hardestHere(prophet(), { ratio: 'online', timeLimit: 1e-9 });
    assert.ok(tried <= 4);
    assert.match(notes.join(), /time limit/);
  });

  it('says why there is nothing to find', async () => {
    await assert.rejects(hardestHere(prophet('let eps = 1%'), { ratio: 'online' }), /no parameter to search/);
    await assert.rejects(hardestHere(prophet(), { ratio: 'online', pricing: 'tuned' }), /takes no pricing/);
    await assert.rejects(hardestHere(prophet(), { ratio: 'floor', pricing: 'none' }), /no pricing called 'none'/);
    const worthless = 'items g let v = 0 in { 0 } buyer b = additive { g: v }';
    await assert.rejects(hardestHere(worthless, { ratio: 'online' }), /not known at any/);
  });
});
