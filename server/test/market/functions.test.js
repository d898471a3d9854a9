import assert from 'node:assert/strict';
import { analyze } from '../../src/language/analyze.ts';
import { rangeOf } from '../../src/language/check/numbers/range.ts';
import { Scope } from '../../src/language/check/scope.ts';
import { drawNumber } from '../../src/market/draw.ts';
import { marginalOfNumber } from '../../src/market/marginal/index.ts';
import { expectedHighest } from '../../src/market/marginal/integrals.ts';
import { monotonicityWithin } from '../../src/market/monotonicity.ts';
import { listNumbers } from '../../src/market/outcomes.ts';
import { rangeFinder } from '../../src/market/value-bounds.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { checked, range } from '../check/support';
import { assertClose } from '../revenue/support';
import { numberOf } from '../support';

const { E, LN2, exp, log } = Math;

const drawsOf = (number, count) => {
  const random = randomStream(1, 'functions');
  return range(count).map(() => drawNumber(number, random));
};

describe('functions of constants', () => {
  it('are exact where the result is rational, and are not thrown off by rounding', () => {
    const values = {
      'floor(-7/2)': -4,
      'ceil(-7/2)': -3,
      'ceil(-1/2)': 0,
      'floor(1 - 1e-30)': 0,
      'abs(0.1 - 0.3) * 10': 2,
      'mod(-7, 3)': 2,
      'mod(7, -3)': -2,
      'mod(-6, 3)': 0,
      'mod(0.7, 0.2) * 10': 1,
      'mod(10^30 + 1, 7)': 2,
      '(log2(1/8) + 3 + log(1) + exp(0) + 1e-30 - 1) * 1e30': 1,
      'floor(log(1000) / log(10))': 3,
      'ceil(sqrt(2)^2)': 2,
      'mod(sqrt(3)^2, 1)': 0,
      'ceil(exp(-50))': 1,
      'floor(123456789012 + sqrt(0.9))': 123456789012,
    };
    for (const [text, value] of Object.entries(values)) assert.equal(numberOf(text), value, text);
  });

  it('leave their names free for items and lets', () => {
    const text = 'items log, gamma let mod = 3 let exp = mod buyer floor = additive { log: mod(exp, 2), gamma: mod }';
    assert.deepEqual(analyze(text).market.buyers[0].valuation.operands, [1, 3]);
  });

  it('name the parameter that they cannot take', () => {
    for (const [text, message] of [
      ['log(1 - 1)', 'the parameter of log must be positive, but this is 0'],
      ['mod(3, 0)', 'the divisor of mod cannot be 0'],
      ['mod(3)', 'mod takes 2 parameters, not 1: write mod(a, b)'],
    ])
      assert.equal(checked(`additive { a: ${text} }`).problems[0].message, message);
  });
});

describe('functions of random numbers', () => {
  it('agree with decimal arithmetic, listed or drawn', () => {
    const tenths = 'uniform { 1..30 } * 0.1';
    const inWholeNumbers = {
      [`floor(${tenths} * 10)`]: k => k,
      [`ceil(${tenths} + 0.2 - 0.3)`]: k => Math.ceil((k - 1) / 10),
      [`floor((${tenths} + 1e6 - 1e6) * 10)`]: k => k,
      [`ceil(10 * mod(${tenths} + 700, 0.7))`]: k => k % 7,
      [`floor(${tenths} / 0.3)`]: k => Math.floor(k / 3),
    };
    for (const [text, truth] of Object.entries(inWholeNumbers)) {
      const [number, values] = [numberOf(text), range(30).map(k => truth(k + 1))];
      for (const { value, probability } of listNumbers(number, 100))
        assertClose(probability, values.filter(each => each === value).length / 30, 1e-12, `${text} at ${value}`);
      assert.deepEqual(drawsOf(number, 200), drawsOf(numberOf('uniform { 1..30 }'), 200).map(truth), text);
    }
  });

  it('never round a continuous draw to a step beyond its range', () => {
    assert.deepEqual(new Set(drawsOf(numberOf('floor(2 * beta(1, 0.05))'), 300)), new Set([0, 1]));
    assert.deepEqual(new Set(drawsOf(numberOf('ceil(1 + beta(0.01, 1))'), 100)), new Set([2]));
  });

  it('are seen through by the checks', () => {
    const verdicts = {
      'negative-value': [
        'log(uniform(0, 1))',
        '1 / floor(uniform(0, 2))',
        'floor(uniform(-1e-6, 5))',
        'mod(3, uniform { 0, 1 })',
        'mod(uniform(0, 3), -1)',
        'exp(uniform(0, 1000))',
      ],
      'infinite-mean': [
        'exp(exponential(1))',
        'exp(2 * exponential(2))',
        'exp(pareto(1, 3))',
        'exp(exponential(9) ^ 2)',
        'exp(-log(uniform(0, 1)))',
        '1 / exp(-exponential(1))',
        'floor(pareto(1, 1))',
        'abs(1 - pareto(1, 1))',
      ],
      'heavy-tail': ['exp(exponential(1.5))', 'exp(x + x) where x ~ exponential(3)', '2 ^ geometric(0.5)'],
      '': [
        '-log(uniform(0, 1))',
        'exp(exponential(3))',
        'exp(normal(0, 1))',
        'exp(sqrt(exponential(1)))',
        'log(pareto(1, 0.5))',
        'mod(pareto(1, 0.5), 3)',
        '1 - floor(uniform(0, 2))',
        '1 / ceil(uniform(0, 2))',
        'pareto(1, abs(uniform { -3, 3 }))',
        'x - floor(x) where x ~ exponential(1)',
        'ceil(x) - floor(x) - 1 where x ~ uniform(0, 2)',
        'abs(x) - x where x ~ uniform(-1, 1)',
      ],
    };
    for (const [code, texts] of Object.entries(verdicts))
      for (const text of texts)
        assert.equal(checked(`additive { a: ${text} }`, 'a', 'settings { method: exact }').codes.join(), code, text);
    assert.deepEqual(checked('k_demand(ceil(uniform(0, 3))) { *: 1 }').codes, []);
    assert.deepEqual(checked('k_demand(floor(uniform(0, 3))) { *: 1 }').codes, ['bad-parameter']);
    assert.deepEqual(checked('unit_demand { *: floor(uniform(0, 1.000001)) * 1e6 }').codes, ['rare-event']);
  });

  it('are known to fall as well as rise, for the bound on Rev', () => {
    const directions = { 'abs(uniform(-1, 1))': 0, 'abs(uniform(-2, -1))': -1, 'mod(uniform(0, 3), 2)': 0 };
    for (const [text, direction] of Object.entries(directions)) {
      const number = numberOf(text);
      assert.equal(monotonicityWithin(number)(number).children[0], direction, text);
    }
  });

  it('are integrated to their closed forms', () => {
    const highestOfTwo = {
      '-log(uniform(0, 1))': 3 / 2,
      'log2(pareto(1, 0.5))': 3 / LN2,
      'exp(exponential(3))': 9 / 5,
      'exp(exponential(1.2))': 72 / 7,
      'exp(uniform(0, 1))': 2,
      'exp(-exponential(1))': 2 / 3,
      'log(uniform(1, 2))': 1 / 2,
      'abs(uniform(-1, 1))': 2 / 3,
      'floor(uniform(0, 0.4) * 10)': 17 / 8,
      'ceil(exponential(1))': 2 / (1 - 1 / E) - 1 / (1 - exp(-2)),
      'log(ceil(uniform(0, 2)))': (3 / 4) * log(2),
    };
    for (const [text, truth] of Object.entries(highestOfTwo))
      assertClose(expectedHighest([marginalOfNumber(numberOf(text))], [2]), truth, 1e-9, text);
  });

  it('are left to sampling where an integral would lose a part of the tail', () => {
    const texts = ['exp(exponential(1.01))', 'exp(-log(1 - uniform(0, 1)) / 1.5)', '2 ^ geometric(0.501)'];
    for (const text of [...texts, 'lognormal(geometric(0.64), 1)', 'floor(pareto(1, 3))', 'geometric(1e-12)'])
      assert.equal(marginalOfNumber(numberOf(text)), undefined, text);
  });

  it('have intervals that hold all their draws, in random formulas', () => {
    const leaves = ['x', 'x', 'y', '2', '0.3', '-1', 'uniform(-2, 3)', 'uniform { -1, 0, 0.5, 2 }', 'exponential(1)'];
    leaves.push('geometric(0.4)', 'binomial(3, beta(2, 2))', 'equal_revenue(3)', 'uniform(0, uniform { 0, 1 })');
    const unary = ['exp', 'log', 'log2', 'floor', 'ceil', 'floor', 'ceil', 'abs', '-'].map(name => `${name}(A)`);
    const forms = [...unary, 'mod(A, A)', 'mod(A, A)', '(A + A)', '(A - A)', '(A * A)', '(A / A)', 'min(A, A)'];
    for (const seed of range(300)) {
      const random = randomStream(seed, 'formulas');
      const any = list => list[Math.floor(random() * list.length)];
      const formula = depth => (depth === 0 ? any(leaves) : any(forms).replace(/A/g, () => formula(depth - 1)));
      const text = `${formula(1 + (seed % 3))} where x ~ uniform(0, 2), y ~ uniform { 1..3 }`;
      const [number, scope] = [numberOf(text), new Scope()];
      if (number === undefined) continue;
      scope.admit(number);
      for (const { low, high, zero, whole, broken } of [rangeOf(scope, number), rangeFinder()(number)]) {
        // Far out in a tail, a formula may overflow or underflow.
        for (const value of broken || (/exp\(/.test(text) && high - low === Infinity) ? [] : drawsOf(number, 40)) {
          const slack = 1e-9 * Math.abs(value);
          assert.ok(low - slack <= value && value <= high + slack, `${text} is ${value}, outside ${low} to ${high}`);
          assert.ok((zero || value !== 0) && (!whole || Number.isInteger(value)), `${text} is ${value}`);
        }
      }
    }
  });
});
