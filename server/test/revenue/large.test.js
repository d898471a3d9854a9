import assert from 'node:assert/strict';
import { MECHANISMS } from '../../src/revenue/results';
import { caseText, marketOf, useSmallerAllowances } from '../support.js';
import { assertClose, assertWithinFourErrors, earned, mechanismOf, revenueOf, simulateAspe } from './support.js';

const TWO_GOODS = 'items a, b buyer x = additive { *: uniform(0, 1) }';

describe('revenue on sampled and large markets @slow', () => {
  useSmallerAllowances({ revenue: { search: 1e8, fittingFlows: 3e7, discretisedOptimum: 2e8 } });

  it('reaches the known optimum for two uniform goods, and calls its bound a bound', async () => {
    const result = await revenueOf(TWO_GOODS, { samples: 20_000, method: 'sample' });
    const rev = (12 + 2 * Math.SQRT2) / 27;
    assertWithinFourErrors(mechanismOf(result, 'tuned-aspe').revenue, rev);
    assertWithinFourErrors(mechanismOf(result, 'item-prices').revenue, 1 / 2);
    assert.ok(result.mechanisms.every(({ revenue }) => !revenue.exact && revenue.samples === 20_000));
    assert.ok(result.optimum.bound === 'upper' && result.optimum.value >= rev);
    assert.equal(result.core.exact, false);
  });

  it('prices a uniform unit-demand buyer at 1/√3', async () => {
    const result = await revenueOf('items a, b buyer x = unit_demand { *: uniform(0, 1) }', { samples: 10_000 });
    for (const name of ['item-prices', 'rspm']) {
      assertWithinFourErrors(mechanismOf(result, name).revenue, 2 / (3 * Math.sqrt(3)));
    }
    for (const price of Object.values(mechanismOf(result, 'item-prices').prices)) {
      assertClose(price, 1 / Math.sqrt(3), 0.08);
    }
  });

  for (const [items, form] of [
    [3, 'entryFees'],
    [14, 'feeRule'],
  ]) {
    it(`gives ASPEs on ${items} items, by ${form}, that earn what is reported`, async () => {
      const market = marketOf(`items g[1..${items}]
        buyer few = k_demand(2) { *: exponential(1) }
        buyer many = additive { *: uniform(0, 2) }`);
      const result = await revenueOf(market, { samples: 2000 });
      for (const name of ['median-aspe', 'tuned-aspe']) {
        const mechanism = mechanismOf(result, name);
        assert.ok(mechanism[form]);
        const { mean, error } = simulateAspe(market, mechanism, 500);
        assertWithinFourErrors(mechanism.revenue, mean, error, name);
      }
      for (const name of ['median-aspe', 'item-prices', 'bundle']) {
        assert.ok(earned(result, name) <= earned(result, 'tuned-aspe'));
      }
    });
  }

  it('is exact on 40 items when values are known', async () => {
    const market = marketOf(`items left[1..20], right[1..20]
      buyer greedy = xor { {left[10], right[1]}: 3 }
      buyer west = xor { {left}: 10, {left[1], right[2]}: 11 }
      buyer east = xor { {right}: 8, {right[1]}: 1 }
      settings { allow_complements: true }`);
    const result = await revenueOf(market);
    assert.deepEqual(result.optimum, { value: 18, exact: true });
    assert.deepEqual(mechanismOf(result, 'tuned-aspe').revenue, { value: 18, exact: true });
    assertClose(simulateAspe(market, mechanismOf(result, 'tuned-aspe'), 1).mean, 18);
  });

  it('samples a finite market when asked to, by the seed', async () => {
    const text = caseText('two-bidders');
    const sampledWith = seed => revenueOf(text, { method: 'sample', samples: 3000, seed });
    const [exact, first, second] = [await revenueOf(text), await sampledWith(1), await sampledWith(2)];
    for (const name of MECHANISMS)
      assertWithinFourErrors(mechanismOf(first, name).revenue, earned(exact, name), 0, name);
    assert.equal(mechanismOf(first, 'rspm').revenue.samples, 3000);
    assert.notEqual(earned(first, 'rspm'), earned(second, 'rspm'));
  });

  it('samples until the intervals are within epsilon', async () => {
    const result = await revenueOf('items a buyer x = additive { a: uniform(0, 1) }', {
      epsilon: 0.02,
      zeta: 0.01,
      method: 'sample',
    });
    assert.equal(result.confidence, 0.99);
    for (const { revenue } of [...result.mechanisms, ...result.benchmarks.slice(1)]) {
      assert.ok(revenue.samples > 1000 && revenue.high - revenue.value <= 0.02 * 0.52);
    }
  });

  it('leaves room above an estimate for a sale that no sample showed', async () => {
    const text = `items a, b
      buyer x = additive { a: uniform(1, 2), b: mixture { 99%: 0, 1%: 50 } }`;
    const exact = 1 + 0.01 * 50;
    let unseen = 0;
    for (const seed of [1, 2, 3]) {
      const { revenue } = mechanismOf(await revenueOf(text, { samples: 30, seed, method: 'sample' }), 'item-prices');
      unseen += Number(revenue.value < 1.1);
      assert.ok(revenue.high >= exact, `${revenue.high} is below ${exact}`);
    }
    assert.ok(unseen > 0);
  });

  it('does not lose a rare type among continuous buyers', async () => {
    const result = await revenueOf(
      `items a, b
      buyer longshot = additive { a: mixture { 1e-6: 1e6, 1 - 1e-6: 0 } }
      buyer x = additive { b: uniform(0, 1) }`,
      { samples: 2000, method: 'sample' },
    );
    assertWithinFourErrors(mechanismOf(result, 'item-prices').revenue, 1.25);
    assertWithinFourErrors(result.optimum, 1.25);
    assert.ok(!result.notes.some(note => note.startsWith('rare-event')));
  });

  it('counts a rare outcome in its bound, and says that the mechanisms may have missed it', async () => {
    const { optimum, notes } = await revenueOf(
      'items a, b buyer x = additive { a: mixture { 1e-6: 1e6, 1 - 1e-6: 0 }, b: uniform(0, 1) }',
      { samples: 500, method: 'sample' },
    );
    assertWithinFourErrors(optimum, 1.25);
    assert.ok(notes.some(note => /^rare-event: x .* The estimates and their intervals may be too low/.test(note)));
  });

  it('refuses an exact answer that it cannot give, with the size', async () => {
    await assert.rejects(revenueOf(TWO_GOODS, { method: 'exact' }), {
      kind: 'too-large',
      message: /buyer x has continuous values/,
    });
    const large = 'items g[1..8] buyer x[1..4] = unit_demand { *: uniform { 1, 2, 3 } }';
    await assert.rejects(revenueOf(large, { method: 'exact' }), {
      kind: 'too-large',
      message: /4 buyers, 8 items, 6,561 types/,
    });
  });

  it('returns the best so far when time runs out', async () => {
    const stages = new Set();
    const host = { deadline: Date.now() - 1, progress: stage => stages.add(stage) };
    const result = await revenueOf('items a buyer x[1..2] = additive { a: uniform { 1..9 } }', {}, host);
    assert.match(result.notes.join('\n'), /time limit cut the searches short/);
    assert.ok(earned(result, 'tuned-aspe') >= earned(result, 'bundle') && earned(result, 'bundle') > 0);
    assert.ok(stages.has('Searching item prices'));
  });
});
