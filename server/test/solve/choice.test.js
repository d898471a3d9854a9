import assert from 'node:assert/strict';
import { oracleWork } from '../../src/market/valuations/oracle-work.ts';
import { exactly } from '../../src/numerics/figure.ts';
import { choose } from '../../src/solve/choice.ts';
import { demand } from '../../src/solve/demand.ts';
import { loadSolversFor } from '../../src/solve/integer.ts';
import { marketOf } from '../support';
import { range, sum } from '../welfare/random-markets';
import { near, pricingOf, welfareOf } from '../welfare/support';
import { choiceByDefinition, tiedBuyer, WRITERS } from './tied-buyers';

async function saleOf(text) {
  const { welfare, revenue } = pricingOf(await welfareOf(text, {}, ['p']), 'p');
  return [welfare, revenue];
}

async function assertFollowsRule({ text, valuation, classes, drawPrices }, rounds) {
  await loadSolversFor(marketOf(text));
  for (const prices of range(rounds).map(drawPrices)) {
    const expected = choiceByDefinition(valuation, classes, prices);
    assert.deepEqual(choose(valuation, prices).bundle, expected.bundle, `${text} at ${prices}`);
  }
}

/** Past 20 items these can need several MILPs for one choice, so they get fewer seeds. */
const BY_MILP = ['sum', 'cap', 'nested'];

describe('the tie rule on many items', () => {
  it('takes the higher value from an overlapping sum', async () => {
    const text = `items hall, seat[1..20]
      buyer b = k_demand(10) { seat: 1 } + unit_demand { hall: 30, seat: 1 }
      prices p { hall: 5, seat: 1 }`;
    assert.deepEqual(await saleOf(text), [exactly(40), exactly(15)]);
  });

  it('takes the higher value from a path of covers', async () => {
    const pairs = range(20).map(at => `{g[${at + 1}..${at + 2}]}: 1`);
    const text = `items g[1..21] buyer x = set_cover { ${pairs.join(', ')} } prices p { *: 1 }`;
    assert.deepEqual(await saleOf(text), [exactly(11), exactly(11)]);
  });

  it('tells apart covers whose costs differ by less than 1e-7 of the value of all items', async () => {
    const buyer = tiedBuyer(101, 'sum', [2, 10, 10], [1e6, 1, 1]);
    // It is the second draw of prices that makes the difference matter.
    buyer.drawPrices();
    await assertFollowsRule(buyer, 1);
  });

  it("finds a best bundle where HiGHS's presolver calls the program infeasible", async () => {
    const { text, valuation, classes } = tiedBuyer(205, 'nested', [1, 11, 11], [1e7, 1, 1]);
    await loadSolversFor(marketOf(text));
    const prices = new Float64Array(23).fill(1.99);
    for (const item of [2, 3, 4, 7, 10, 11, 12, 14, 17]) prices[item] = 0;
    [prices[0], prices[5], prices[21]] = [Infinity, 9950000, Infinity];
    near(demand(valuation, prices).utility, choiceByDefinition(valuation, classes, prices).utility, 1e-9);
  });

  for (const [name, sizes, units, milpSeeds] of [
    ['14 items', [5, 5, 4], [1, 1, 1], 4],
    ['23 items with amounts in tenths', [8, 8, 7], [0.1, 0.3, 0.7], 1],
    ['22 items with amounts a million times apart', [2, 10, 10], [1e6, 1, 1], 1],
  ]) {
    it(`holds for every kind on ${name}`, async () => {
      for (const kind of Object.keys(WRITERS)) {
        // Its MILPs take seconds at these sizes, so the oracles' tests hold them to brute force on fewer items.
        if (kind === 'best' && sum(sizes) > 20) continue;
        for (const seed of range(BY_MILP.includes(kind) ? milpSeeds : 4))
          await assertFollowsRule(tiedBuyer(seed, kind, sizes, units), 2);
      }
    });
  }

  it('gives the same bundle for the same charge, whatever was asked before', () => {
    const answer = (valuation, prices) => {
      const before = oracleWork.spent;
      return { ...choose(valuation, prices), steps: oracleWork.spent - before };
    };
    for (const kind of ['budget', 'coverage', 'set_cover', 'oxs', 'max']) {
      for (const sizes of [
        [5, 5, 4],
        [8, 8, 7],
      ]) {
        const fresh = () => tiedBuyer(1, kind, sizes);
        const { valuation, drawPrices } = fresh();
        for (const prices of range(4).map(drawPrices))
          assert.deepEqual(answer(valuation, prices), answer(fresh().valuation, prices), kind);
      }
    }
  });
});
