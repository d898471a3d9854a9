import assert from 'node:assert/strict';
import { exactly } from '../../src/numerics/figure';
import { revenueAnswer, revenueOptimum } from '../../src/present/sentences';
import { reconciled } from '../../src/revenue/optimum/reconcile.ts';
import { revenueOf } from './support.js';

const RARE = 'mixture { 0.002: 1000, 0.998: 0 }';
/** A trifling draw, added to the value, leaves no distribution to integrate. */
const sampledMarket = value => `items a buyer x = additive { a: ${value} + uniform(0, 1e-9) }`;
const estimate = (value, margin) => ({ value, exact: false, low: value - margin, high: value + margin, samples: 100 });

describe('the bound on Rev', () => {
  // Each market has a price that earns `earned`, almost all of it from values that the sample is unlikely to meet.
  for (const [value, options, earned, optimalWelfare] of [
    [`(uniform(0, 1) + big * luck where big ~ ${RARE}, luck ~ ${RARE})`, { samples: 1000 }, 4, 4.5],
    ['exponential(mixture { 0.00001: 0.000001, 0.99999: 1 })', { samples: 1000, seed: 2 }, 10 / Math.E, 11],
    ['lognormal(0, 2.5)', { samples: 100, seed: 18 }, 3.4, Math.exp(2.5 ** 2 / 2)],
  ]) {
    it(`holds the rare values of ${value}`, async () => {
      const { optimum, notes } = await revenueOf(sampledMarket(value), options);
      assert.equal(optimum.bound, 'upper');
      assert.ok(optimum.low <= optimalWelfare && earned <= optimum.high, JSON.stringify(optimum));
      assert.ok(notes.some(note => note.startsWith('rare-event')));
    });
  }

  it('holds the mean of a rare value where it is E OPT', async () => {
    const types = `mixture { 0.00001: additive { a: 1e6, b: q }, 0.99999: additive { a: q, b: 1 - q } }`;
    const { optimum, optimumSource } = await revenueOf(`items a, b buyer x = ${types} where q ~ beta(2, 1e6)`, {
      method: 'sample',
      samples: 200,
    });
    assert.equal(optimumSource, 'welfare');
    assert.ok(optimum.low <= 11 && 11 <= optimum.high, JSON.stringify(optimum));
  });

  it('is not claimed for a tail that cannot be measured', async () => {
    const result = await revenueOf(sampledMarket('pareto(1, 1.01)'), { samples: 100 });
    assert.match(revenueOptimum(result, 3), /^at least .* no upper bound is known$/);
    assert.match(revenueAnswer(result, 3), /The best possible may be far more/);
    assert.match(result.notes.join(), /no upper bound on Rev is claimed/);
    assert.doesNotMatch(result.notes.join(), /bounded from above/);
  });

  describe('beside the best mechanism', () => {
    const note = { code: 'no-rev', why: 'work', bound: 'welfare' };
    const beside = (optimum, earned) => reconciled({ optimum, source: 'welfare', note }, earned);
    const sampled = { ...estimate(10, 1), bound: 'upper' };

    it('stays when it is higher, or exact', () => {
      assert.equal(beside(sampled, estimate(9, 3)).optimum, sampled);
      assert.equal(beside({ ...exactly(10), bound: 'upper' }, estimate(11, 2)).optimum.value, 10);
    });

    it('rises to a revenue that is known better, and only to the low end of one that is not', () => {
      assert.deepEqual(beside(sampled, estimate(11, 0.5)).optimum, { ...sampled, value: 11, high: 12 });
      assert.equal(beside(sampled, estimate(11, 2)).optimum, sampled);
      assert.equal(beside(sampled, estimate(12.5, 2)).optimum.value, 10.5);
    });

    it('gives way to an exact bound when it is refuted, or when that one is met', () => {
      const bounds = [
        { optimum: sampled, source: 'virtual-values' },
        { optimum: { ...exactly(14), bound: 'upper' }, source: 'ex-ante' },
      ];
      const after = earned => reconciled({ ...bounds[0], bounds, note }, exactly(earned));
      assert.deepEqual(
        [9, 13, 14].map(earned => after(earned).source),
        ['virtual-values', 'ex-ante', 'optimal'],
      );
      assert.equal(after(13).note.bound, 'ex-ante');
    });

    it('gives way to that revenue when it is refuted or missing', () => {
      for (const optimum of [sampled, { ...estimate(0, 0), bound: 'lower' }]) {
        const result = beside(optimum, exactly(13));
        assert.deepEqual([result.optimum, result.note.bound], [{ ...exactly(13), bound: 'lower' }, undefined]);
      }
    });
  });
});
