import assert from 'node:assert/strict';
import { maskToBundle } from '../../src/market/bundle.ts';
import { listTypes } from '../../src/market/outcomes.ts';
import { startRun } from '../../src/market/run.ts';
import { WorkBudget } from '../../src/numerics/budget.ts';
import { exactly, lowerLimit } from '../../src/numerics/figure.ts';
import { pricedBlocks } from '../../src/sale/blocks.ts';
import { exactRandomOrder } from '../../src/sale/random-order.ts';
import { typeSpaceOf } from '../../src/sale/type-space.ts';
import { exactWorstCase } from '../../src/sale/worst-case.ts';
import { evaluatePricing } from '../../src/welfare/evaluate.ts';
import { strongestGuarantee } from '../../src/welfare/guarantee.ts';
import { onlineOptimum } from '../../src/welfare/online.ts';
import { onlineByCounts } from '../../src/welfare/online-by-counts.ts';
import { worstCaseOf } from '../../src/welfare/worst-case/index.ts';
import { marketOf } from '../support';
import * as brute from './brute-force';
import { ALL_KINDS, Dice, randomMarket, range, sum } from './random-markets';
import { ascends, near, pricingOf, welfareOf } from './support';

function tablesOf(market) {
  const items = range(market.items.length);
  return market.buyers.map(({ valuation }) =>
    listTypes(valuation, Infinity).map(type => ({
      probability: type.probability,
      table: range(2 ** items.length).map(mask => type.valuation.value(maskToBundle(mask, items))),
    })),
  );
}

/** Two groups of three items, which most of these buyers treat alike. */
function groupedMarket(seed) {
  const dice = new Dice(2 * seed);
  const n = () => dice.below(5);
  const on = () => dice.pick(['x', 'y', '*']);
  const kinds = [
    () => `uniform { ${n()}, ${5 + n()} } * unit_demand { x: 1, y: ${n()} }`,
    () => `k_demand(2) { x: uniform { 1, 3 }, y: ${n()} }`,
    () => `(budget(${2 + n()}) { ${on()}: v } where v ~ uniform { 1, 2 })`,
    () => `(unit_demand { x: ${n()} } + additive { y: uniform { 0, 2 } })`,
    () => `xos [ { x: ${n()} }, { ${on()}: ${n()} } ]`,
    () => `symmetric [${n()}, 4, ${4 + n()}, 12]`,
    () => `mixture { 1/3: additive { x[1]: 3 }, 1/3: additive { x[2]: 3 }, 1/3: additive { x[3]: 3 } }`,
    () => `(unit_demand { x[1]: 3, x[2]: 3 } + unit_demand { x[3]: 3, y[1]: 3 })`,
  ];
  const buyers = range(2).map(at => `buyer b${at}[1..${1 + dice.below(2)}] = ${dice.pick(kinds)()}`);
  const [x, y] = [dice.below(4), dice.below(4)];
  return {
    text: ['items x[1..3], y[1..3]', 'settings { allow_complements: true }', ...buyers].join('\n'),
    prices: [x, x, seed % 5 === 0 ? x + 1 : x, y, y, y],
  };
}

const worstOf = (market, prices) => exactWorstCase(typeSpaceOf(market), Float64Array.from(prices), new WorkBudget());

describe('the worst case', () => {
  it('matches brute force and holds the chain, with ties, zeros and complements', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const items = 1 + (seed % 4);
      const { text, buyers } = randomMarket(seed, { items, buyers: 2 + (seed % 3), kinds: ALL_KINDS });
      const dice = new Dice(seed, 'prices');
      const own = range(items).map(item => `g${item}: ${dice.below(4)}`);
      const result = await welfareOf(`${text}\nprices whole { ${own} }`, {}, ['log-log', 'whole']);
      for (const pricing of result.pricings) {
        const prices = result.items.map(item => pricing.prices[item]);
        const { floor, worstCase, worstOrder, welfare, randomOrder, guarantee, firstInWorstCase } = pricing;
        near(worstCase.value, brute.worstCase(buyers, prices), 1e-9, text);
        near(worstCase.value, brute.worstCase(buyers, prices, Number(firstInWorstCase.slice(1))), 1e-9, text);
        near(randomOrder.value, brute.randomOrder(buyers, prices), 1e-9, text);
        assert.deepEqual(guarantee, { value: worstCase.value, exact: true, source: 'worst-case' });
        const valued = figures => Object.entries(figures).map(([name, { value }]) => [`${name} (seed ${seed})`, value]);
        ascends(valued({ floor, worstCase, worstOrder: worstOrder.welfare, welfare, optimum: result.optimum }), 1e-8);
        ascends(valued({ worstOrder: worstOrder.welfare, randomOrder, optimum: result.optimum }), 1e-8);
      }
    }
  });

  it('is the same by counts as by sets, and no less than the sum over blocks', () => {
    let split = 0;
    for (let seed = 0; seed < 60; seed++) {
      const { text, prices } = groupedMarket(seed);
      const market = marketOf(text);
      const [buyers, space] = [tablesOf(market), typeSpaceOf(market)];
      const truth = brute.worstCase(buyers, prices);
      near(worstOf(market, prices).value, truth, 1e-9, `${prices} in ${text}`);
      const blocks = pricedBlocks(space, Float64Array.from(prices));
      const total = figure => sum(blocks.map(block => block.copies.length * figure(block)));
      const byBlocks = total(block => worstOf(block.space.market, block.prices).value);
      assert.ok(byBlocks <= truth + 1e-9, text);
      if (blocks[0].space === space) continue;
      split++;
      if (space.cohorts.length === 1) near(byBlocks, truth, 1e-9, text);
      const random = total(block => exactRandomOrder(block.space, block.prices, 1e9));
      near(random, exactRandomOrder(space, Float64Array.from(prices), 1e12), 1e-9, text);
    }
    assert.ok(split >= 5, `only ${split} markets fell into blocks`);
  });

  it('has an online optimum by counts and by blocks that matches brute force', async () => {
    for (let seed = 0; seed < 12; seed++) {
      const { text } = groupedMarket(seed);
      const market = marketOf(text.replace(/\[1\.\.2\]/g, ''));
      const truth = brute.onlineOptimum(tablesOf(market), 63);
      const space = typeSpaceOf(market);
      near(onlineByCounts(space, new WorkBudget()), truth, 1e-9, text);
      near((await onlineOptimum(space, startRun(market), { exact: false })).figure.value, truth, 1e-9, text);
    }
  });

  it('counts only items that can be swapped one for one', () => {
    const classesOf = buyers => typeSpaceOf(marketOf(`items a, b, c, d\n${buyers}`)).identicalItems();
    assert.deepEqual(classesOf('buyer x = unit_demand { a: 3, b: 3 } + unit_demand { c: 3, d: 3 }'), [
      [0, 1],
      [2, 3],
    ]);
    assert.deepEqual(classesOf('buyer x = additive { a: 1 } buyer y = additive { b: 1 }'), [[0], [1], [2, 3]]);
  });

  it('searches the bundles of a buyer with too many items for a table', () => {
    const weights = (best, rest) => `{ g[1]: ${best}, ${range(23).map(at => `g[${at + 2}]: ${rest - at / 10}`)} }`;
    const market = marketOf(
      `items g[1..24] buyer x = unit_demand ${weights(5, 4)} buyer y = k_demand(2) ${weights(9, 3)}`,
    );
    // The first item goes to x, and y makes do with the next two. The other order would give 9 + 3 + 3.9.
    near(worstOf(market, new Array(24).fill(0.5)).value, 5 + 3 + 2.9, 1e-12);
  });

  it('orders many different buyers for one item', () => {
    const text = count =>
      `items g\n${range(count)
        .map(at => `buyer b${at} = additive { g: uniform { 0, ${2 + ((at * 5) % 7)}.${at}, 9 } }`)
        .join('\n')}`;
    const small = marketOf(text(6));
    for (const price of [0, 2.95, 3.3, 7.1, 9, 10])
      near(worstOf(small, [price]).value, brute.worstCase(tablesOf(small), [price]), 1e-12, `at ${price}`);
    const { value } = exactWorstCase(typeSpaceOf(marketOf(text(60))), Float64Array.of(3.3), new WorkBudget(1e7));
    assert.ok(value > 3.3 && value < 9);
  });

  it('gives the known answers for identical units', async () => {
    const units = await welfareOf('items u[1..3] buyer b[1..2] = symmetric [2, 3] prices one { *: 1 }', {}, ['one']);
    assert.deepEqual([units.pricings[0].worstOrder.welfare.value, units.pricings[0].worstCase.value], [5, 4]);
    const tickets = await welfareOf(
      `items seat[1..50] buyer fan[1..200] = uniform { 1..10 } * unit_demand { *: 1 }
       prices low { *: 4.5 } prices high { *: 7.5 }`,
      { samples: 30 },
      ['low', 'high'],
    );
    near(pricingOf(tickets, 'low').worstCase.value, 375, 1e-7);
    near(pricingOf(tickets, 'high').worstCase.value, 448.5829134, 1e-7);
    // With k seats left, a fan gets one if that beats keeping it.
    const withFan = later =>
      later.map((keep, k) => sum(range(10).map(at => (k ? Math.max(keep, at + 1 + later[k - 1]) : 0))) / 10);
    near(tickets.onlineOptimum.value, range(200).reduce(withFan, new Array(51).fill(0))[50], 1e-9);
  });

  it('is a marked lower bound where only the blocks can be worked out, unless one order meets it', async () => {
    const [low, high] = ['uniform { 1, 3 }', 'uniform { 0, 4 }'];
    const pricingWith = async (x, y) => {
      const text = `items g[1..20], h[1..20] prices flat { *: 2 } buyer x = additive { ${x} } buyer y = additive { ${y} }`;
      return (await welfareOf(text, {}, ['flat'])).pricings[0];
    };
    const value = 40 * (1.5 + 0.5 * 2);
    const crossed = await pricingWith(`g: ${low}, h: ${high}`, `g: ${high}, h: ${low}`);
    assert.deepEqual([crossed.worstCase, crossed.firstInWorstCase], [{ value, exact: true, bound: 'lower' }, null]);
    assert.deepEqual(crossed.guarantee, { ...crossed.worstCase, source: 'worst-case' });
    const ordered = await pricingWith(`*: ${high}`, `*: ${low}`);
    assert.deepEqual([ordered.worstCase, ordered.firstInWorstCase], [{ value, exact: true }, 'y']);
  });
});

describe('the worst case of continuous values', () => {
  // At price p a buyer with a value uniform on (0, h) buys with chance 1 − p/h, and then has (h + p)/2 on average.
  const inOrder = (price, tops) =>
    tops.reduceRight((later, top) => (top - price ** 2 / top) / 2 + (price / top) * later, 0);
  const KNOWN = [
    ['items g buyer x = additive { g: uniform(0, 2) } buyer y = additive { g: uniform(0, 1) }', inOrder(0.5, [1, 2])],
    ['items g buyer x[1..3] = additive { g: uniform(0, 1) }', inOrder(0.5, [1, 1, 1])],
    ['items g[1..40] buyer x[1..2] = additive { g: uniform(0, 1) }', 40 * inOrder(0.5, [1, 1])],
    // Two of three buyers are served, each with 3/4 on average, unless fewer want to be.
    ['items g[1..2] buyer x[1..3] = uniform(0, 1) * unit_demand { *: 1 }', 0.75 * (3 / 8 + 2 / 2)],
  ];
  const boundOf = async (text, options) => {
    const market = marketOf(text);
    const prices = new Float64Array(market.items.length).fill(0.5);
    return (await worstCaseOf(typeSpaceOf(market), startRun(market, options), prices)).figure;
  };

  it('is exact for additive buyers', async () => {
    for (const [text, truth] of KNOWN.slice(0, 3)) {
      const { value, exact, bound } = await boundOf(text, {});
      assert.ok(exact && !bound && Math.abs(value - truth) <= 1e-12 * truth, `${value} for ${truth} in ${text}`);
    }
  });

  it('is bounded from below, within 10%', async () => {
    for (const [text, truth] of KNOWN) {
      const { value, low, exact, bound } = await boundOf(text, { method: 'sample' });
      assert.deepEqual([exact, bound, low], [false, 'lower', value]);
      assert.ok(value <= truth && value >= 0.9 * truth, `${value} for ${truth} in ${text}`);
    }
  });

  it('gives a guarantee below the truth in at least 95% of runs', async () => {
    // Rare high values make a sample too low or far too high, and the orders are nearly tied.
    const skewed = 'mixture { 0.97: uniform(0, 1), 0.03: uniform(0, 8) }';
    const [mean, unsold] = [0.97 * 0.375 + 0.03 * (4 - 0.125 / 8), 0.97 / 2 + 0.03 / 16];
    const markets = [
      ...KNOWN.slice(0, 2),
      [`items g buyer x = additive { g: ${skewed} } buyer y = additive { g: 1 * ${skewed} }`, mean * (1 + unsold)],
    ];
    for (const [text, truth] of markets) {
      const market = marketOf(text);
      const [space, prices] = [typeSpaceOf(market), Float64Array.of(0.5)];
      let [above, total] = [0, 0];
      for (let seed = 0; seed < 60; seed++) {
        const run = startRun(market, { method: 'sample', seed, samples: 200 });
        const { pricing } = await evaluatePricing(space, run, 'half', { prices });
        total += pricing.guarantee.value;
        above += pricing.guarantee.value > truth;
      }
      assert.ok(total / 60 > 0.4 * truth, `the guarantees are too weak to tell in ${text}`);
      assert.ok(above <= 3, `${above} of 60 guarantees were too high in ${text}`);
    }
  });
});

describe('the strongest guarantee', () => {
  const certified = share => lowerLimit(6 + share, 100);
  const sampled = low => ({ value: low + 1, exact: false, low, high: low + 2, samples: 100 });

  it('gives the certificate the risk that the sampled figures leave', () => {
    const best = (worstCase, floor) => {
      const { source, value } = strongestGuarantee(worstCase, floor, certified);
      return [source, value];
    };
    assert.deepEqual(best(null, { ...exactly(5), bound: 'lower' }), ['certificate', 7]);
    assert.deepEqual(best(null, sampled(5)), ['certificate', 6.5]);
    assert.deepEqual(best(sampled(4), sampled(5)), ['floor', 5]);
    assert.deepEqual(best(sampled(8), exactly(5)), ['worst-case', 8]);
  });
});
