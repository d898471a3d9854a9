import assert from 'node:assert/strict';
import { planRun } from '../../src/market/plan.ts';
import { marketOf } from '../support';
import { ascends, covers, near, pricingOf, welfareOf } from './support';

const oneItem = (...values) =>
  `items a\n${values.map((value, at) => `buyer b${at} = additive { a: ${value} }`).join('\n')}`;

function isExactly(figure, truth, what, tolerance = 1e-9) {
  assert.ok(figure.exact && !figure.bound, `${what} should be exact`);
  near(figure.value, truth, tolerance * truth, what);
}

describe('additive buyers with continuous values', () => {
  it('have the closed forms of n uniform buyers', async () => {
    for (const [n, m, unit] of [
      [2, 1, 1],
      [5, 10, 1e-9],
      [10_000, 2, 1e12],
    ]) {
      const text = `items g[1..${m}]\nbuyer b[1..${n}] = additive { *: uniform(0, ${unit}) }`;
      assert.ok(planRun(marketOf(text)).exact);
      const result = await welfareOf(text, { method: 'exact' }, n > 5 ? ['log-log'] : 'all');
      const [scale, price, logLog] = [m * unit, n / (n + 1) / 2, pricingOf(result, 'log-log')];
      const welfareAt = p => ((1 - p ** n) * (1 + p)) / 2;
      let online = 0;
      for (let left = 0; left < n; left++) online = (1 + online * online) / 2;
      assert.deepEqual(result.notes, []);
      isExactly(result.optimum, 2 * price * scale, 'the optimum');
      isExactly(result.onlineOptimum, online * scale, 'the online optimum');
      isExactly(logLog.floor, price * scale, 'the floor');
      isExactly(logLog.revenue, price * (1 - price ** n) * scale, 'revenue');
      isExactly(logLog.utilities['b[2]'], (price * (1 - price) ** 2 * scale) / 2, 'a utility');
      for (const field of ['welfare', 'worstCase', 'randomOrder'])
        isExactly(logLog[field], welfareAt(price) * scale, field);
      if (n > 5) continue;
      const best = Math.max(...Array.from({ length: 20_000 }, (_, k) => welfareAt(k / 20_000)));
      isExactly(result.ceiling, best * scale, 'the ceiling', 1e-7);
      isExactly(pricingOf(result, 'tuned').welfare, best * scale, 'tuned', 1e-7);
      isExactly(pricingOf(result, 'safest').floor, ((n + 1 - Math.sqrt(2 * n + 1)) / n) * scale, 'safest');
    }
  });

  it('agree with a simulation when buyers differ and items are correlated', async () => {
    const text = `items a, b
      buyer x = additive { a: t, b: 6 - 6 * t } where t ~ beta(0.5, 2)
      buyer y = mixture { 0.4: additive { *: normal(1, 1) }, 0.6: 2 * additive { a: min(exponential(2), 0.5) } }
      buyer z = additive { a: uniform { 0, 1 }, b: lognormal(0, 0.5) }
      prices own { a: 0.4, b: 1.5 }`;
    const exact = await welfareOf(text, {}, ['own']);
    const sampled = await welfareOf(text, { method: 'sample', samples: 1500 }, ['own']);
    const [[own], [drawn]] = [exact.pricings, sampled.pricings];
    covers(sampled.optimum, exact.optimum.value, 'the optimum');
    for (const field of ['welfare', 'revenue', 'randomOrder', 'floor']) {
      assert.ok(own[field].exact, field);
      covers(drawn[field], own[field].value, field);
    }
    covers(drawn.sold.b, own.sold.b.value, 'sold');
    covers(drawn.utilities.z, own.utilities.z.value, 'a utility');
    assert.equal(own.worstCase.bound, 'lower');
    const chain = { sampled: drawn.worstCase, order: own.worstOrder.welfare, random: own.randomOrder };
    ascends(
      Object.entries(chain).map(([name, { value }]) => [name, value]),
      0,
    );
  });

  it('break ties only at atoms, against the seller in the worst case', async () => {
    const text = `${oneItem('min(uniform(0, 2), 1)', 'uniform(3, 5)')}\nprices cap { a: 1 }`;
    const [cap] = (await welfareOf(text, {}, ['cap'])).pricings;
    isExactly(cap.welfare, 2.5, 'welfare');
    isExactly(cap.worstCase, 2.5, 'the worst case');
    const alike = 'items a\nbuyer b[1..50] = additive { a: min(uniform(0, 2), 1) }\nprices cap { a: 1 }';
    isExactly((await welfareOf(alike, {}, ['cap'])).pricings[0].worstCase, 0, 'the worst case of a tie');
    const narrow = `${oneItem('normal(1000, 0.001)')}\nprices mean { a: 1000 }`;
    isExactly((await welfareOf(narrow, {}, ['mean'])).pricings[0].sold.a, 0.5, 'sold');
  });

  it('get a proved ceiling at a narrow peak, and next to an atom', async () => {
    // Only a price between the two narrow values keeps the first buyer out and the second in.
    const narrow = await welfareOf(oneItem('uniform(7, 7.001)', 'uniform { uniform(7.002, 7.003), 9 }'), {}, [
      'robust',
    ]);
    isExactly(narrow.ceiling, 8.00125, 'the ceiling', 1e-6);
    const atom = await welfareOf(oneItem('1', 'uniform(0, 4)'), {}, ['robust']);
    isExactly(atom.ceiling, 15 / 8, 'the ceiling', 1e-6);
    assert.ok(atom.pricings[0].prices.a > 1);
  });

  it('keep the certificate in the tuned prices', async () => {
    // Welfare falls by p²/2h on an item with values up to h, so the best prices are in proportion to h.
    const [tuned] = (
      await welfareOf('items a, b\nbuyer x = additive { a: uniform(0, 1), b: uniform(0, 3) }', {}, ['tuned'])
    ).pricings;
    assert.ok(tuned.floor.value >= 0.5 - 1e-12);
    isExactly(tuned.welfare, 2 - 1 / 32, 'welfare', 1e-6);
  });

  it('have an exact worst order for one item, however many buyers differ', async () => {
    const [logLog] = (await welfareOf(oneItem(...[4, 9, 2, 7, 1, 8, 3, 6, 5].map(k => `exponential(${k})`)))).pricings;
    isExactly(logLog.worstOrder.welfare, logLog.worstCase.value, 'the worst order');
    assert.equal(logLog.firstInWorstCase, 'b1');
  });

  it('include buyers of any kind who value one item, and have no notes on rare or heavy values', async () => {
    const rare = 'mixture { 1e-9: 1e9 * pareto(1, 1.05), 1 - 1e-9: 0 }';
    const result = await welfareOf(`items a, b\nbuyer x = unit_demand { a: ${rare}, b: 0 }`, { epsilon: 0.01 });
    isExactly(result.optimum, 21, 'the optimum');
    assert.deepEqual(result.notes, []);
  });

  it('are still sampled where a value is not covered', async () => {
    const text = oneItem('uniform(0, 1) + uniform(0, 1)');
    assert.equal(planRun(marketOf(text)).exact, false);
    await assert.rejects(welfareOf(text, { method: 'exact' }), /cannot be exact/);
  });
});
