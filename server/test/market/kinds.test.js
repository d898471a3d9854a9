// These run over the tables, so a new kind or distribution is held to what it declares with no further test.
import assert from 'node:assert/strict';
import { BUILTINS } from '../../../grammar/src/builtins.ts';
import { analyze } from '../../src/language/analyze.ts';
import { maskToBundle } from '../../src/market/bundle.ts';
import { DISTRIBUTIONS } from '../../src/market/distributions/index.ts';
import { listTypes } from '../../src/market/outcomes.ts';
import { formulaOnAll, isExplicitForm, KINDS } from '../../src/market/valuations/index.ts';
import { greatestValue } from '../../src/market/value-bounds.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { demand, demandByMilp } from '../../src/solve/demand.ts';
import { loadSolver } from '../../src/solve/glpk.ts';
import { marketOf } from '../support';
import { bestUtility, costOf } from '../welfare/brute-force';
import { range, sum } from '../welfare/random-markets';
import { near } from '../welfare/support';

const ITEMS = ['a', 'b', 'c', 'd'];
const MASKS = range(2 ** ITEMS.length);
const PAIRS = MASKS.flatMap(s => MASKS.map(t => [s, t]));
const OUTSIDE = {
  'non-negative': -1,
  positive: 0,
  count: 1.5,
  value: -1,
  whole: 1.5,
  'at-least-1': 0.5,
  probability: 1.5,
  'positive-probability': 0,
};

const NUMBERS = { total: sum, best: terms => Math.max(0, ...terms), least: Math.min, product: (a, b) => a * b };

/** Each class by its definition. XOS is held only to be subadditive here; the checker's tests go further. */
const HOLDS = {
  additive: (v, s, t) => Math.abs(v[s] + v[t] - v[s | t] - v[s & t]) < 1e-9,
  submodular: (v, s, t) => v[s] + v[t] >= v[s | t] + v[s & t] - 1e-9,
  xos: (v, s, t) => v[s] + v[t] >= v[s | t] - 1e-9,
  subadditive: (v, s, t) => v[s] + v[t] >= v[s | t] - 1e-9,
};

const called = (name, parameters) => (parameters.length > 0 ? `${name}(${parameters.join(', ')})` : name);
const examplesOf = ({ parameters }) => parameters.map(({ example }) => example);
const withBuyer = valuation => `items ${ITEMS.join(', ')} buyer x = ${valuation}`;

function bodyOf(name, number) {
  const weights = () => `{ ${ITEMS.map(item => `${item}: ${number()}`).join(', ')} }`;
  const rows = () => `{ ${['a, b', 'b, c', 'c, d', 'a, d', 'a'].map(row => `{${row}}: ${number()}`).join(', ')} }`;
  return { weights, rows, clauses: () => `[${range(3).map(weights).join(', ')}]` }[BUILTINS.get(name).body]();
}

/** Each way to put one parameter outside its domain, as a constant and as one outcome of a draw. */
function faultyParameters(declared) {
  return declared.parameters.flatMap(({ domain, example }, at) =>
    domain in OUTSIDE
      ? [OUTSIDE[domain], `uniform { ${example}, ${OUTSIDE[domain]} }`].map(bad => examplesOf(declared).with(at, bad))
      : [],
  );
}

describe('every valuation kind that is subadditive by construction', () => {
  before(loadSolver);

  for (const [name, kind] of Object.entries(KINDS)) {
    if (kind.layout === 'parts' || isExplicitForm(name)) continue;

    it(`${name} is monotone, is in its class, and answers demand queries as brute force does`, () => {
      for (const seed of range(12)) {
        const random = randomStream(seed, 'kinds', 0);
        const text = withBuyer(called(name, examplesOf(kind)) + bodyOf(name, () => 1 + Math.floor(9 * random())));
        const [buyer] = marketOf(text).buyers;
        const [{ valuation }] = listTypes(buyer.valuation, 1);
        const v = MASKS.map(mask => valuation.value(maskToBundle(mask, range(ITEMS.length))));
        assert.ok(v[0] === 0 && PAIRS.every(([s, t]) => v[s | t] >= v[s] - 1e-9), text);
        assert.ok(
          PAIRS.every(([s, t]) => HOLDS[buyer.class](v, s, t)),
          `${text} is not ${buyer.class}`,
        );
        if (kind.formula) near(formulaOnAll(buyer.valuation, buyer.valuation.operands, NUMBERS), v.at(-1), 1e-9, text);
        const prices = Float64Array.from(ITEMS, () => 5 * random());
        for (const bundle of [demand(valuation, prices).bundle, demandByMilp(valuation, prices)]) {
          const mask = sum(bundle.map(item => 2 ** item));
          near(v[mask] - costOf(prices, mask), bestUtility(v, prices, MASKS.at(-1)), 1e-6, text);
        }
      }
    });

    if (kind.parameters.length === 0) continue;

    it(`${name} has its parameters told from its weights`, () => {
      const isIndependent = (parameters, weight) =>
        marketOf(withBuyer(called(name, parameters) + bodyOf(name, () => weight))).buyers[0].independentItems;
      const examples = examplesOf(kind);
      assert.equal(isIndependent(examples, 'uniform { 1..3 }'), true);
      assert.equal(isIndependent(examples.with(0, `uniform { ${examples[0]}, ${examples[0] + 1} }`), 9), false);
      for (const parameters of faultyParameters(kind)) {
        const text = withBuyer(called(name, parameters) + bodyOf(name, () => 2));
        assert.equal(analyze(text).market, null, text);
      }
    });
  }
});

describe('best', () => {
  const buyerOf = valuation =>
    marketOf(`items a[1..20], b[1..20], c[1..20], d, e buyer x = ${valuation} settings { allow_complements: true }`)
      .buyers[0];
  const verdictOf = valuation => buyerOf(valuation).subadditive;
  const seats = (course, form = 'unit_demand') => `${form} { ${course}: uniform(0, 9) }`;
  const pair = 'table { {d}: 1, {e}: 1, {d, e}: 3 }';

  it('has the class that its parts give it, however many items they name', () => {
    for (const [valuation, expected] of [
      [`best(3) [${['a', 'b', 'a'].map(course => seats(course, 'additive'))}]`, 'additive'],
      [
        `best(2) [${seats('a')}, min(2 * ${seats('b')}, 7), ${seats('c', 'k_demand(1)')}, additive { d: 3 }]`,
        'submodular',
      ],
      [`best(2) [${seats('a')}, ${seats('b')}, ${seats('c', 'k_demand(2)')}]`, 'xos'],
      [`best(2) [${seats('a')}, ${seats('b')}, ${seats('*')}]`, 'xos'],
      [`best(2) [${seats('a')}, ${seats('b')}, symmetric(c) [2, 2, 4]]`, 'subadditive'],
    ])
      assert.equal(buyerOf(valuation).class, expected, valuation);
  });

  it('has complements only if the parts that count do not make up for them', () => {
    const padded = k => `best(${k}) [${pair}, unit_demand { d: 1, e: 1 }, unit_demand { d: 0.5, e: 0.5 }]`;
    assert.deepEqual([1, 2, 'uniform { 2, 3 }', 'uniform { 1, 2 }'].map(padded).map(verdictOf), [
      'refuted',
      'proved',
      'proved',
      'refuted',
    ]);
    assert.equal(verdictOf(`best(2) [${pair}, ${seats('a')}, ${seats('b')}]`), 'refuted');
  });

  it('finds complements that only items outside the faulty part bring out', () => {
    // On d and e alone two parts make up for the bid. With an item of a on each side, only one of them counts.
    const withLast = last =>
      `best(2) [xor { {d, e}: 3 }, unit_demand { d: 1, e: 1 }, unit_demand { d: 1, e: 1 }, ${last}]`;
    assert.equal(verdictOf(withLast('additive { a[1]: 9 }')), 'proved');
    assert.equal(verdictOf(withLast('additive { a[1..2]: 9 }')), 'refuted');
  });

  it('has independent items unless k or a draw is shared', () => {
    const isIndependent = (k, first) => buyerOf(`best(${k}) [${first}, ${seats('b')}, ${seats('*')}]`).independentItems;
    assert.equal(isIndependent(2, seats('a')), true);
    assert.equal(isIndependent('uniform { 1, 2 }', seats('a')), false);
    assert.equal(isIndependent(2, 'unit_demand { a: x } where x ~ uniform(0, 9)'), false);
  });

  it('has the greatest value of its k greatest parts', () => {
    const greatest = last =>
      greatestValue(buyerOf(`best(uniform { 1, 2 }) [${seats('a')}, ${pair} + ${seats('*')}, ${last}]`).valuation);
    assert.deepEqual([seats('b'), 'additive { d: exponential(1) }'].map(greatest), [21, Infinity]);
  });
});

describe('every distribution', () => {
  for (const [name, distribution] of Object.entries(DISTRIBUTIONS)) {
    const examples = examplesOf(distribution);

    it(`${name} has a rising quantile within its support, which integrates to its mean`, () => {
      const draws = range(20_000).map(step => distribution.quantile(examples, (step + 0.5) / 20_000));
      const [low, high] = distribution.support.map(end => examples[end.parameter] ?? end);
      assert.ok(draws.every((draw, at) => draw >= (draws[at - 1] ?? low) && draw <= high));
      near(sum(draws) / draws.length / distribution.mean(examples), 1, 2e-3);
    });

    it(`${name} is accepted with its examples, and refused outside its domain`, () => {
      const marketWith = parameters => analyze(withBuyer(`additive { *: ${called(name, parameters)} }`)).market;
      assert.notEqual(marketWith(examples), null);
      for (const parameters of faultyParameters(distribution))
        assert.equal(marketWith(parameters), null, called(name, parameters));
    });
  }
});
