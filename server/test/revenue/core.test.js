import assert from 'node:assert/strict';
import { startRun } from '../../src/market/run';
import { range, maskToBundle, totalOver, without } from '../../src/market/bundle';
import { ladderOf } from '../../src/market/ladder';
import { analyseCore } from '../../src/revenue/core';
import { optimalRevenueOf } from '../../src/revenue/optimum';
import { RevenueContext } from '../../src/revenue/context';
import { loadSolver } from '../../src/solve/glpk';
import { caseText } from '../support.js';
import { assertClose, earned, mechanismOf, randomMarket, revenueOf } from './support.js';

const sum = amounts => amounts.reduce((a, b) => a + b, 0);

/** `x` is the least non-negative number at which `excess` is at most `limit`. */
function assertLeast(x, excess, limit, label) {
  assert.ok(x >= 0 && excess(x + 1e-7) <= limit + 1e-8, `${label} is too low`);
  assert.ok(x === 0 || excess(x - 1e-7) > limit, `${label} is too high`);
}

describe('the core', () => {
  const cases = [];
  before(async () => {
    await loadSolver();
    for (let seed = 1; seed <= 24; seed++) {
      const independent = seed % 2 === 0;
      const market = randomMarket({
        items: independent ? 2 + (seed % 4) / 2 : 1 + (seed % 5),
        buyers: 1 + (seed % 3),
        types: independent ? 2 : 3,
        independent,
        seed,
      });
      const { rule } = await optimalRevenueOf(new RevenueContext(market, startRun(market)));
      cases.push({ ...rule, core: analyseCore(rule) });
    }
  });

  it('has the thresholds that the rules for atoms define', () => {
    for (const {
      joint: { priors, priorOf, m },
      lotteries,
      core,
    } of cases) {
      priors.forEach(({ types, probabilities }, prior) => {
        const above = (item, level) => sum(probabilities.filter((_, type) => types[type].value([item]) > level));
        const beta = core.beta[prior];
        for (const item of range(m)) {
          const won = sum(
            lotteries[prior].flatMap((lottery, type) =>
              lottery.filter(({ bundle }) => bundle.includes(item)).map(({ weight }) => weight * probabilities[type]),
            ),
          );
          if (priorOf.length === 1) assert.equal(beta[item], 0);
          else assertLeast(beta[item], x => above(item, x), won / 2, 'β');
        }
        assertLeast(core.c[prior], x => sum(range(m).map(item => above(item, beta[item] + x))), 1 / 2, 'c');
        assertLeast(
          core.tau[prior],
          x => sum(range(m).map(item => above(item, Math.max(beta[item], core.prices[item] + x)))),
          1 / 2,
          'τ',
        );
      });
    }
  });

  it('has prices that meet both inequalities of Lemma 5.7, for every T', () => {
    assert.ok(cases.filter(({ core }) => core.value > 0).length > 12);
    for (const {
      joint: { priors, m },
      lotteries,
      core,
    } of cases) {
      const expectation = (rule, gain) =>
        sum(
          priors.flatMap(({ types, probabilities, members }, prior) =>
            types.flatMap((valuation, type) => {
              const kept = item => valuation.value([item]) <= core.beta[prior][item] + core.c[prior] + 1e-9;
              const value = bundle => valuation.value(bundle.filter(kept));
              return rule[prior][type].map(
                ({ bundle, weight }) => members.length * probabilities[type] * weight * gain(value, bundle),
              );
            }),
          ),
        );
      assertClose(
        core.value,
        expectation(lotteries, (value, bundle) => value(bundle)),
      );
      assert.ok(core.gap >= core.value / ladderOf(m).alpha - 1e-8);
      const lambda = core.lambda();
      for (const mask of range(2 ** m)) {
        const taken = maskToBundle(mask, range(m));
        const left = expectation(
          lambda,
          (value, bundle) => value(without(bundle, taken)) - totalOver(bundle, core.prices),
        );
        assert.ok(totalOver(taken, core.prices) + left >= core.gap - 1e-7, `T = {${taken}}`);
      }
    }
  });

  it('is not empty when every value sits on a threshold', async () => {
    const result = await revenueOf(caseText('known-values'));
    assert.equal(result.core.value, 5);
    assert.equal(earned(result, 'median-aspe'), 5);
    assert.deepEqual(
      mechanismOf(result, 'median-aspe').entryFees.map(entry => entry.fee),
      [2.5],
    );
  });
});
