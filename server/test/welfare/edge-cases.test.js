import assert from 'node:assert/strict';
import { perform } from '../../src/api/perform.ts';
import { countTypes, listNumbers } from '../../src/market/outcomes.ts';
import { typeSpaceOf } from '../../src/sale/type-space.ts';
import { marketOf } from '../support';
import { range } from './random-markets';
import { near, pricesOf, pricingOf, welfareOf } from './support';

describe('numerical care', () => {
  it('keeps an outcome of probability 1e-12', async () => {
    for (const kind of ['additive', 'unit_demand']) {
      const text = `items a, b buyer x[1..2] = ${kind} { a: mixture { 1e-12: 1e12, 1 - 1e-12: 0 }, b: 1 }`;
      const {
        optimum,
        pricings: [{ prices, welfare }],
      } = await welfareOf(text);
      near(optimum.value, 3, 1e-9);
      near(prices.a, 1, 1e-9);
      near(welfare.value, 3, 1e-9);
    }
  });

  it('keeps all the digits of an optimum that is nothing but a rare outcome', async () => {
    const { optimum } = await welfareOf(
      'items a, b buyer y = mixture { 1e-12: unit_demand { *: 2 }, 1 - 1e-12: additive { a: 0 } }',
    );
    near(optimum.value / 2e-12, 1, 1e-12);
  });

  it('prices values of 1e-9 and 1e9 in one market', async () => {
    const { prices } = await pricesOf(
      'items dust, gem buyer x = unit_demand { dust: 1e-9 } buyer y = unit_demand { dust: 2e-9, gem: 1e9 }',
    );
    near(prices.gem, 5e8, 1e-3);
    near(prices.dust, 1e-9, 1e-3);
  });

  it('gives zeros, and nothing undefined, when all values are zero', async () => {
    for (const valuation of [
      'unit_demand { *: 0 }',
      'xos [{ a: 0 }, { b: 0 * uniform(0, 1) }]',
      'coverage { {a, b}: 0 }',
    ]) {
      const result = await welfareOf(`items a, b buyer x[1..2] = ${valuation}`, { samples: 20 }, 'all');
      const numbers = result.pricings.flatMap(({ prices, floor, welfare, revenue }) => [
        prices.a,
        prices.b,
        floor.value,
        welfare.value,
        revenue.value,
      ]);
      assert.deepEqual(new Set([result.optimum.value, ...numbers]), new Set([0]));
    }
  });

  it('refuses values that would overflow, whatever is asked', async () => {
    for (const weights of ['*: 1e308', 'a: 1e200 * exponential(1)']) {
      const market = marketOf(`items a, b buyer x = additive { ${weights} }`);
      for (const kind of ['prices', 'welfare', 'revenue']) {
        await assert.rejects(perform({ command: kind, market, options: {} }), { message: /x has values above 1e150/ });
      }
    }
  });

  it('counts sums that are equal as decimals once', () => {
    const market = marketOf('items a buyer x = additive { a: uniform { 0.1, 0.2, 0.3 } + uniform { 0, 0.1, 0.2 } }');
    assert.equal(market.buyers[0].types, 5);
  });

  it('keeps items whose names are special to JavaScript', async () => {
    const { prices } = await pricesOf(
      'items __proto__, constructor buyer x = additive { __proto__: 2, constructor: 4 }',
    );
    assert.deepEqual(Object.entries(prices), [
      ['__proto__', 1],
      ['constructor', 2],
    ]);
  });
});

describe('large markets that stay exact', () => {
  it('100 items, by sets that no 32-bit mask holds', async () => {
    const {
      optimum,
      pricings: [{ prices, welfare, revenue }],
    } = await welfareOf('items g[1..100] buyer x[1..60] = k_demand(2) { g: 1 } * uniform { 1, 1 }');
    assert.deepEqual(
      [optimum, welfare, revenue].map(({ value, exact }) => [Math.round(value * 1e9) / 1e9, exact]),
      [
        [100, true],
        [100, true],
        [50, true],
      ],
    );
    near(prices['g[100]'], 0.5, 1e-12);
  });

  it('additive buyers with 10^30 types, item by item', async () => {
    const result = await welfareOf('items g[1..30] buyer x[1..2] = additive { g: uniform { 1..10 } }');
    // The higher of two values has mean 7.15. At half of that, seven values in ten buy, with mean 7.
    assert.ok(result.optimum.exact && result.pricings[0].welfare.exact);
    near(result.optimum.value, 30 * 7.15, 1e-9);
    near(result.pricings[0].welfare.value, 30 * 7 * (1 - 0.3 ** 2), 1e-9);
    near(result.onlineOptimum.value, 30 * (0.5 * 5.5 + 0.5 * 8), 1e-9);
  });

  it('10,000 identical buyers, by multiset', async () => {
    const { optimum } = await welfareOf(
      'items a, b buyer x[1..10000] = mixture { 1e-4: unit_demand { *: 2 }, 0.9999: unit_demand { *: 1 } }',
    );
    const [none, one] = [0.9999 ** 10000, 0.9999 ** 9999];
    assert.ok(optimum.exact);
    near(optimum.value, 4 - 2 * none - one, 1e-9);
  });

  it('a sum of 30 dice has 151 outcomes', () => {
    const [total] = marketOf(
      `items a buyer x = additive { a: ${range(30)
        .map(() => 'uniform { 1..6 }')
        .join(' + ')} }`,
    ).buyers[0].valuation.operands;
    assert.equal(countTypes(total), 151);
    near(listNumbers(total, 200)[0].probability * 6 ** 30, 1, 1e-12);
  });

  it('marks the worst order of nine different buyers as a bound', async () => {
    const buyers = range(9).map(at => `buyer b${at} = additive { a: ${9 - at} }`);
    const [{ worstOrder }] = (await welfareOf(`items a ${buyers.join(' ')}`)).pricings;
    assert.deepEqual(worstOrder.welfare, { value: 5, exact: true, bound: 'upper' });
  });
});

describe('interchangeable items', () => {
  const classesOf = text =>
    typeSpaceOf(marketOf(text))
      .itemClasses()
      .map(members => members.toSorted((a, b) => a - b));

  it('are found however they are written', () => {
    assert.deepEqual(classesOf('items a, b, c buyer x = table { {a}: 1, {b}: 1, {a, b}: 1.5 } + additive { c: 1 }'), [
      [0, 1],
      [2],
    ]);
    assert.deepEqual(classesOf('items a, b buyer x = max(additive { a: 2 }, 2 * unit_demand { b: 1 })'), [[0, 1]]);
    assert.deepEqual(classesOf('items a, b buyer x = xos [{ a: uniform(0, 1) }, { b: uniform(0, 1) }]'), [[0, 1]]);
    assert.deepEqual(
      classesOf('items a, b, c, d, e buyer x = coverage { {a, b}: 1, {b, c}: 1, {c, d}: 1, {d, e}: 1, {e, a}: 1 }'),
      [range(5)],
    );
  });

  it('are not confused with items that only look alike', () => {
    assert.deepEqual(classesOf('items a, b buyer x = unit_demand { a: uniform { 1, 3 }, b: 2 }'), [[0], [1]]);
    assert.deepEqual(classesOf('items a, b, c buyer x = coverage { {a, b}: 1, {b, c}: 1 }'), [[0, 2], [1]]);
    assert.deepEqual(
      classesOf('items a, b, c buyer x = unit_demand { a: t, b: uniform(0, 1), c: 2 * t } where t ~ uniform(0, 1)'),
      [[0], [1], [2]],
    );
  });

  it('get one price where the duals are not unique', async () => {
    const { prices } = await pricesOf(
      'items g[1..4] buyer x = symmetric [1, 1, 1, 2] buyer y = coverage { {g[1], g[2]}: 3, {g[3], g[4]}: 3 }',
    );
    assert.equal(new Set(Object.values(prices)).size, 1);
  });
});

describe('which pricings are shown', () => {
  const KNOWN = 'items a, b buyer x = additive { *: 2 } prices mine { *: 1 }';

  it("lists the computed ones, then the file's own, then the robust ones", async () => {
    const result = await welfareOf(KNOWN, {}, 'all');
    assert.deepEqual(
      result.pricings.map(pricing => pricing.name),
      ['log-log', 'balanced', 'safest', 'tuned', 'complete-information', 'mine', 'robust'],
    );
    near(pricingOf(result, 'safest').floor.value, 2, 1e-9);
  });

  it('refuses a name that is neither', async () => {
    await assert.rejects(welfareOf(KNOWN, {}, ['yours']), {
      kind: 'bad-request',
      message: /no pricing called 'yours'.*mine/,
    });
  });

  it('claims no theorem for complements, and still gives a floor', async () => {
    const result = await welfareOf(
      'items a, b buyer x = xor { {a, b}: 4 } prices p { *: 1 } settings { allow_complements: true }',
      {},
      ['p'],
    );
    assert.deepEqual([result.theorem, result.pricings[0].floor.value], [null, 1]);
    assert.match(result.notes[0], /x is not subadditive/);
  });
});
