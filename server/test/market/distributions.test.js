import assert from 'node:assert/strict';
import { DISTRIBUTIONS } from '../../src/market/distributions/index.ts';
import { marginalOfNumber } from '../../src/market/marginal/index.ts';
import { countTypes, listNumbers } from '../../src/market/outcomes.ts';
import { checked, range, source } from '../check/support';
import { assertClose, revenueOf } from '../revenue/support';
import { numberOf } from '../support';
import { welfareOf } from '../welfare/support';

const { exp, log, sqrt } = Math;
const { binomial, gamma } = DISTRIBUTIONS;

function assertOutcomes(text, probabilities) {
  const outcomes = listNumbers(numberOf(text), 100);
  assert.deepEqual(
    outcomes.map(({ value }) => value),
    range(probabilities.length),
    text,
  );
  assert.ok(countTypes(numberOf(text)) >= outcomes.length && countTypes(numberOf(text)) < Infinity, text);
  outcomes.forEach(({ probability }, at) => assertClose(probability, probabilities[at], 1e-13, text));
}

describe('bernoulli and binomial', () => {
  it('are listed, with constant or finite parameters', () => {
    const listed = text => listNumbers(numberOf(text), 10);
    assert.deepEqual(listed('bernoulli(1%) / 1%'), listed('mixture { 99%: 0, 1%: 100 }'));
    assertOutcomes(
      'binomial(3, 1/3)',
      [8, 12, 6, 1].map(ways => ways / 27),
    );
    assertOutcomes('binomial(5, 0)', [1]);
    assertOutcomes('bernoulli(q) + bernoulli(q) where q ~ uniform { 0.1, 0.9 }', [0.41, 0.18, 0.41]);
    for (const text of ['binomial(uniform { 1..3 }, 0.5)', 'binomial(n, 0.5) where n ~ uniform { 1..3 }'])
      assertOutcomes(
        text,
        [7, 11, 5, 1].map(ways => ways / 24),
      );
  });

  it('take any number of trials', () => {
    assertClose(listNumbers(numberOf('binomial(1e12, 2e-12)'), 5000)[3].probability, (8 / 6) * exp(-2), 1e-9);
    assert.equal(listNumbers(numberOf('binomial(1e9, 0.5)'), 5000), undefined);
    // Past a variance of 20,000 the quantile is a formula, which must agree with the sum of the chances.
    let below = 0;
    for (const { value, probability } of listNumbers(numberOf('binomial(250000, 0.1)'), 1e5)) {
      if (probability > 1e-5) assert.equal(binomial.quantile([250000, 0.1], below + probability / 2), value);
      below += probability;
    }
  });
});

describe('gamma', () => {
  it('has the tails of a sum of exponentials, and a quantile that inverts them', () => {
    for (const shape of [1, 3, 40]) {
      const { above } = gamma.law([shape, 2]);
      for (const x of [0.01, 1, 20, 300]) {
        let term = exp(-2 * x);
        const poisson = range(shape).reduce((sum, k) => sum + (k === 0 ? term : (term *= (2 * x) / k)), 0);
        assertClose(above(x), poisson, 1e-11, `shape ${shape} at ${x}`);
      }
    }
    for (const shape of [0.1, 0.5, 2.5, 1e5]) {
      const { above, below } = gamma.law([shape, 3]);
      for (const tail of [2 ** -50, 2 ** -10, 0.25, 0.5]) {
        assertClose(below(gamma.quantile([shape, 3], tail)), tail, 1e-9, `shape ${shape}`);
        assertClose(above(gamma.quantile([shape, 3], 1 - tail)), tail, 1e-9, `shape ${shape}`);
      }
    }
  });
});

describe('the parameters of a distribution', () => {
  it('are refused where they stand, in the words of the file', () => {
    for (const [text, place, message] of [
      ['bernoulli(1.5)', '1.5', 'the probability of bernoulli must be from 0 to 1, but this is 1.5'],
      [
        'bernoulli(uniform(0, 2))',
        'uniform(0, 2)',
        'the probability of bernoulli must be from 0 to 1, but it can be 2',
      ],
      ['geometric(0)', '0', 'the probability of geometric must be more than 0 and at most 1, but this is 0'],
      ['equal_revenue(beta(1, 1))', 'beta(1, 1)', 'the cap of equal_revenue must be 1 or more, but it can be 0'],
    ]) {
      const result = checked(`additive { a: ${text} }`);
      assert.deepEqual(
        result.problems.map(each => [source(result.text, each.at), each.message]),
        [[place, message]],
      );
    }
  });

  it('decide its support and its tail', () => {
    const verdicts = {
      '1 / binomial(5000, 0.5)': 'negative-value',
      '1 / (10 - equal_revenue(10))': 'negative-value',
      'geometric(0.5) - 2': 'negative-value',
      'geometric(uniform(0, 1))': 'infinite-mean',
      'exp(geometric(0.5))': 'infinite-mean',
      '1 / gamma(0.5, 1)': 'infinite-mean',
      'bernoulli(q) - q where q ~ uniform { 0, 1 }': '',
      'n - binomial(n, 0.5) where n ~ geometric(0.5)': '',
      'geometric(1e-12) + binomial(1e9, 0.5)': '',
    };
    for (const [text, code] of Object.entries(verdicts))
      assert.equal(checked(`additive { a: ${text} }`, 'a', 'settings { method: exact }').codes.join(), code, text);
  });
});

describe('a market of one item', () => {
  const golden = (1 + sqrt(5)) / 2;
  for (const [buyers, value, optimum, revenue] of [
    [1, 'equal_revenue(100)', 1 + log(100), 1],
    [1, 'gamma(2, 1)', 2, golden ** 3 * exp(-golden)],
    // The virtual value of k is k − 1, so Rev is E max − 1.
    [2, 'geometric(0.5)', 8 / 3, 5 / 3],
  ]) {
    it(`is exact with ${value}`, async () => {
      const text = `items a buyer x[1..${buyers}] = additive { a: ${value} }`;
      const figures = [(await welfareOf(text)).optimum, (await revenueOf(text)).optimum];
      assert.ok(figures.every(figure => figure.exact && !figure.bound));
      assertClose(figures[0].value, optimum, 1e-9);
      assertClose(figures[1].value, revenue, 1e-7);
    });
  }

  it('keeps the far tail of a geometric value', () => {
    assertClose(marginalOfNumber(numberOf('1e100 * max(0, geometric(0.5) - 300)')).excess(0), 1e100 * 2 ** -299, 1e-10);
  });
});
