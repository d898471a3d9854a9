import assert from 'node:assert/strict';
import { range } from '../../src/market/bundle.ts';
import { WorkBudget } from '../../src/numerics/budget.ts';
import { myersonEarnings } from '../../src/revenue/optimum/myerson-earnings.ts';
import { bestAnonymousPrice } from '../../src/revenue/search/best-offer.ts';
import { typeSpaceOf } from '../../src/sale/type-space.ts';
import { marketOf } from '../support.js';
import { assertClose, assertWithinFourErrors, earned, mechanismOf, revenueOf } from './support.js';

/** From the number of buyers with each value. */
const textOf = buyers =>
  `items a ${buyers.map(([count, value], at) => `buyer b${at}[1..${count}] = additive { a: ${value} }`).join(' ')}`;
const cohortsOf = buyers => [typeSpaceOf(marketOf(textOf(buyers))).marginals()[0], buyers.map(([count]) => count)];

const { E, exp, sqrt } = Math;
/** Pr[Z > z] for a standard normal Z, by its series. */
function normalTail(z) {
  let [term, sum] = [z, 0];
  for (let k = 1; k < 100; k++) [sum, term] = [sum + term, (term * z * z) / (2 * k + 1)];
  return 1 / 2 - (sum * exp((-z * z) / 2)) / sqrt(2 * Math.PI);
}
const monopoly = above => Math.max(...range(4000).map(k => (k / 1000) * above(k / 1000)));

describe("Myerson's auction by integration", () => {
  for (const [buyers, revenue, welfare] of [
    [[[2, 'uniform(0, 1)']], 5 / 12, 7 / 12],
    [[[200, 'uniform(0, 1)']], 199 / 201, 200 / 201],
    [[[2, 'uniform(2, 3)']], 7 / 3, 8 / 3],
    [[[2, 'exponential(1)']], 2 / E - 1 / (2 * E * E), 4 / E - 3 / (2 * E * E)],
    [[[2, 'pareto(1, 1.5)']], 3 / 2, 9 / 2],
    [[[1, 'beta(2, 1)']], 2 / (3 * sqrt(3)), (2 / 3) * (1 - 1 / sqrt(27))],
    [[[1, 'lognormal(0, 1)']], monopoly(x => (x > 0.1 ? normalTail(Math.log(x)) : 1))],
    [[[1, 'normal(1, 1)']], monopoly(x => normalTail(x - 1) / normalTail(-1))],
    // The stronger buyer needs a value higher by 1/2 to win.
    [
      [
        [1, 'uniform(0, 1)'],
        [1, 'uniform(0, 2)'],
      ],
      31 / 48,
      11 / 12,
    ],
    // An atom at the cap, with the virtual value 3/4. Below it, values from 1/2 are served.
    [[[2, 'min(uniform(0, 1), 0.75)']], 79 / 192, 101 / 192],
    // Every price earns 1, so only the atom has a positive virtual value.
    [[[2, 'min(pareto(1, 1), 10)']], 1.9, 1.9],
    // A gap. Values from 4 have the virtual value 2v − 5, and the atom has 2.
    [[[2, 'mixture { 1/2: 3, 1/2: uniform(4, 5) }']], 43 / 12, 25 / 6],
    // Ironing. Values from 1.517 to 3.184 share the virtual value 2 − √(8/3), and the reserve is 4/3.
    [[[2, 'mixture { 3/4: uniform(0, 2), 1/4: uniform(2, 6) }']], 1.195446841, 2.304553159],
  ]) {
    it(`has the closed form for ${buyers.map(each => each.join(' × ')).join(' and ')}`, () => {
      const found = myersonEarnings(...cohortsOf(buyers), new WorkBudget(1e9));
      assertClose(found.revenue, revenue, 1e-6, 'revenue');
      if (welfare) assertClose(found.welfare, welfare, 1e-6, 'welfare');
    });
  }

  it('gives no figure that it could not confirm', () => {
    assert.equal(myersonEarnings(...cohortsOf([[2, 'uniform(0, 1)']]), new WorkBudget(1e6)), undefined);
  });
});

describe('revenue by integration', () => {
  it('finds the highest peak of revenue, however narrow or far', () => {
    const priceFor = (...buyers) => bestAnonymousPrice(...cohortsOf(buyers));
    assertClose(priceFor([2, 'uniform(0, 1)']), 1 / sqrt(3), 1e-5);
    assert.equal(priceFor([1, 'mixture { 0.999999: uniform(0, 1), 0.000001: uniform(1e6, 1.1e6) }']), 1e6);
    assertClose(priceFor([1, 'mixture { 1/2: uniform(0, 0.1), 1/2: 1/3 }']), 1 / 3, 1e-11);
  });

  it('is exact throughout for two uniform buyers and one item', async () => {
    const result = await revenueOf(textOf([[2, 'uniform(0, 1)']]), { method: 'exact' });
    assert.deepEqual([result.optimum.bound, result.optimumSource], [undefined, 'optimal']);
    assertClose(result.optimum.value, 5 / 12, 1e-6);
    for (const name of ['bundle', 'rspm', 'tuned-aspe']) assertClose(earned(result, name), 25 / 64);
    assertClose(earned(result, 'item-prices'), 2 / (3 * sqrt(3)));
    assert.deepEqual(Object.values(mechanismOf(result, 'bundle').bundlePrices), [5 / 8, 1 / 2]);
    assert.deepEqual([result.best, result.bestKnown], ['bundle', { name: 'item-myerson', revenue: result.optimum }]);
    assert.doesNotMatch(result.notes.join(), /samples|not computed/);
  });

  it('names the posted price when that is optimal', async () => {
    const { bestKnown, optimum, benchmarks } = await revenueOf(textOf([[1, 'exponential(1)']]));
    assert.deepEqual(bestKnown, { name: 'item-prices', revenue: optimum });
    assert.ok(benchmarks.every(({ revenue }) => revenue.value <= optimum.value));
  });

  it('agrees with sampling for one valued item, and buyers of every sort', async () => {
    const text = `items idle, a
      buyer x[1..2] = unit_demand { a: mixture { 0.8: uniform(0, 1), 0.2: uniform(2, 3) } }
      buyer y = additive { a: uniform { 0, 1, 2 } }
      buyer z = additive { a: min(uniform(0, 3), 2.5) }`;
    const [exact, sampled] = [await revenueOf(text), await revenueOf(text, { method: 'sample', samples: 3000 })];
    for (const list of ['mechanisms', 'benchmarks']) {
      exact[list].forEach(({ name, revenue, welfare }, at) => {
        assert.ok(revenue.exact && welfare.exact && !sampled[list][at].revenue.exact, name);
        assertWithinFourErrors(sampled[list][at].revenue, revenue.value, 0, name);
        assertWithinFourErrors(sampled[list][at].welfare, welfare.value, 0, name);
      });
    }
  });

  it('prices each of several items at its best, beside sampled mechanisms', async () => {
    const text = 'items a, b buyer x = additive { a: uniform(0, 1), b: uniform(1, 4) }';
    // With no time for the searches, which these prices do not need.
    const result = await revenueOf(text, { samples: 30 }, { deadline: 0 });
    const { prices, revenue } = mechanismOf(result, 'item-prices');
    assert.deepEqual([prices, revenue.exact], [{ a: 0.5, b: 2 }, true]);
    assertClose(revenue.value, 1 / 4 + 4 / 3);
    assert.ok(earned(result, 'tuned-aspe') >= revenue.value);
    assert.match(result.notes.join(), /real one: bundle, rspm, tuned-aspe\./);
  });
});
