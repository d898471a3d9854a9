import assert from 'node:assert/strict';
import { completeInformationPrices } from '../../src/game/complete.ts';
import { generate } from '../../src/generate/index.ts';
import { maxOverSubsets, range, subsetSums } from '../../src/market/bundle.ts';
import { ladderOf } from '../../src/market/ladder.ts';
import { startRun } from '../../src/market/run.ts';
import { bestAllocation } from '../../src/solve/allocation/index.ts';
import { loadSolver } from '../../src/solve/glpk.ts';
import { marketOf, useSmallerAllowances } from '../support';
import { fullGame, near, oneBuyer, play, valuationsOf, valuesOf } from './support';

function pricesOf(market, bundles = [range(market.items.length)]) {
  const classes = market.buyers.map(buyer => buyer.class);
  return completeInformationPrices(valuationsOf(market), bundles, market.items.length, startRun(market), classes);
}

function floorOf(market, prices) {
  const paid = subsetSums(prices);
  const surpluses = valuationsOf(market).map(valuation =>
    maxOverSubsets(Float64Array.from(valuesOf(valuation, range(prices.length)), (value, s) => value - paid[s])),
  );
  return Math.min(
    ...paid.map((revenue, t) => surpluses.reduce((total, best) => total + best[paid.length - 1 - t], revenue)),
  );
}

describe('complete-information prices', () => {
  before(loadSolver);

  it("have a floor of at least the sum of the buyers' games, and so of OPT / α", async () => {
    for (let seed = 1; seed <= 40; seed++) {
      const market = marketOf(
        generate({ family: 'random', items: 1 + (seed % 6), buyers: 1 + (seed % 4), types: 1, seed }),
      );
      const valuations = valuationsOf(market);
      const { value, bundles } = bestAllocation(valuations, market.items.length);
      const games = bundles.map((bundle, buyer) =>
        Math.max(
          ...ladderOf(bundle.length)
            .rungs.slice(0, -1)
            .map(q =>
              fullGame(
                valuesOf(valuations[buyer], bundle),
                bundle.map(() => q),
              ),
            ),
        ),
      );
      const floor = floorOf(market, await pricesOf(market, bundles));
      assert.ok(floor >= games.reduce((a, b) => a + b) - 1e-7, `seed ${seed}`);
      assert.ok(floor >= value / ladderOf(market.items.length).alpha - 1e-7, `seed ${seed}`);
    }
  });

  for (const kind of ['xos', 'oxs', 'k_demand', 'coverage', 'budget']) {
    it(`secure the game's value by the closed form, for ${kind}`, async () => {
      const market = oneBuyer(kind, 10, 5);
      const best = (await play(market)).points.reduce((a, b) => (b.g > a.g + 1e-7 ? b : a));
      const prices = await pricesOf(market);
      assert.ok(floorOf(market, prices) >= best.g - 1e-7);
      near(
        prices.reduce((a, b) => a + b),
        best.f,
      );
    });
  }

  it('need no table of bundles for XOS buyers', async () => {
    assert.deepEqual([...new Set(await pricesOf(marketOf('items g[1..1000] buyer x = additive { *: 3 }')))], [1.5]);
    // (1 − q)·f(q) = (1 − q)·min(10, 40·q) is greatest at q = 1/4, where each item is bought that often.
    for (const form of ['k_demand(10)', 'budget(10)']) {
      for (const price of await pricesOf(marketOf(`items g[1..40] buyer x = ${form} { *: 1 }`))) near(price, 1 / 4);
    }
  });

  it('do not give a left-over item away', async () => {
    const market = marketOf('items a, b, c buyer x = unit_demand { a: 10, b: 9, c: 0 }');
    assert.deepEqual([...(await pricesOf(market, [[0]]))], [5, 4.5, 0]);
  });

  it('refuse a large bundle with no closed form', () =>
    assert.rejects(pricesOf(marketOf('items g[1..17] buyer x = symmetric [1, 1, 2]')), { kind: 'too-large' }));
});

describe('complete-information prices past their allowance', () => {
  useSmallerAllowances({ game: { completeInformation: 2e8 } });

  it('give up on a game whose strategies need thousands of bundles', () => {
    const weights = range(16).map(k => `g[${k + 1}]: ${k + 1}`);
    const text = `items g[1..16] buyer x = symmetric [2, 2, 3, 4, 4, 4, 6, 6, 6, 7, 8] + unit_demand { ${weights} } / 50`;
    return assert.rejects(pricesOf(marketOf(text)), { kind: 'too-large' });
  });
});
