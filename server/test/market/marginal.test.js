import assert from 'node:assert/strict';
import { drawValuation } from '../../src/market/draw.ts';
import { marginalOf } from '../../src/market/marginal/index.ts';
import { expectedHighest, integrateTails } from '../../src/market/marginal/integrals.ts';
import { integrate, NOT_CONVERGED } from '../../src/numerics/quadrature.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { typeSpaceOf } from '../../src/sale/type-space.ts';
import { marketOf } from '../support';

const { exp, log, sqrt, PI } = Math;

const valuationOf = text => marketOf(`items a, b\nbuyer x = ${text}`).buyers[0].valuation;
const weight = text => marginalOf(valuationOf(`additive { a: ${text} }`), 0);

function close(actual, expected, what, tolerance = 1e-9) {
  assert.ok(Math.abs(actual - expected) <= tolerance * Math.abs(expected), `${what} is ${actual}, not ${expected}`);
}

const productTo = (n, factor) => Array.from({ length: n }, (_, k) => factor(k + 1)).reduce((a, b) => a * b);
const harmonic = n => Array.from({ length: n }, (_, k) => 1 / (n - k)).reduce((a, b) => a + b);
/** E max of n draws of pareto(1, shape), and of beta(1, b). */
const paretoMax = (n, shape) => productTo(n, k => k / (k - 1 / shape));
const betaMax = (n, b) => 1 - productTo(n, k => k / (k + 1 / b));

describe('the distribution of one value', () => {
  it('gives the expected highest value of each family, in any unit and for few or many buyers', () => {
    const anyCount = {
      'uniform(2, 5)': n => 2 + (3 * n) / (n + 1),
      'exponential(4)': n => harmonic(n) / 4,
      'pareto(2, 3)': n => 2 * paretoMax(n, 3),
      'pareto(1, 1.05)': n => paretoMax(n, 1.05),
      'pareto(1, 1.001)': n => paretoMax(n, 1.001),
      'beta(0.1, 1)': n => n / (n + 10),
      'beta(1, 0.2)': n => betaMax(n, 0.2),
      'beta(1, 5000)': n => betaMax(n, 5000),
      '(10 - uniform(0, 5))': n => 5 + (5 * n) / (n + 1),
      '(1 - beta(1, 0.1))': n => n / (n + 10),
      'min(exponential(1), exponential(2), exponential(3))': n => harmonic(n) / 6,
      'min(pareto(1, 1.1), pareto(1, 0.5))': n => paretoMax(n, 1.6),
      'max(pareto(1, 1.1), pareto(1, 1.1))': n => paretoMax(2 * n, 1.1),
    };
    // Φ(3/√2), for the lognormal.
    const forTwo = {
      'lognormal(1, 3)': 2 * exp(5.5) * 0.9830525732376554,
      'normal(0, 1)': 2 / sqrt(PI),
      'normal(1000, 0.001)': 1000 + 0.001 / sqrt(PI),
      'beta(0.5, 0.5)': 1 / 2 + 2 / PI ** 2,
      'beta(2, 2)': 22 / 35,
    };
    for (const unit of [1e-9, 1, 1e12]) {
      const highest = (text, n) => expectedHighest([weight(`${unit} * ${text}`)], [n]) / unit;
      for (const [text, truth] of Object.entries(anyCount))
        for (const n of unit === 1 ? [1, 3, 10_000] : [3])
          close(highest(text, n), truth(n), `${n} of ${unit} * ${text}`);
      for (const [text, truth] of Object.entries(forTwo)) close(highest(text, 2), truth, `${unit} * ${text}`);
    }
  });

  it('has the mean of each transformation, by formula and by integration', () => {
    const means = {
      'exponential(1) / 4 + 2': 2.25,
      'uniform { 0, 1, 5 } * uniform(0, 1)': 1,
      'min(exponential(1), 2)': 1 - exp(-2),
      'min(exponential(1), 1e-9)': -Math.expm1(-1e-9),
      'min(pareto(1, 0.5), 100)': 19,
      'min(pareto(1, 1), 1e12)': 1 + log(1e12),
      'min(pareto(1, 1 + 1e-12), 1e12)': 1 + log(1e12),
      'max(exponential(1), 2)': 2 + exp(-2),
      'max(0, 3 - exponential(1))': 2 + exp(-3),
      'max(0, exponential(1) - 40)': exp(-40),
      'min(max(uniform(0, 4), 1), 2)': 1.625,
      'exponential(uniform { 1, 2 })': 0.75,
      'uniform(1, uniform { 1, 3 })': 1.5,
      'mixture { 1e-9: 1e12 * exponential(1), 1 - 1e-9: uniform { 1, uniform(0, 2) } }': 1001 - 1e-9,
      'uniform { normal(1, 1e-6), normal(2.01, 1e-6), normal(3, 1e-6) }': 6.01 / 3,
      'normal(-1e6, 1)': 1e-6,
      'beta(30000, 10000)': 0.75,
      '(2 * t where t ~ uniform(0, 1))': 1,
      '(k * uniform(0, k) where k ~ uniform { 1, 3 })': 2.5,
      '(uniform { t, 3 * t, 2 } where t ~ min(uniform(0, 2), 1))': 5 / 3,
    };
    for (const [text, mean] of Object.entries(means)) {
      close(weight(text).excess(0), mean, text);
      close(expectedHighest([weight(text)], [1]), mean, `the integral of ${text}`);
    }
  });

  it('keeps its relative accuracy far in the tail', () => {
    close(weight('normal(100, 1)').above(110), 7.619853024160527e-24, 'normal');
    close(weight('lognormal(0, 1)').above(exp(20)), 2.7536241186062337e-89, 'lognormal');
    close(weight('beta(1, 20)').excess(0.9), 0.1 ** 21 / 21, 'beta');
    close(weight('exponential(2)').upperQuantile(1e-100), 50 * log(10), 'a quantile');
  });

  it('keeps an atom through scaling', () => {
    const marginal = weight('0.1 * min(uniform(0, 4), 3) + 0.7');
    const top = marginal.breakpoints.at(-1);
    assert.deepEqual([marginal.atLeast(top), marginal.above(top), marginal.upperQuantile(0.25)], [0.25, 0, top]);
    assert.equal(marginal.upperQuantile(1), 0.7);
  });

  it('integrates other functions of the chances', () => {
    const bothPass = ([a, b]) => a * b;
    close(integrateTails([weight('pareto(1, 1.05)'), weight('pareto(1, 1.05)')], bothPass), 21 / 11, 'the lesser');
    close(integrateTails([weight('uniform { 1, 3 }'), weight('uniform(0, 2)')], bothPass), 7 / 8, 'with atoms');
  });

  it('agrees with draws of every kind of valuation', () => {
    for (const text of [
      '2 * additive { *: normal(1, 2) } + additive { a: uniform { 0, 1 }, b: beta(2, 2) }',
      'min(unit_demand { *: lognormal(0, 1) }, uniform(1, 2))',
      'mixture { 0.3: k_demand(2) { *: beta(0.5, 3) }, 0.7: budget(1) { *: exponential(1) } }',
      'max(xos [ { a: uniform(0, 2) }, { *: exponential(1) } ], oxs [ { a: 0.5 }, { *: pareto(0.2, 3) } ])',
      'coverage { {a, b}: uniform(0, 1), {a}: 1, {b}: beta(1, 2) }',
      'set_cover { {a}: normal(-4, 1), {b}: 1 } + symmetric(b) [uniform(0, 1)]',
      'uniform { v, 2 * v } where v ~ symmetric [exponential(1)]',
      'additive { a: k * t, b: t } + additive { a: k } where k ~ uniform { 1, 2 }, t ~ uniform(0, k)',
    ]) {
      const [valuation, random, count] = [valuationOf(text), randomStream(1, text), 1500];
      const marginal = marginalOf(valuation, 0);
      const draws = Array.from({ length: count }, () => drawValuation(valuation, random).value([0]));
      for (const q of [0.9, 0.5, 0.1]) {
        const x = marginal.upperQuantile(q);
        const share = draws.filter(value => value >= x).length / count;
        assert.ok(Math.abs(share - marginal.atLeast(x)) <= 2 / sqrt(count), `${text} at ${x}`);
      }
      close(expectedHighest([marginal], [1]), marginal.excess(0), text);
    }
  });

  it('leaves the rest to sampling', () => {
    for (const text of [
      'uniform(0, 1) + uniform(0, 1)',
      'uniform(0, 1) ^ 2',
      '1 / uniform(1, 2)',
      'exponential(uniform(1, 2))',
      'beta(1e7, 1e7)',
      '(max(t, 1 - t) where t ~ uniform(0, 1))',
      '(min(s, t) where s ~ uniform(0, 1), t ~ 2 * s)',
    ])
      assert.equal(weight(text), undefined, text);
  });

  it('is one object for items that are alike', () => {
    const market = marketOf('items g[1..256]\nbuyer x = additive { *: uniform(0, 1) }\nbuyer y = additive { *: 1 }');
    assert.equal(new Set(typeSpaceOf(market).marginals()).size, 1);
  });

  it('gives no integral that it cannot confirm', () => {
    const random = randomStream(1, 'noise');
    assert.throws(() => integrate(x => x + 1e-6 * random(), [0, 1]), NOT_CONVERGED);
  });
});
