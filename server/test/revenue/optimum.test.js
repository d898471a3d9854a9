import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { startRun } from '../../src/market/run.ts';
import { WorkBudget } from '../../src/numerics/budget.ts';
import { RevenueContext } from '../../src/revenue/context.ts';
import { exPostSupply } from '../../src/revenue/optimum/ex-post.ts';
import { maximiseRevenue } from '../../src/revenue/optimum/generate.ts';
import { optimalRevenueOf } from '../../src/revenue/optimum/index.ts';
import { listProfiles } from '../../src/revenue/optimum/profiles.ts';
import { optimumSolver, relaxationSolver } from '../../src/revenue/optimum/programs.ts';
import { programSpaceOf } from '../../src/revenue/optimum/types.ts';
import { PriorCatalog } from '../../src/revenue/priors.ts';
import { loadSessions } from '../../src/solve/highs.ts';
import { expectedOptimum } from '../../src/welfare/index.ts';
import { caseText, marketOf } from '../support.js';
import { assertClose, randomMarket, textbookRev } from './support.js';

const expected = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));
const jointPriorOf = market => new PriorCatalog(market, 1).real;

async function revOf(text) {
  const market = marketOf(text);
  const { optimum } = await optimalRevenueOf(new RevenueContext(market, startRun(market)));
  assert.deepEqual({ ...optimum, value: 0 }, { value: 0, exact: true });
  return optimum.value;
}

/** Incentives, participation, supply and the revenue, worked out from the real valuations. */
function assertSound({ priors, largest, m }, { revenue, lotteries, payments }) {
  const sold = new Array(m).fill(0);
  let paid = 0;
  priors.forEach(({ types, probabilities, members }, prior) => {
    types.forEach((valuation, type) => {
      const utilityAs = claimed =>
        lotteries[prior][claimed].reduce(
          (total, { bundle, weight }) => total + weight * valuation.value(bundle),
          -payments[prior][claimed],
        );
      const truthful = utilityAs(type);
      assert.ok(truthful >= -1e-8 * largest, 'taking part must not hurt');
      types.forEach((_, claimed) => assert.ok(utilityAs(claimed) <= truthful + 1e-8 * largest, 'lying must not pay'));
      assert.ok(lotteries[prior][type].reduce((total, { weight }) => total + weight, 0) <= 1 + 1e-8);
      const mass = members.length * probabilities[type];
      for (const { bundle, weight } of lotteries[prior][type]) for (const item of bundle) sold[item] += mass * weight;
      paid += mass * payments[prior][type];
    });
  });
  assert.ok(sold.every(chance => chance <= 1 + 1e-8));
  assertClose(paid, revenue);
}

describe('the optimal revenue', () => {
  let open;
  before(async () => (open = await loadSessions()));

  for (const [file, { optimalRevenue }] of Object.entries(expected)) {
    if (optimalRevenue !== undefined) {
      it(`matches ${file}`, async () => assertClose(await revOf(caseText(file)), optimalRevenue));
    }
  }

  for (const [text, rev] of [
    ['items a, b buyer x = additive { *: uniform { 1, 2 } }', 9 / 4],
    ['items a, b buyer x = additive { *: uniform { 0, 1, 2 } }', 13 / 9],
    ['items a, b buyer x = additive { *: mixture { 1/6: 1, 1/2: 2, 1/3: 4 } }', 61 / 18],
    ['items a, b buyer x[1..3] = additive { *: uniform { 1, 2 } }', 231 / 64],
    ['items a buyer x[1..3] = additive { a: uniform { 1, 2, 3 } }', 64 / 27],
  ]) {
    it(`is ${rev.toFixed(4)} for ${text}`, async () => assertClose(await revOf(text), rev));
  }

  it('agrees with the textbook program, is sound, and lies below both bounds', async () => {
    for (let seed = 1; seed <= 36; seed++) {
      const [kind, items, buyers, types] = [
        ['mixed', 3, 2, 4],
        ['mixed', 2, 3, 3],
        ['additive', 2, 3, 3],
        ['additive', 1, 3, 5],
        ['mixed', 3, 1, 9],
        ['xor', 3, 2, 3],
      ][seed % 6];
      const market = randomMarket({ kind, items, buyers, types, seed });
      const joint = jointPriorOf(market);
      const { mechanism } = optimumSolver(joint)(open, new WorkBudget());
      assertClose(mechanism.revenue, textbookRev(market), 1e-6, `seed ${seed}:`);
      assertSound(joint, mechanism);
      const relaxed = relaxationSolver(joint)(open, new WorkBudget());
      assertSound(joint, relaxed.mechanism);
      const welfare = await expectedOptimum(market, startRun(market));
      assert.ok(mechanism.revenue <= Math.min(relaxed.upper, welfare.value) * (1 + 1e-9), `seed ${seed}`);
    }
  });

  it('treats identical buyers by multiset, also when they outnumber the items', () => {
    const market = marketOf(`items a, b
      buyer x[1..4] = mixture {
        0.2: unit_demand { a: 5, b: 4 }, 0.5: additive { a: 2, b: 2 }, 0.3: budget(4) { a: 1, b: 3.5 },
      }`);
    assertClose(
      optimumSolver(jointPriorOf(market))(open, new WorkBudget()).mechanism.revenue,
      textbookRev(market),
      1e-6,
    );
  });

  it("gives additive buyers the same by Border's constraints as by profiles", () => {
    const joint = jointPriorOf(
      marketOf(`items a, b, c
      buyer x[1..3] = additive { a: uniform { 1, 4 }, b: mixture { 0.8: 2, 0.2: 5 }, c: uniform { 0, 3 } }
      buyer y = additive { a: uniform { 2, 3 }, b: uniform { 1, 6 } }`),
    );
    const byProfiles = maximiseRevenue(programSpaceOf(joint, false), exPostSupply, open, new WorkBudget());
    assertClose(optimumSolver(joint)(open, new WorkBudget()).mechanism.revenue, byProfiles.mechanism.revenue);
  });

  it("agrees with Border's constraints where profiles are pooled into blocks", () => {
    for (const text of [
      `items a, b
      buyer x = additive { a: uniform { 1, 4, 6 }, b: uniform { 0, 2, 5 } }
      buyer y = additive { a: uniform { 2, 3, 7 }, b: mixture { 0.5: 1, 0.3: 3, 0.2: 6 } }
      buyer z = additive { a: uniform { 0, 5, 6 }, b: uniform { 2, 3, 4 } }`,
      'items a, b buyer x[1..5] = additive { a: uniform { 1, 4, 6 }, b: uniform { 0, 2, 3, 5 } }',
    ]) {
      const joint = jointPriorOf(marketOf(text));
      const space = programSpaceOf(joint, false);
      assert.ok(listProfiles(space).length > 512);
      const rev = optimumSolver(joint)(open, new WorkBudget()).mechanism.revenue;
      const { mechanism } = maximiseRevenue(space, exPostSupply, open, new WorkBudget());
      assertClose(mechanism.revenue, rev);
      assertSound(joint, mechanism);
      const unfinished = maximiseRevenue(space, exPostSupply, open, new WorkBudget(3e6));
      assert.equal(unfinished.stopped, 'work');
      assert.ok(unfinished.upper >= rev * (1 - 1e-9) && unfinished.upper < Infinity);
    }
  });

  it('folds interchangeable items for additive buyers, with the same result', () => {
    for (const [text, rows] of [
      ['items g[1..3] buyer x = additive { *: mixture { 0.5: 1, 0.3: 2, 0.2: 5 } }', 10],
      [
        'items g[1..3] buyer x[1..2] = additive { *: uniform { 0, 1, 3 } } buyer y = additive { *: uniform { 1, 2 } }',
        14,
      ],
      ['items g[1..2], h buyer x[1..3] = additive { g: q * uniform { 1, 2 }, h: q } where q ~ uniform { 1, 3 }', 6],
    ]) {
      const joint = jointPriorOf(marketOf(text));
      const unfolded = { ...joint, classes: joint.valued.map(item => [item]) };
      assert.equal(programSpaceOf(joint, true).types.length, rows);
      for (const solver of [optimumSolver, relaxationSolver]) {
        const { mechanism } = solver(joint)(open, new WorkBudget());
        assertClose(mechanism.revenue, solver(unfolded)(open, new WorkBudget()).mechanism.revenue);
        assertSound(joint, mechanism);
      }
    }
  });

  it('does not fold items that can only be rotated', () => {
    const market = marketOf(`items a, b, c
      buyer x[1..2] = uniform { additive { a: 1, b: 2, c: 4 }, additive { a: 2, b: 4, c: 1 }, additive { a: 4, b: 1, c: 2 } }`);
    const joint = { ...jointPriorOf(market), classes: [[0, 1, 2]] };
    assertClose(optimumSolver(joint)(open, new WorkBudget()).mechanism.revenue, textbookRev(market), 1e-6);
  });

  it('reaches one buyer with 200 types on 4 items, and 3 buyers with 8 types on 3 items @slow', () => {
    for (const size of [
      { buyers: 1, types: 200, items: 4 },
      { buyers: 3, types: 8, items: 3 },
    ]) {
      const joint = jointPriorOf(randomMarket(size));
      assertSound(joint, optimumSolver(joint)(open, new WorkBudget()).mechanism);
    }
  });

  it('gives the same on either solver', async () => {
    const solver = optimumSolver(jointPriorOf(randomMarket({ buyers: 2, types: 2, items: 3, independent: true })));
    assertClose(
      solver(await loadSessions('glpk'), new WorkBudget()).mechanism.revenue,
      solver(open, new WorkBudget()).mechanism.revenue,
      1e-7,
    );
  });

  it('leaves a valid bound and no mechanism when it is stopped early', () => {
    const solver = optimumSolver(
      jointPriorOf(randomMarket({ kind: 'unit_demand', buyers: 2, types: 3, items: 3, independent: true })),
    );
    const early = solver(open, new WorkBudget(1));
    assert.deepEqual([early.mechanism, early.stopped], [undefined, 'work']);
    assert.ok(early.upper < Infinity && early.upper >= solver(open, new WorkBudget()).mechanism.revenue);
  });

  it('is unchanged by an idle buyer and a worthless item', async () => {
    assertClose(
      await revOf(`${caseText('licences')
        .replace(/prices.*/, '')
        .replace('*: 8', 'north: 8, south: 8, east: 8')}
      items junk buyer idle = additive { junk: 0 }`),
      13.375,
    );
  });

  it('keeps an outcome of probability 1e-12', async () => {
    const longshot = 'mixture { 1e-12: 1e12, 1 - 1e-12: 0 }';
    assertClose(await revOf(`items a buyer x = additive { a: 1 } buyer y = additive { a: ${longshot} }`), 2, 1e-7);
    assertClose(
      await revOf(`items a, b buyer x = additive { a: uniform { 1, 3 } } buyer y = additive { b: ${longshot} }`),
      2.5,
      1e-7,
    );
    assertClose(
      await revOf(
        `items a, b buyer x = unit_demand { a: uniform { 1, 3 }, b: 0.5 } buyer y = unit_demand { b: ${longshot} }`,
      ),
      2.75,
      1e-7,
    );
  });
});
