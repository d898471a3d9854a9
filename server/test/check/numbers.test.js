import assert from 'node:assert/strict';
import { buyerTitle } from '../../src/present/editor/titles';
import { checked, range } from './support';

describe('checks of random numbers', () => {
  const weights = {
    '': [
      'x - x where x ~ exponential(1)',
      'x - x where x ~ uniform { 1..1000000 }',
      'x * (1 - x) where x ~ beta(2, 2)',
      '(x - 1)^2 where x ~ uniform(0, 3)',
      '(max(x, y) - x where x ~ uniform(0, 1), y ~ uniform(0, 1))',
      'uniform(x, x + 1) - x where x ~ lognormal(0, 1)',
      'uniform(0, x) where x ~ uniform(0, 1)',
      'beta(uniform(0, 1), 2)',
      '0.3 - uniform { 0.1, 0.2 } - 0.1',
      'max(0, uniform(-1, 1))',
      'uniform(-2, -1) * uniform(-2, -1)',
      '1 / uniform { -1, 1 } + 1',
      '1 / lognormal(0, 1)',
      'min(pareto(1, 0.5), 10)',
      'pareto(1, 3)',
      'x / (x + y) where x ~ pareto(1, 0.5), y ~ uniform(0, 1)',
      'sqrt(pareto(1, 1.5))',
      'min(pareto(1, 1.5), pareto(1, 1.5))',
      range(2000)
        .map(() => 'uniform { 1, 2 }')
        .join(' + ') + ' - 2000',
    ],
    'negative-value': [
      'uniform { -1, 1 }',
      'uniform(-1e-9, 1)',
      'mixture { 1e-12: -1, 1 - 1e-12: uniform(0, 1) }',
      '1000 - exponential(100)',
      'uniform(0, 1) - uniform(0, 1)',
      'x * x - x where x ~ uniform(0.99, 5)',
      '(x - 777)^2 - 0.5 where x ~ uniform { 1..100000 }',
      '1 / uniform { 0, 1 }',
      '(1 / (uniform { 1..1000 } - 321))^2',
      'sqrt(uniform(-1, 1))',
      'uniform { 1, 1e200 }^2',
      range(2000)
        .map(() => 'uniform { 1, 2 }')
        .join(' + ') + ' - 2001',
    ],
    'bad-parameter': [
      'exponential(uniform { 0, 1 })',
      'lognormal(0, uniform(-1, 1))',
      'uniform(uniform(0, 2), 1)',
      'beta(1, max(0, uniform(-1, 1)))',
    ],
    'infinite-mean': [
      'pareto(1, 1)',
      'pareto(1, uniform { 0.5, 3 })',
      'pareto(1, 2)^2',
      '1 / uniform(0, 1)',
      'exponential(uniform(0, 1))',
      'mixture { 1e-9: pareto(1, 0.5), 1 - 1e-9: 1 }',
    ],
    'heavy-tail': ['pareto(1, 2)', 'pareto(1, 1.01)', 'lognormal(0, 4)', 'x * x where x ~ pareto(1, 3)'],
  };
  for (const [code, numbers] of Object.entries(weights)) {
    for (const number of numbers) {
      it(`${code || 'fine'}: ${number.slice(-70)}`, () => {
        assert.deepEqual(
          checked(`additive { *: (${number}) }`).codes.filter(found => found !== 'rare-event'),
          code ? [code] : [],
        );
      });
    }
  }

  it('judges the numbers around a valuation', () => {
    assert.deepEqual(checked('k_demand(uniform { 2, 4 } / 2) { *: 1 }').codes, []);
    assert.deepEqual(checked('k_demand(uniform { 2, 3 } / 2) { *: 1 }').codes, ['bad-parameter']);
    assert.deepEqual(checked('k_demand(uniform(1, 3)) { *: 1 }').codes, ['bad-parameter']);
    assert.deepEqual(checked('uniform { -1, 1 } * additive { *: 1 }').codes, ['negative-value']);
    assert.deepEqual(checked('budget(5) { *: pareto(1, 0.5) }').codes, []);
    assert.deepEqual(checked('min(additive { *: pareto(1, 0.5) }, 5)').codes, []);
  });

  it('warns of a rare event only when the run is sampled', () => {
    const longShot = 'additive { a: mixture { 1e-6: 1e6, 1 - 1e-6: 1 } }';
    assert.deepEqual(checked(longShot).codes, []);
    assert.deepEqual(checked(longShot, 'a', 'settings { method: sample }').codes, ['rare-event']);
    assert.deepEqual(checked(longShot, 'a', 'buyer y = additive { a: uniform(0, 1) ^ 2 }').codes, ['rare-event']);
    assert.deepEqual(checked(longShot, 'a', 'buyer y = additive { a: uniform(0, 1) }').codes, []);
    assert.deepEqual(checked(longShot, 'a', 'settings { method: sample, samples: 1e8 }').codes, []);
  });

  it('does not build on a fault', () => {
    assert.deepEqual(checked('table { {a}: uniform(-1, 1), {b}: 1, {a, b}: 5 }').codes, ['negative-value']);
    assert.deepEqual(checked('additive { a: x, b: x } where x ~ uniform(-1, 1)').codes, ['negative-value']);
  });
});

describe('counting types', () => {
  const dice = 'additive { *: uniform { 1..6 } }';
  for (const [valuation, types, title] of [
    [dice, 1296, '1,296 types'],
    [`uniform { ${dice}, ${dice} }`, 2592, 'up to 2,592 types'],
    ['additive { a: min(x, 3) } where x ~ uniform { 1..1000 }', 1000, 'up to 1,000 types'],
    ['additive { a: min(x, 3) } where x ~ uniform { 1..100 }', 3, '3 types'],
    ['additive { *: uniform { 1..6 } + uniform { 1..6 } }', 11 ** 4, '14,641 types'],
  ]) {
    it(`says ${title} of ${valuation}`, () => {
      const facts = checked(valuation);
      assert.equal(facts.types, types);
      assert.equal(buyerTitle(facts, 1).split(' · ')[1], title);
    });
  }
});

describe('independent items', () => {
  const independent = [
    'budget(7) { *: uniform { 2, 5 } }',
    'xos [ { a: x, b: 1 }, { a: 2 * x, c: uniform(0, 1) } ] where x ~ uniform(0, 1)',
    'additive { *: (x + x where x ~ uniform(0, 1)) }',
    'uniform { additive { a: 1 }, additive { a: 2 } } + additive { b: uniform(0, 1) }',
    'uniform { 1, 2 } * additive { a: 1 }',
    'coverage { {a}: uniform(0, 1), {a, b}: 2 }',
    'budget(uniform { 3, 3 }) { *: 2 }',
    'v + v where v ~ unit_demand { *: uniform(0, 1) }',
  ];
  const dependent = [
    'budget(uniform { 3, 4 }) { *: 2 }',
    'additive { a: x, b: x } where x ~ uniform(0, 1)',
    'additive { a: y, b: z } where x ~ uniform(0, 1), y ~ x + 1, z ~ 2 * x',
    'uniform { additive { a: 1 }, additive { b: 2 } }',
    'uniform { 1, 2 } * additive { *: 1 }',
    'coverage { {a, b}: uniform(0, 1) }',
    'symmetric [uniform(1, 2), 2]',
  ];
  for (const valuation of [...independent, ...dependent]) {
    it(valuation, () => assert.equal(checked(valuation).independentItems, independent.includes(valuation)));
  }

  it('names the draw that ties the items', () => {
    assert.deepEqual(checked(dependent[0]).dependence, {
      reason: 'a random budget applies to several items',
      line: 2,
      column: 18,
    });
  });
});
