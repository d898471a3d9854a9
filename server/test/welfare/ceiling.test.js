import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { WorkBudget } from '../../src/numerics/budget';
import { TypeSpace } from '../../src/sale/type-space';
import { exactWorstCase } from '../../src/sale/worst-case';
import { Polyhedron } from '../../src/solve/polyhedron';
import { proveCeiling, stepsToProve } from '../../src/welfare/ceiling';
import { caseText, marketOf } from '../support';
import * as brute from './brute-force';
import { ALL_KINDS, Dice, members, randomMarket, range, sum } from './random-markets';
import { near } from './support';

const ROUNDS = Number(process.env.ROUNDS ?? 1);
const EXPECTED = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));
const TWO_UNITS = 'items unit[1..2] buyer b[1..3] = uniform { 2, 5 } * unit_demand { *: 1 }';

const spaceOf = text => new TypeSpace(marketOf(text));

function ceilingOf(text, budget = new WorkBudget(1e9)) {
  const space = spaceOf(text);
  const prices = new Float64Array(space.itemCount);
  return proveCeiling(space, { prices, value: exactWorstCase(space, prices, new WorkBudget()).value }, budget);
}

function assertProved(ceiling, value, tolerance = 1e-8) {
  assert.deepEqual([ceiling.proved, ceiling.bound], [true, ceiling.value]);
  near(ceiling.value, value, tolerance);
}

const perItem = (items, draw) => {
  const weights = range(items).map(draw);
  return mask => sum(members(mask, items).map(item => weights[item]));
};

/** Each changes a type's table and keeps it monotone. */
const CHANGES = {
  'ties and zeros': (dice, table) => table.map(dice.below(8) === 0 ? () => 0 : Math.round),
  'an item that nobody values': (dice, table) => table.map((_, mask) => table[mask & ~1]),
  'identical items': (dice, table, items) => table.map((_, mask) => table[2 ** members(mask, items).length - 1]),
  'thirds and tenths': (dice, table, items, unit = dice.pick([1 / 3, 0.1, 0.7])) => table.map(value => value * unit),
  'values of 17 digits': (dice, table, items, extra = perItem(items, dice.next)) =>
    table.map((value, mask) => value + extra(mask)),
  'narrow gaps': (dice, table, items, extra = perItem(items, () => dice.pick([0, 1.3e-11, 1.7e-9, 5.3e-8, 1e-6]))) =>
    table.map((value, mask) => Math.round(value) + extra(mask)),
  'types from 1e-9 to 1e12': (dice, table, items, unit = 10 ** (21 * dice.next() - 9)) =>
    table.map(value => value * unit),
  'items from 1e-9 to 1e12': (dice, table, items, extra = perItem(items, () => 10 ** (21 * dice.next() - 9))) =>
    table.map((value, mask) => 1e-3 * value + extra(mask)),
};

/** A random market with changed tables. A type that is worth far more than the others is rare. */
function changedMarket(seed, shape, change) {
  const { items } = shape;
  const dice = new Dice(seed, 'change');
  const drawn = randomMarket(seed, { ...shape, kinds: ALL_KINDS }).buyers;
  const changed = drawn.map(types => {
    const tables = types.map(({ table }) => change(dice, table, items));
    const odds = types.map(({ probability }, at) => probability / Math.max(1, tables[at].at(-1) / 100));
    return tables.map((table, at) => ({ table, probability: odds[at] / sum(odds) }));
  });
  const buyers = drawn.map(types => changed[drawn.indexOf(types)]);
  const names = mask => members(mask, items).map(item => `g${item}`);
  const rows = table => table.map((value, mask) => `{${names(mask)}}: ${value}`).slice(1);
  // The language adds probabilities exactly, so floats must be divided by their sum.
  const total = types => types.map(type => type.probability).join(' + ');
  const options = types => types.map(type => `${type.probability} / (${total(types)}): table { ${rows(type.table)} }`);
  const lines = buyers.map((types, at) => `buyer b${at} = mixture { ${options(types)} }`);
  return { buyers, text: `items ${names(2 ** items - 1)}\n${lines.join('\n')}\nsettings { allow_complements: true }` };
}

/** Moves a price to where some type is indifferent between two bundles, or to near there, or anywhere. */
function movedPrices(dice, buyers, prices) {
  const { table } = dice.pick(dice.pick(buyers));
  const item = dice.below(prices.length);
  const [having, lacking] = [dice.below(table.length) | (1 << item), dice.below(table.length) & ~(1 << item)];
  const lead =
    table[having] - brute.costOf(prices.with(item, 0), having) - table[lacking] + brute.costOf(prices, lacking);
  const offset = dice.pick([0, 5e-10, 1.1e-9, 3e-9, 1e-7, 1e-3, 0.1 * dice.next(), dice.next()]) * table.at(-1);
  return prices.with(item, Math.max(0, lead + dice.pick([-1, 1]) * offset));
}

/** The highest worst case on a walk that goes on from each new best, and now and then from worse prices. */
function highestFound(seed, buyers, start, moves) {
  const dice = new Dice(seed, 'walk');
  let [prices, value, highest] = [[...start], 0, 0];
  for (let move = 0; move < moves; move++) {
    const moved = movedPrices(dice, buyers, prices);
    const reached = brute.worstCase(buyers, moved);
    if (reached >= value || dice.below(8) === 0) [prices, value] = [moved, reached];
    highest = Math.max(highest, reached);
  }
  return highest;
}

function assertSound(seed, { buyers, text }, ceiling) {
  near(ceiling.value, brute.worstCase(buyers, [...ceiling.prices]), 1e-12 * ceiling.value, `seed ${seed}`);
  assert.ok(ceiling.prices.every(price => price >= 0) && ceiling.value <= ceiling.bound, text);
  const found = highestFound(seed, buyers, ceiling.prices, ROUNDS > 1 ? 400 : 40);
  assert.ok(found <= ceiling.bound * (1 + 1e-11), `${found} beats ${ceiling.bound} in\n${text}`);
}

describe('the ceiling', () => {
  for (const [file, { ceiling }] of Object.entries(EXPECTED))
    if (ceiling !== undefined) it(`is proved for ${file}`, () => assertProved(ceilingOf(caseText(file)), ceiling));

  it('is below the optimum for three buyers around a triangle', () => {
    const buyers = ['a: 1, b: 1', 'b: 1, c: 1', 'c: 1, a: 1'].map((own, at) => `buyer b${at} = unit_demand { ${own} }`);
    assertProved(ceilingOf(`items a, b, c ${buyers.join(' ')}`), 2);
  });

  it('ranges over unequal prices for identical items, and keeps them short', () => {
    const ceiling = ceilingOf(TWO_UNITS);
    assertProved(ceiling, 7.25);
    assert.ok(ceiling.prices.every(Number.isInteger), `${ceiling.prices}`);
  });

  it('finds a price in a narrow gap', () => {
    const withGap = gap => `items a buyer b[1..6] = additive { a: mixture { 0.01: 10, 0.3: 1 + ${gap}, 0.69: 1 } }`;
    const ceiling = ceilingOf(withGap(5e-8));
    assertProved(ceiling, (0.4 / 0.31) * (1 - 0.69 ** 6), 1e-7);
    assert.match(`${ceiling.prices}`, /^1\.0000000[1-4]$/);
    // Within the tie tolerance no price tells the two values apart.
    for (const gap of [1.5e-9, 1e-12, 3e-16]) assertProved(ceilingOf(withGap(gap)), 1.09);
  });

  it('is proved for twenty identical buyers', () => {
    const text = 'items g buyer b[1..20] = additive { g: mixture { 1/400: 12, 1/20: 0.4201, 379/400: 0.42 } }';
    assertProved(ceilingOf(text), ((12 + 20 * 0.4201) / 21) * (1 - (379 / 400) ** 20));
  });

  it('is 0 when nothing has value', () => assertProved(ceilingOf('items a, b buyer x = additive { a: 0 }'), 0));

  it('keeps a start that it cannot beat', () => {
    const start = { prices: Float64Array.of(3.14159, 1.23456), value: 7.25 };
    assert.deepEqual(proveCeiling(spaceOf(TWO_UNITS), start, new WorkBudget()), {
      ...start,
      bound: 7.25,
      proved: true,
    });
  });

  it('equals the best of all cells on two items', () => {
    for (let seed = 2; seed <= 6 * ROUNDS; seed += 2) {
      const { text, buyers } = changedMarket(seed, { items: 2, buyers: 3 }, CHANGES['ties and zeros']);
      // With whole values, every cell holds a point whose prices are multiples of 1/4.
      const grid = range(4 * Math.max(...buyers.flat().map(({ table }) => table[3])) + 3).map(step => step / 4);
      const highest = Math.max(...grid.map(a => Math.max(...grid.map(b => brute.worstCase(buyers, [a, b])))));
      assertProved(ceilingOf(text), highest, 1e-11);
    }
  });

  for (const [name, change] of Object.entries(CHANGES)) {
    it(`is proved and never beaten with ${name}`, () => {
      for (let seed = 1; seed <= 6 * ROUNDS; seed++) {
        const market = changedMarket(seed, { items: 1 + (seed % 4), buyers: 3, types: 2 + (seed % 3 === 0) }, change);
        const ceiling = ceilingOf(market.text);
        assertSound(seed, market, ceiling);
        // A cell about as wide as the tie tolerance may stay open, which a long run is bound to meet.
        assert.ok(ceiling.proved || ROUNDS > 1, market.text);
      }
    });
  }

  it('gives a valid bound when the budget or the time runs out', () => {
    let stopped = 0;
    for (let seed = 1; seed <= 3 * ROUNDS; seed++) {
      const market = randomMarket(seed, { items: 4, buyers: 4, types: 3, kinds: ALL_KINDS });
      const { value } = ceilingOf(market.text);
      for (const budget of [new WorkBudget(2e5), new WorkBudget(6e5), new WorkBudget(Infinity, 0)]) {
        const early = ceilingOf(market.text, budget);
        near(early.value, brute.worstCase(market.buyers, [...early.prices]), 1e-11);
        assert.ok(early.value <= value + 1e-11 && value <= early.bound + 1e-11, market.text);
        stopped += !early.proved;
      }
    }
    assert.ok(stopped >= 4);
  });

  it('does not start on what it cannot list or afford', () => {
    const start = { prices: new Float64Array(2), value: 0 };
    const continuous = spaceOf('items a, b buyer x = additive { *: uniform(0, 1) }');
    assert.equal(proveCeiling(continuous, start, new WorkBudget()), undefined);
    assert.equal(proveCeiling(spaceOf(TWO_UNITS), start, new WorkBudget(10)), undefined);
    assert.equal(stepsToProve(continuous), Infinity);
    assert.equal(stepsToProve(spaceOf('items g[1..30] buyer x = additive { *: 1 }')), Infinity);
    assert.ok(stepsToProve(spaceOf(randomMarket(1, { items: 5, buyers: 4 }).text)) < 1e8);
    assert.ok(stepsToProve(spaceOf(randomMarket(1, { items: 10, buyers: 5, types: 5 }).text)) > 1e11);
  });
});

describe('a polyhedron of prices', () => {
  it('is empty only by more than rounding', () => {
    const holdsPoint = total => {
      const polyhedron = new Polyhedron(2, { total: 10, least: 1 }, new WorkBudget());
      polyhedron.rows.push(
        { plus: 1, minus: 0, limit: 0.1, scale: 1 },
        { plus: 2, minus: 0, limit: 0.2, scale: 1 },
        { plus: 0, minus: 3, limit: -total, scale: 1 },
      );
      return polyhedron.solve();
    };
    assert.deepEqual([0.3 - 1e-14, 0.3, 0.1 + 0.2, 0.3 + 1e-14].map(holdsPoint), [true, true, true, false]);
  });
});
