import assert from 'node:assert/strict';
import { subsetsOf, tablesOf } from '../../bench/revenue-reference.ts';
import { range } from '../../src/market/bundle.ts';
import { startRun } from '../../src/market/run.ts';
import { exactly } from '../../src/numerics/figure.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { evaluateBenchmarks } from '../../src/revenue/benchmarks/index.ts';
import { rankingOf, runAuction } from '../../src/revenue/benchmarks/ranked-auction.ts';
import { bestKnownOf, bestMechanismOf } from '../../src/revenue/best.ts';
import { RevenueContext } from '../../src/revenue/context.ts';
import { reconciled } from '../../src/revenue/optimum/reconcile.ts';
import { loadSolver } from '../../src/solve/glpk.ts';
import { marketOf } from '../support.js';
import { assertClose, assertWithinFourErrors, eachProfile, randomMarket, textbookRev } from './support.js';

/** By name, with the notes. */
async function benchmarksOf(source, overrides) {
  const market = typeof source === 'string' ? marketOf(source) : source;
  const context = new RevenueContext(market, startRun(market, overrides));
  const results = await evaluateBenchmarks(context);
  return { ...Object.fromEntries(results.map(result => [result.name, result])), notes: context.notes };
}

function assertExactly(figure, expected, relative = 1e-9) {
  assert.ok(figure.exact);
  assertClose(figure.value, expected, relative);
}

function vcgByBruteForce(market) {
  const tables = tablesOf(market);
  const best = ([values, ...rest], left) =>
    values ? Math.max(...subsetsOf(left).map(mask => values[mask] + best(rest, left ^ mask))) : 0;
  const everything = 2 ** market.items.length - 1;
  const totals = { revenue: 0, welfare: 0 };
  eachProfile(tables, (types, probability) => {
    const profile = types.map((type, buyer) => tables[buyer][type].values);
    const welfare = best(profile, everything);
    totals.welfare += probability * welfare;
    totals.revenue += probability * welfare;
    for (const buyer of range(profile.length))
      totals.revenue -= probability * (welfare - best(profile.toSpliced(buyer, 1), everything));
  });
  return totals;
}

const oneItem = (...values) =>
  marketOf(`items a ${values.map((value, at) => `buyer b${at} = additive { a: ${value} }`).join(' ')}`);

const IRREGULAR = 'mixture { 0.6: 2, 0.3: 3, 0.1: 9 }';
const ADDITIVE = `items a, b
  buyer x[1..2] = additive { a: ${IRREGULAR}, b: uniform { 0, 1 } }
  buyer y = additive { a: s, b: 2 * s } where s ~ uniform { 1, 3 }`;

describe('the benchmarks', () => {
  before(loadSolver);

  it('runs VCG as brute force does', async () => {
    for (const market of [
      ...[1, 2, 3].map(seed => randomMarket({ kind: 'mixed', items: 3, buyers: 3, types: 2, seed })),
      marketOf(ADDITIVE),
      marketOf('items a, b buyer x[1..5] = uniform { 1, 2, 4 } * unit_demand { a: 1, b: 2 }'),
      marketOf(`items a, b settings { allow_complements: true }
        buyer pair = xor { {a, b}: uniform { 2, 5 } }
        buyer single[1..2] = unit_demand { *: uniform { 1, 2 } }`),
    ]) {
      const [{ vcg }, expected] = [await benchmarksOf(market), vcgByBruteForce(market)];
      assertExactly(vcg.revenue, expected.revenue);
      assertExactly(vcg.welfare, expected.welfare);
    }
  });

  it('earns the optimum of the textbook program on each item, and on the lot', async () => {
    const result = await benchmarksOf(ADDITIVE);
    const revOf = (x, y) => textbookRev(oneItem(x, x, y));
    const items = revOf(IRREGULAR, 'uniform { 1, 3 }') + revOf('uniform { 0, 1 }', 'uniform { 2, 6 }');
    assertExactly(result['item-myerson'].revenue, items, 1e-7);
    assertExactly(result['bundle-myerson'].revenue, revOf(`${IRREGULAR} + uniform { 0, 1 }`, 'uniform { 3, 9 }'), 1e-7);
  });

  it('has the closed forms for uniform buyers', async () => {
    for (const [n, myerson] of [
      [2, 5 / 12],
      [3, 17 / 32],
      [5, 43 / 64],
    ]) {
      const market = `items g[1..4] buyer b[1..${n}] = additive { g: uniform(0, 1) }`;
      const result = await benchmarksOf(market, { samples: 2 });
      assertExactly(result.vcg.revenue, (4 * (n - 1)) / (n + 1));
      assertExactly(result.vcg.welfare, (4 * n) / (n + 1));
      assertExactly(result['item-myerson'].revenue, 4 * myerson, 1e-6);
    }
  });

  it('knows v(M) for a sum of finite values, and for a unit-demand buyer', async () => {
    const coins = await benchmarksOf('items g[1..40] buyer x = additive { g: uniform { 0, 1 } }');
    let heads = [1];
    for (let coin = 0; coin < 40; coin++) heads = [...heads, 0].map((chance, k) => (chance + (heads[k - 1] ?? 0)) / 2);
    const revenues = heads.map((_, price) => price * heads.slice(price).reduce((a, b) => a + b));
    assertExactly(coins['bundle-myerson'].revenue, Math.max(...revenues));

    const single = await benchmarksOf('items a, b buyer x = unit_demand { *: uniform(0, 1) }');
    assertExactly(single['bundle-myerson'].revenue, 2 / (3 * Math.sqrt(3)), 1e-6);
    assert.equal(single['item-myerson'], undefined);
    assert.deepEqual(single.vcg.revenue, exactly(0));
  });

  it('samples what it could compute, ties and ironing included', async () => {
    const [exact, sampled] = [
      await benchmarksOf(ADDITIVE),
      await benchmarksOf(ADDITIVE, { method: 'sample', samples: 2000 }),
    ];
    for (const name of ['vcg', 'item-myerson', 'bundle-myerson']) {
      assert.equal(sampled[name].revenue.samples, 2000);
      for (const key of ['revenue', 'welfare'])
        assertWithinFourErrors(sampled[name][key], exact[name][key].value, 0, `${name} ${key}`);
    }
  });

  it('agrees with a plain simulation where it must sample', async () => {
    const result = await benchmarksOf('items a, b buyer x[1..2] = budget(9) { *: uniform(0, 1) }', { samples: 3000 });
    const [random, draws] = [randomStream(1, 'test'), 40_000];
    // The sum of two uniform values is regular, so the optimal auction is a second price with the reserve √(2/3).
    const reserve = Math.sqrt(2 / 3);
    let [vcg, lot] = [0, 0];
    for (let draw = 0; draw < draws; draw++) {
      const [a, b, c, d] = range(4).map(random);
      vcg += (Math.min(a, c) + Math.min(b, d)) / draws;
      if (Math.max(a + b, c + d) >= reserve) lot += Math.max(reserve, Math.min(a + b, c + d)) / draws;
    }
    assertWithinFourErrors(result.vcg.revenue, vcg, 0.002);
    assertWithinFourErrors(result['bundle-myerson'].revenue, lot, 0.002);
  });

  it('charges thresholds in a discretised auction, so that no bid beats the truth', () => {
    const ranking = rankingOf([
      { copies: 3, values: [1, 2, 3, 4], probabilities: [0.1, 0.2, 0.3, 0.4] },
      { copies: 1, values: [2, 3, 9], probabilities: [0.6, 0.3, 0.1] },
    ]);
    const cohortOf = [0, 0, 0, 1];
    const place = (buyer, bid) => {
      const { thresholds, places } = ranking[cohortOf[buyer]];
      return places[thresholds.findIndex(threshold => bid >= threshold)] ?? Infinity;
    };
    const chanceOf = (buyer, bids) => {
      const all = bids.map((bid, each) => place(each, bid));
      const first = Math.min(...all);
      return first < Infinity && all[buyer] === first ? 1 / all.filter(each => each === first).length : 0;
    };
    const random = randomStream(2, 'test');
    for (let trial = 0; trial < 300; trial++) {
      const bids = cohortOf.map(cohort => Math.floor(random() * (cohort ? 10 : 6)));
      // Myerson's identity: a buyer pays its bid times its chance, less the area under its chance at lower bids.
      const payments = bids.map((bid, buyer) =>
        range(bid).reduce(
          (paid, lower) => paid - chanceOf(buyer, bids.with(buyer, lower)),
          bid * chanceOf(buyer, bids),
        ),
      );
      const totals = new Float64Array(2);
      runAuction(ranking, cohortOf, buyer => bids[buyer], totals);
      assert.ok(Math.abs(totals[0] - payments.reduce((a, b) => a + b)) < 1e-12, bids.join());
    }
  });

  it('leaves out what is not exact or not affordable, with a note', async () => {
    const exact = await benchmarksOf('items a, b buyer x[1..2] = additive { *: uniform(0, 1) }', { method: 'exact' });
    assert.deepEqual(exact.notes, [{ code: 'no-benchmark', name: 'bundle-myerson', why: 'inexact' }]);
    const hard = 'items g[1..24] buyer x[1..8] = budget(3) { g: uniform { 0.3, 0.7, 1.1 } }';
    const { vcg, notes } = await benchmarksOf(hard, { samples: 30 });
    assert.equal(vcg, undefined);
    assert.deepEqual(notes[0], { code: 'no-benchmark', name: 'vcg', why: 'allocations' });
  });
});

describe('the best known revenue', () => {
  const estimate = (value, margin) => ({ value, exact: false, low: value - margin, high: value + margin, samples: 99 });
  const [prices, tuned, vcg] = ['item-prices', 'tuned-aspe', 'vcg'].map(name => revenue => ({ name, revenue }));

  it('lets an estimate beat an exact figure only by its whole interval', () => {
    assert.equal(bestMechanismOf([tuned(estimate(5.1, 0.2)), prices(exactly(5))]).name, 'item-prices');
    assert.equal(bestMechanismOf([tuned(estimate(5.3, 0.2)), prices(exactly(5))]).name, 'tuned-aspe');
    assert.equal(bestKnownOf(tuned(estimate(5, 0.1)), [vcg(estimate(5.5, 1))], 0).name, 'tuned-aspe');
  });

  it('prefers posted prices on a tie', () => {
    assert.equal(bestKnownOf(prices(exactly(5)), [vcg(exactly(5 + 1e-9))], 1e-8).name, 'item-prices');
  });

  it('proves Rev when it is exact and meets an exact bound', () => {
    const rev = { optimum: { ...exactly(5), bound: 'upper' }, source: 'welfare', note: { code: 'no-rev' } };
    assert.deepEqual(reconciled(rev, exactly(5)), { optimum: exactly(5), source: 'optimal', note: undefined });
    assert.equal(reconciled(rev, estimate(5, 0.1)).source, 'welfare');
  });
});
