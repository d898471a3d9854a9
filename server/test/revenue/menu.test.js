import assert from 'node:assert/strict';
import { tablesOf } from '../../bench/revenue-reference.ts';
import { RANDOM_KINDS } from '../../src/generate/request.ts';
import { startRun } from '../../src/market/run.ts';
import { exactly } from '../../src/numerics/figure.ts';
import { menuTable } from '../../src/present/tables/revenue.ts';
import { RevenueContext } from '../../src/revenue/context.ts';
import { optimalRevenueOf } from '../../src/revenue/optimum/index.ts';
import { optimalMenuOf } from '../../src/revenue/optimum/menu.ts';
import { loadSolversFor } from '../../src/solve/integer.ts';
import { marketOf } from '../support.js';
import { assertClose, randomMarket, revenueOf } from './support.js';

const TWO_GOODS = 'items a, b buyer x = additive { *: mixture { 1/6: 1, 1/2: 2, 1/3: 4 } }';

/** Rev and its menu, without the searches for simple mechanisms. */
async function solved(market) {
  await loadSolversFor(market);
  const rev = await optimalRevenueOf(new RevenueContext(market, startRun(market)));
  return { rev, menu: optimalMenuOf(market, rev.rule.joint.priors[0], rev) };
}

/** Each type takes its best option or none, and on a tie the dearest. */
function simulate(market, menu) {
  const maskOf = bundle => bundle.reduce((mask, item) => mask | (1 << market.items.indexOf(item)), 0);
  let revenue = 0;
  for (const { values, probability } of tablesOf(market)[0]) {
    const offers = [{ price: 0, lottery: [] }, ...menu].map(({ price, lottery }) => ({
      price,
      utility: lottery.reduce((total, each) => total + each.probability * values[maskOf(each.bundle)], -price),
    }));
    const least = Math.max(...offers.map(offer => offer.utility)) - 1e-9 * values.at(-1);
    revenue += probability * Math.max(...offers.filter(offer => offer.utility >= least).map(offer => offer.price));
  }
  return revenue;
}

/** The menu as a reader of its table has it. Undefined if a number is cut short. */
function asPrinted(menu) {
  const numberOf = text => text.split('/').reduce((numerator, denominator) => numerator / denominator) * 1;
  const rows = menuTable(menu, 3).rows.map(row => row.map(cell => cell.text));
  if (rows.flat().some(text => text.includes('…'))) return undefined;
  const options = [];
  for (const [option, price, probability, bundle] of rows) {
    options[option - 1] ??= { price: numberOf(price), lottery: [] };
    options[option - 1].lottery.push({ bundle: bundle.split(', '), probability: numberOf(probability) });
  }
  return options;
}

function assertOptimal(market, menu, rev) {
  assertClose(simulate(market, menu), rev, 1e-7);
  menu.forEach(({ price, lottery }, at) => {
    assert.ok(price > 0 && price >= (menu[at - 1]?.price ?? 0));
    assert.ok(lottery.every(({ bundle, probability }) => bundle.length > 0 && probability > 1e-11));
    assert.ok(lottery.reduce((total, { probability }) => total + probability, 0) <= 1 + 1e-11);
    assert.equal(new Set(lottery.map(({ bundle }) => bundle.join())).size, lottery.length);
    assert.ok(simulate(market, menu.toSpliced(at, 1)) < rev * (1 - 1e-11), `option ${at + 1} is not needed`);
  });
}

describe('the optimal menu', () => {
  it('sells a lottery where two goods need one', async () => {
    const { optimalMenu } = await revenueOf(TWO_GOODS);
    assertOptimal(marketOf(TWO_GOODS), optimalMenu, 61 / 18);
    assert.ok(optimalMenu.some(({ lottery }) => lottery[0].probability < 1));
  });

  for (const [text, rev] of [
    [TWO_GOODS, 61 / 18],
    ['items a, b buyer x = additive { *: uniform { 1, 2 } }', 9 / 4],
    ['items a, b buyer x = additive { *: uniform { 0, 1, 2 } }', 13 / 9],
    ['items a, b buyer x = additive { a: uniform { 1, 2 }, b: uniform { 1, 3 } }', 21 / 8],
    ['items a, b buyer x = additive { *: 1e-9 * mixture { 1/6: 1, 1/2: 2, 1/3: 4 } }', 61e-9 / 18],
    ['items a, b buyer x = additive { *: 1e12 * mixture { 1/6: 1, 1/2: 2, 1/3: 4 } }', 61e12 / 18],
    ['items a, b buyer x = additive { b: uniform { 0, 2, 7/3 } }', 4 / 3],
    ['items a, b, c buyer x = unit_demand { a: 2, b: 7/3 }', 7 / 3],
    ['items a buyer x = additive { a: 0 }', 0],
  ]) {
    it(`earns Rev, in JSON and as printed: ${text}`, async () => {
      const market = marketOf(text);
      const { menu } = await solved(market);
      assertOptimal(market, menu, rev);
      assertClose(simulate(market, asPrinted(menu)), rev, 1e-7);
    });
  }

  it('earns Rev on random markets of every kind', async () => {
    const markets = RANDOM_KINDS.flatMap((kind, seed) =>
      [3, 8].map(types => randomMarket({ kind, seed, types, items: 3, buyers: 1 })),
    );
    markets.push(marketOf('items i[1..4] buyer x = additive { *: mixture { 0.7: 1, 0.3: 3 } }'));
    for (const market of markets) {
      const { rev, menu } = await solved(market);
      assertOptimal(market, menu, rev.optimum.value);
    }
  });

  it('comes from a simple mechanism that earns Rev, where the optimum gives none', async () => {
    const market = marketOf('items a, b buyer x = additive { *: uniform { 1, 2 } }');
    const { rev } = await solved(market);
    const menuFrom = (terms, revenue) =>
      optimalMenuOf(
        market,
        rev.rule.joint.priors[0],
        { optimum: exactly(revenue) },
        { ...terms, revenue: exactly(revenue) },
      );
    const lot = [{ price: 3, lottery: [{ bundle: ['a', 'b'], probability: 1 }] }];
    assert.deepEqual(menuFrom({ bundlePrices: { x: 3 } }, 9 / 4), lot);
    assert.deepEqual(menuFrom({ prices: { a: 0.5, b: 0.5 }, entryFees: [{ fee: 2 }] }, 9 / 4), lot);
    assertOptimal(market, menuFrom({ personalPrices: { x: { a: 2, b: 2 } } }, 3 / 2), 3 / 2);
  });

  it('mends ties that a solver has left slightly broken', async () => {
    const market = marketOf(TWO_GOODS);
    const { rev } = await solved(market);
    const payments = [rev.payments[0].map(price => price * (1 + 4e-9))];
    assertOptimal(market, optimalMenuOf(market, rev.rule.joint.priors[0], { ...rev, payments }), 61 / 18);
  });

  it('is null rather than wrong', async () => {
    const market = marketOf(TWO_GOODS);
    const { rev } = await solved(market);
    assert.equal(
      optimalMenuOf(market, rev.rule.joint.priors[0], {
        ...rev,
        payments: [rev.payments[0].map(price => 1.001 * price)],
      }),
      null,
    );
    for (const buyers of ['x[1..2] = additive { a: uniform { 1, 2 } }', 'x = additive { a: uniform(0, 1) }'])
      assert.equal((await solved(marketOf(`items a buyer ${buyers}`))).menu, null);
  });
});
