import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { WorkBudget } from '../../src/numerics/budget';
import { TypeSpace } from '../../src/sale/type-space';
import { exactWorstCase } from '../../src/sale/worst-case';
import { proveCeiling } from '../../src/welfare/ceiling';
import { caseText, marketOf } from '../support';
import { near } from './support';

const EXPECTED = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));

function ceilingOf(text, budget = new WorkBudget(1e9), startAt = 0) {
  const space = new TypeSpace(marketOf(text));
  const prices = new Float64Array(space.itemCount).fill(startAt);
  return proveCeiling(space, { prices, value: exactWorstCase(space, prices, new WorkBudget()).value }, budget);
}

function assertProved(ceiling, value, tolerance = 1e-8) {
  assert.deepEqual([ceiling.proved, ceiling.bound], [true, ceiling.value]);
  near(ceiling.value, value, tolerance);
}

describe('the ceiling', () => {
  for (const [file, { ceiling }] of Object.entries(EXPECTED))
    if (ceiling !== undefined) it(`is proved for ${file}`, () => assertProved(ceilingOf(caseText(file)), ceiling));

  it('uses unequal prices for identical items', () => {
    const ceiling = ceilingOf('items unit[1..2] buyer b[1..3] = uniform { 2, 5 } * unit_demand { *: 1 }');
    assertProved(ceiling, 7.25);
  });

  it('finds a price in a narrow gap', () => {
    const ceiling = ceilingOf('items a buyer b[1..6] = additive { a: mixture { 0.01: 10, 0.3: 1 + 5e-8, 0.69: 1 } }');
    assertProved(ceiling, 1.151, 1e-3);
    assert.deepEqual([...ceiling.prices], [1.00000002]);
  });
});
