import assert from 'node:assert/strict';
import { DISTRIBUTIONS } from '../../src/market/distributions/index.ts';
import { drawNumber } from '../../src/market/draw.ts';
import { planRun } from '../../src/market/plan.ts';
import { lowerConfidenceBound, Moments } from '../../src/numerics/estimate.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { planText } from '../../src/present/plan.ts';
import { caseText, marketOf } from '../support';
import { range } from './random-markets';
import { covers, near, pricesOf, pricingOf, welfareOf } from './support';

// A power is not integrated, so this market is sampled under any method.
const UNIFORM = 'items a buyer b[1..3] = additive { a: uniform(0, 1) ^ 1 }';
const SAMPLE = { method: 'sample' };

describe('continuous families', () => {
  const MEANS = [
    ['uniform', [1, 4], 2.5],
    ['exponential', [0.2], 5],
    ['lognormal', [0, 0.5], Math.exp(0.125)],
    ['beta', [2, 6], 0.25],
    ['beta', [0.001, 1], 0.001 / 1.001],
    ['beta', [0.01, 0.03], 0.25],
    ['beta', [100, 0.01], 100 / 100.01],
    ['pareto', [2, 5], 2.5],
    ['normal', [0, 1], Math.sqrt(2 / Math.PI)],
    ['normal', [50, 2], 50],
    ['normal', [-10, 1], 0.0980932339],
  ];
  for (const [family, parameters, mean] of MEANS) {
    it(`${family}(${parameters}) has mean ${mean}`, () => {
      const { operands } = marketOf(`items a buyer b = additive { a: ${family}(${parameters}) }`).buyers[0].valuation;
      const random = randomStream(1, family);
      const moments = new Moments(1);
      while (moments.count < 20_000) moments.add([drawNumber(operands[0], random)]);
      covers(moments.figure(0), mean, family);
      near(DISTRIBUTIONS[family].mean(parameters), mean, 1e-8);
    });
  }

  it('keeps its accuracy far in the normal tails', () => {
    near(Math.log(DISTRIBUTIONS.lognormal.quantile([0, 1], 1e-12)), -7.034483825, 1e-7);
    near(Math.log(DISTRIBUTIONS.lognormal.quantile([0, 1], 0.975)), 1.959963985, 1e-7);
  });
});

describe('sampled figures', () => {
  it('match the closed forms for one item and three uniform buyers', async () => {
    const {
      optimum,
      onlineOptimum,
      theorem,
      pricings: [pricing],
    } = await welfareOf(UNIFORM);
    const price = pricing.prices.a;
    covers(optimum, 3 / 4, 'optimum');
    covers(theorem.certificate, 3 / 16, 'certificate');
    covers(onlineOptimum, (1 + (5 / 8) ** 2) / 2, 'online optimum');
    covers(pricing.welfare, ((1 - price ** 3) * (1 + price)) / 2, 'welfare');
    near(price, 3 / 8, 2 * pricing.priceErrors.a);
    near(pricing.floor.value, price, 1e-12, 'the floor, which is the lesser of p and 3(1 - p)²/2');
    assert.equal(pricing.pricesExact, false);
    assert.ok(theorem.guarantee.value < theorem.certificate.low && theorem.guarantee.value > 0.17);
  });

  it('cover the exact figures about as often as they claim', async () => {
    const text = caseText('independent-items');
    const exact = await welfareOf(`${text} prices p { *: 2 }`, {}, ['p']);
    const figures = ({ optimum, theorem, pricings }) => [
      optimum,
      theorem.certificate,
      pricings[0].welfare,
      pricings[0].revenue,
    ];
    let misses = 0;
    for (let seed = 0; seed < 100; seed++) {
      const sampled = await welfareOf(`${text} prices p { *: 2 }`, { method: 'sample', samples: 100, seed }, ['p']);
      misses += figures(sampled).filter(
        ({ low, high }, at) => !(low <= figures(exact)[at].value && figures(exact)[at].value <= high),
      ).length;
      assert.deepEqual(sampled.pricings[0].floor, exact.pricings[0].floor);
    }
    assert.ok(misses >= 6 && misses <= 40, `${misses} of 400 intervals miss`);
  });

  it('bound a floor from below even when the sample misses the low outcomes', async () => {
    const text = 'items a buyer b = additive { a: mixture { 0.98: uniform(9.99, 10.01), 0.02: 0 } } prices p { a: 8 }';
    for (let seed = 0; seed < 40; seed++) {
      const [{ floor }] = (await welfareOf(text, { ...SAMPLE, samples: 50, seed }, ['p'])).pricings;
      assert.ok(!floor.exact && floor.low <= 0.98 * 2 && floor.low > 1.2, `seed ${seed}: ${floor.low}`);
    }
  });

  it('have a lower bound that rises to the mean', () => {
    const bounds = [10, 100, 1e4, 1e6].map(samples => lowerConfidenceBound(1, 1, samples, 0.025));
    assert.deepEqual(bounds.toSorted(), bounds);
    assert.ok(bounds[3] > 0.995 && bounds[3] < 1 - 1.96e-3);
  });

  it('leave room for doubt about an item that sold in every sample', async () => {
    const [{ sold }] = (await welfareOf(`${UNIFORM} prices free { a: 0 }`, { samples: 100 }, ['free'])).pricings;
    assert.deepEqual([sold.a.value, sold.a.high], [1, 1]);
    near(sold.a.low, 0.963, 0.002);
  });

  it('leave room for sales too rare to have been seen', async () => {
    for (let seed = 0; seed < 10; seed++) {
      const text = 'items a buyer b = additive { a: uniform(0, 1) } prices high { a: 0.999 }';
      const [{ welfare, revenue }] = (await welfareOf(text, { ...SAMPLE, samples: 200, seed }, ['high'])).pricings;
      for (const { low, high } of [welfare, revenue]) assert.ok(low <= 0.000999 && high >= 0.001 && high < 0.05);
    }
  });

  it('say when one sample outweighs the rest', async () => {
    assert.match(
      (await pricesOf('items a buyer b = additive { a: 1e6 * uniform(0, 1) ^ 999999 }')).notes.join(),
      /heavy-tail/,
    );
    assert.doesNotMatch(
      (await pricesOf('items a buyer b = additive { a: exponential(1) }', SAMPLE)).notes.join(),
      /heavy-tail/,
    );
  });

  it('repeat with the seed and change with it', async () => {
    const [first, other] = [await pricesOf(UNIFORM, { seed: 5 }), await pricesOf(UNIFORM, { seed: 6 })];
    assert.deepEqual((await pricesOf(UNIFORM.replace('b[', 'c['), { seed: 5 })).prices, first.prices);
    assert.notEqual(first.prices.a, other.prices.a);
  });

  it('go on until the intervals are within epsilon', async () => {
    const result = await welfareOf(UNIFORM, { epsilon: 0.01, zeta: 0.01, samples: 50 });
    const { floor, welfare, revenue } = result.pricings[0];
    for (const { value, low, high } of [result.optimum, result.theorem.certificate, floor, welfare, revenue]) {
      assert.ok(Math.max(high - value, value - low) <= 0.01 * result.optimum.value);
    }
    assert.equal(result.confidence, 0.99);
    const delta = (0.01 * result.optimum.value) / 3 / 6;
    near(result.hoeffdingSamples, Math.log(200) / (2 * delta * delta), 2);
    assert.equal(
      (await pricesOf('items a buyer b = additive { a: exponential(1) }', { ...SAMPLE, epsilon: 0.1 }))
        .hoeffdingSamples,
      null,
    );
    await assert.rejects(pricesOf(UNIFORM, { epsilon: 1e-7 }), { kind: 'too-large', message: /larger epsilon/ });
  });

  it('warn of an outcome too rare for the sample, and of no other', async () => {
    const rare = await pricesOf(
      'items a buyer b = additive { a: mixture { 1e-6: 1e6, 0.999999: uniform(0, 1) } }',
      SAMPLE,
    );
    assert.match(rare.notes.join(), /rare-event: b .* 1000000 with probability 0.000001/);
    const common = await pricesOf('items a buyer b = additive { a: uniform { 1..10 } + uniform(0, 1) }', {
      ...SAMPLE,
      samples: 50,
    });
    assert.doesNotMatch(common.notes.join(), /rare-event/);
  });

  it('are refused at once under method exact, and with a single sample', async () => {
    await assert.rejects(pricesOf(UNIFORM, { method: 'exact' }), {
      kind: 'too-large',
      message: /3 buyers and 1 item, with continuous/,
    });
    const large = `items g[1..4] ${range(8)
      .map(at => `buyer b${at} = unit_demand { *: uniform { 1..${at + 2} } }`)
      .join(' ')}`;
    await assert.rejects(pricesOf(large, { method: 'exact' }), { kind: 'too-large', message: /1.7e22 profiles/ });
    await assert.rejects(pricesOf(UNIFORM, { samples: 1 }), { kind: 'bad-request' });
  });

  it('are announced by the plan', () => {
    const planOf = market => planText(market, planRun(market), { method: 'auto' });
    assert.equal(planOf(marketOf(UNIFORM)), 'sampled, 10,000 profiles');
    assert.equal(
      planOf(marketOf('items a, b buyer c[1..40] = unit_demand { a: uniform { 1..3 }, b: 1 }')),
      'exact, 861 profiles',
    );
  });

  it('give a floor and the safest prices past 20 items, and say what is missing', async () => {
    const result = await welfareOf(
      'items g[1..40] buyer b[1..3] = k_demand(4) { g: uniform(0, 1) }',
      { samples: 30, timeLimit: 1e-9 },
      'all',
    );
    assert.deepEqual(
      result.pricings.map(({ name, floor }) => [name, floor.low > 0]),
      ['log-log', 'balanced', 'safest', 'tuned', 'robust'].map(name => [name, true]),
    );
    assert.equal(new Set(Object.values(pricingOf(result, 'log-log').prices)).size, 1);
    for (const note of [/no online optimum/, /a floor stopped at the time limit/])
      assert.match(result.notes.join(), note);
  });
});
