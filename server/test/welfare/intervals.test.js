// Every sampled figure against its true value, over many seeds, where samples mislead the most.
import assert from 'node:assert/strict';
import { range } from '../../src/market/bundle.ts';
import { startRun } from '../../src/market/run.ts';
import { average } from '../../src/sale/average.ts';
import { expectation } from '../../src/sale/expectation.ts';
import { Intervals } from '../../src/sale/intervals.ts';
import { typeSpaceOf } from '../../src/sale/type-space.ts';
import { topValue } from '../../src/market/valuations/tables.ts';
import { revenueOf } from '../revenue/support.js';
import { marketOf } from '../support';
import { pricesOf, welfareOf } from './support';

const SEEDS = 40;
/** At a true rate of 5%, more misses than this among 40 seeds have a chance below 1 in 1000. */
const MOST_MISSES = 7;

/** Counts, by name, the intervals that miss. */
class Misses {
  byName = new Map();
  intervals = 0;

  check(name, figure, truth) {
    const slack = 1e-9 * Math.abs(truth);
    if (figure.exact) return assert.ok(Math.abs(figure.value - truth) <= slack + 1e-12, `${name} is not exact`);
    const holds =
      (figure.bound === 'upper' || figure.low <= truth + slack) &&
      (figure.bound === 'lower' || truth - slack <= figure.high);
    this.intervals++;
    this.byName.set(name, (this.byName.get(name) ?? 0) + Number(!holds));
  }

  assertFew() {
    const counts = [...this.byName];
    assert.deepEqual(
      counts.filter(([, misses]) => misses > MOST_MISSES),
      [],
    );
    const total = counts.reduce((sum, [, misses]) => sum + misses, 0);
    assert.ok(total <= Math.max(MOST_MISSES, 0.05 * this.intervals), `${total} of ${this.intervals} missed`);
  }
}

const FINITE = {
  'a skewed market': `items a, b
    buyer x[1..2] = unit_demand { *: mixture { 0.9: 1, 0.08: 5, 0.02: 60 } }
    prices mine { a: 3, b: 20 }`,
  'a market that is nearly constant': `items a, b
    buyer x = additive { a: mixture { 0.99: 10, 0.01: 0 }, b: mixture { 0.5: 1, 0.5: 1.01 } }
    buyer y = unit_demand { a: 2, b: 0.5 }
    prices mine { a: 9, b: 0.4 }`,
  'a rare fall beside common noise': `items a, b
    buyer x = budget(150) { a: mixture { 0.33: 99, 0.33: 100, 0.33: 104, 0.01: 3 }, b: mixture { 0.5: 1, 0.5: 4 } }
    prices mine { a: 50, b: 2 }`,
  'an item that nearly always sells': `items a, b
    buyer x = additive { a: mixture { 0.01: 99, 0.49: 101, 0.5: 130 }, b: mixture { 0.5: 1, 0.5: 9 } }
    prices mine { a: 100, b: 5 }`,
  'a market in which hardly anything sells': `items a, b
    buyer x[1..2] = mixture { 0.995: additive { *: 0 }, 0.005: xos [{ a: 7 }, { b: 9 }] }
    prices mine { a: 5, b: 8 }`,
};

describe('the intervals of sampled figures', () => {
  for (const [kind, text] of Object.entries(FINITE)) {
    for (const samples of [3, 100]) {
      it(`hold the exact figures in ${kind}, from ${samples} samples`, async () => {
        const exact = await welfareOf(text, {}, ['log-log', 'balanced', 'mine']);
        const misses = new Misses();
        for (const seed of range(SEEDS)) {
          const sampled = await welfareOf(text, { method: 'sample', samples, seed }, ['log-log', 'balanced', 'mine']);
          const { ladder, q, certificate, guarantee } = sampled.theorem;
          const f = exact.theorem.ladder.map(rung => rung.f.value);
          const rung = ladder.findIndex(each => each.q === q);
          misses.check('optimum', sampled.optimum, exact.optimum.value);
          ladder.forEach((each, at) => misses.check(`f(${each.q})`, each.f, f[at]));
          misses.check('certificate', certificate, f[rung] - f[rung + 1]);
          misses.check('guarantee', guarantee, sampled.pricings[0].floor.value);
          for (const at of [0, 1]) {
            const { name, prices, priceErrors } = sampled.pricings[at];
            for (const [item, value] of Object.entries(prices)) {
              const interval = { low: value - priceErrors[item], high: value + priceErrors[item] };
              misses.check(`${name} price of ${item}`, interval, exact.pricings[at].prices[item]);
            }
          }
          const [mine, truth] = [sampled.pricings[2], exact.pricings[2]];
          for (const name of ['welfare', 'revenue']) misses.check(name, mine[name], truth[name].value);
          misses.check('worst order', mine.worstOrder.welfare, truth.worstOrder.welfare.value);
          for (const field of ['sold', 'utilities']) {
            for (const [name, figure] of Object.entries(mine[field]))
              misses.check(`${field} ${name}`, figure, truth[field][name].value);
          }
          for (const { welfare } of sampled.pricings) assert.ok(welfare.value <= sampled.optimum.value);
        }
        misses.assertFew();
      });
    }
  }

  // A first buyer who wants nothing makes the online optimum a sampled figure of its own.
  for (const [value, price, mean, sold, surplus] of [
    ['uniform(10, 11)', 10.002, 10.5, 0.998, 0.998 ** 2 / 2],
    ['1 + exponential(1)', 6, 2, Math.exp(-5), Math.exp(-5)],
    ['pareto(1, 2.5)', 4, 2.5 / 1.5, 4 ** -2.5, 4 ** -1.5 / 1.5],
  ]) {
    it(`hold the closed forms for ${value}, from 30 samples`, async () => {
      const text = `items a buyer w = additive { a: 0 } buyer x = additive { a: ${value} } prices mine { a: ${price} }`;
      const misses = new Misses();
      for (const seed of range(SEEDS)) {
        const { optimum, onlineOptimum, pricings } = await welfareOf(text, { method: 'sample', samples: 30, seed }, [
          'mine',
        ]);
        const [{ welfare, revenue, floor, utilities }] = pricings;
        misses.check('optimum', optimum, mean);
        misses.check('online optimum', onlineOptimum, mean);
        misses.check('welfare', welfare, sold * price + surplus);
        misses.check('revenue', revenue, sold * price);
        misses.check('utility', utilities.x, surplus);
        misses.check('floor', floor, Math.min(price, surplus));
      }
      misses.assertFew();
    });
  }

  it('hold the revenue of a price at which the item nearly always sold', async () => {
    const { mechanisms } = await revenueOf('items a buyer x = additive { a: uniform(10, 11) }', {
      method: 'sample',
      seed: 16,
      samples: 2000,
    });
    const { prices, revenue } = mechanisms.find(({ name }) => name === 'item-prices');
    const truth = prices.a * Math.min(1, 11 - prices.a);
    assert.ok(revenue.low < truth && truth < revenue.high, JSON.stringify([revenue, truth]));
  });

  it('hold the revenue of a price at which the item never sold', async () => {
    const { mechanisms } = await revenueOf('items a buyer x = additive { a: lognormal(0, 2.5) }', {
      method: 'sample',
      seed: 18,
      samples: 100,
    });
    const { revenue } = mechanisms.find(({ name }) => name === 'item-prices');
    assert.ok(revenue.value === 0 && revenue.high > 3.41, JSON.stringify(revenue));
  });

  it('hold a mean that is sampled in stratified blocks, which needs fewer samples', async () => {
    const market = marketOf(
      'items g[1..16] buyer x[1..3] = unit_demand { *: 1 } * mixture { 0.6: 1, 0.33: 4, 0.07: 9 }',
    );
    const space = typeSpaceOf(market);
    const highest = expectation('highest', () => ({ groups }) => [
      Math.max(...groups.map(group => topValue(group.valuation))),
    ]);
    const truth = 9 - 5 * 0.93 ** 3 - 3 * 0.6 ** 3;
    const misses = new Misses();
    for (const seed of range(SEEDS)) {
      const run = startRun(market, { method: 'sample', seed });
      const excess = sofar => new Intervals(space, sofar, run.options).excess([{ at: 0 }], 0.02 * truth);
      const moments = await average(space, run, {
        task: highest,
        stage: '',
        set: 'judging',
        samples: 5000,
        steps: 1e6,
        excess,
      });
      const figure = new Intervals(space, moments, run.options).estimate({ at: 0 });
      misses.check('mean', figure, truth);
      assert.ok(moments.blocks && figure.high - figure.value <= 0.02 * truth);
      assert.ok(moments.count < 0.9 * (1.96 / 0.02 / truth) ** 2 * moments.variance(0), `${moments.count} samples`);
    }
    misses.assertFew();
  });

  it('are refused for a zeta that floating point cannot hold, and finite just above it', async () => {
    const text = 'items g[1..4] buyer x[1..2] = unit_demand { *: uniform(0, 1) }';
    await assert.rejects(pricesOf(text, { zeta: 1e-17 }), /zeta is too small/);
    await assert.rejects(revenueOf(text, { zeta: 1e-17, samples: 50 }), /zeta is too small/);
    const result = await welfareOf(text, { zeta: 2e-16, samples: 50 });
    JSON.stringify(
      result,
      (key, value) => (assert.ok(typeof value !== 'number' || Number.isFinite(value), key), value),
    );
  });
});
