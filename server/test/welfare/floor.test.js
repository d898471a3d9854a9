import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { startRun } from '../../src/market/run.ts';
import { ALLOWANCES } from '../../src/numerics/budget.ts';
import { lowEnd } from '../../src/numerics/figure.ts';
import { blocksOf } from '../../src/sale/blocks.ts';
import { typeSpaceOf } from '../../src/sale/type-space.ts';
import { splitCohorts } from '../../src/welfare/floor/cohorts.ts';
import { bestColumn } from '../../src/welfare/floor/column.ts';
import { floorOf } from '../../src/welfare/floor/index.ts';
import { floorAllowances, planFloor } from '../../src/welfare/floor/plan.ts';
import { RuleFitter } from '../../src/welfare/floor/rule.ts';
import { sampledFloor } from '../../src/welfare/floor/sampled.ts';
import { balancedPrices } from '../../src/welfare/pricings/balanced.ts';
import { safestPrices } from '../../src/welfare/pricings/safest.ts';
import { floorEstimators } from '../../src/welfare/search/floors.ts';
import { marketOf } from '../support';
import * as brute from './brute-force';
import { ALL_KINDS, Dice, KINDS, members, randomMarket, range, sum, XOS_KINDS } from './random-markets';
import { near, welfareOf } from './support';

const COMPLEMENTS = 'settings { allow_complements: true }';
const benchText = name => readFileSync(new URL(`../../bench/${name}.auction`, import.meta.url), 'utf8');

function open(text, overrides = {}) {
  const market = marketOf(text);
  return { space: typeSpaceOf(market), run: startRun(market, overrides) };
}

/** `prices` is a list, or a function of the item. */
function floorAt({ space, run }, prices, earned = 1) {
  const list = typeof prices === 'function' ? range(space.itemCount).map(prices) : prices;
  return floorOf(space, run, Float64Array.from(list), earned);
}

const listedTypes = space => splitCohorts(space, Infinity, () => 0).listed;

/** Each buyer's types as the brute-force helpers take them, by value queries on the whole market. */
function tablesOf(space) {
  const bundles = range(2 ** space.itemCount).map(mask => members(mask, space.itemCount));
  return space.cohortOf.map(cohort =>
    space
      .typesOf(cohort)
      .map(({ valuation, probability }) => ({ probability, table: bundles.map(bundle => valuation.value(bundle)) })),
  );
}

function assertAddsUp({ figure, witness }) {
  assert.deepEqual(Object.keys(figure), ['value', 'exact']);
  near(witness.revenue + sum(Object.values(witness.utilities)), figure.value, 1e-9 * (1 + figure.value), 'the witness');
}

async function assertBruteForce(text, prices, buyers) {
  const opened = open(text);
  const { items, buyers: named } = opened.space.market;
  const types = buyers ?? tablesOf(opened.space);
  const floor = await floorAt(opened, prices);
  const what = `${text} at ${prices}`;
  near(floor.figure.value, brute.floor(types, prices), 1e-9, what);
  assertAddsUp(floor);
  const sold = sum(floor.witness.sold.map(item => 2 ** items.indexOf(item)));
  near(floor.witness.revenue, brute.costOf(prices, sold), 1e-9, what);
  const left = 2 ** items.length - 1 - sold;
  types.forEach((own, at) => {
    const utility = sum(own.map(({ probability, table }) => probability * brute.bestUtility(table, prices, left)));
    near(floor.witness.utilities[named[at].name], utility, 1e-9, what);
  });
}

/** The chance that the best of k uniform values passes x, integrated from the price up. */
const unitSurplus = (count, price) => (count === 0 ? 0 : 1 - price - (1 - price ** (count + 1)) / (count + 1));
const unitFloor = (items, buyers, price) =>
  Math.min(...range(items + 1).map(left => (items - left) * price + buyers * unitSurplus(left, price)));

describe('the floor by counts and blocks', () => {
  const VALUATIONS = [
    'unit_demand { a: uniform { 0, 3 }, b: 2 }',
    'k_demand(2) { a: uniform { 1, 4 }, b: uniform { 0, 2 } }',
    'xos [ { a: uniform { 1, 3 } }, { *: 1.5 } ]',
    'oxs [ { a: uniform { 1, 3 } }, { *: 2 } ]',
    'budget(5) { a: uniform { 1, 3 }, b: 2 }',
    'uniform { 0, 1, 2 } * symmetric [1, 1, 4, 4, 7]',
    'additive { a: x, b: 3 - x } where x ~ uniform { 0, 2 }',
    '(x * unit_demand { a: 2 } + k_demand(2) { b: x + uniform { 0, 1 } }) where x ~ uniform { 1, 2 }',
    '(v + 2 * v) where v ~ mixture { 1/2: unit_demand { a: 1 }, 1/2: additive { b: 1 } }',
    'mixture { 1/3: unit_demand { a: 4 }, 1/3: additive { b: uniform { 0, 3 } }, 1/3: 0 * additive { *: 1 } }',
    'min(unit_demand { a: 3 } + additive { b: uniform { 1, 2 } }, 5)',
    'max(k_demand(2) { a: 2 }, 2 * unit_demand { b: uniform { 1, 3 } })',
    'best(2) [unit_demand { a: uniform { 1, 4 } }, unit_demand { b: 3 }, additive { idle: 2.5 }]',
    'coverage { {a}: uniform { 1, 5 }, {b[1]}: 2, {b[2]}: 2 }',
    'set_cover { {a}: 4, {b}: uniform { 1, 3 } }',
    'xor { {a}: uniform { 5, 9 }, {b}: 4 }',
    'additive { a[1]: x, a[2]: y, a[3]: x } where x ~ uniform { 0, 3 }, y ~ uniform { 0, 3 }',
  ];

  it('equals the minimum over all sets, at equal and unequal prices', async () => {
    for (const seed of range(2 * VALUATIONS.length)) {
      const dice = new Dice(seed);
      const [first, second] = [VALUATIONS[seed % VALUATIONS.length], dice.pick(VALUATIONS)];
      const text = `items a[1..3], b[1..2], idle\nbuyer p[1..2] = ${first}\nbuyer q = ${second}\n${COMPLEMENTS}`;
      const [a, b] = [dice.value() / 2, dice.value() / 2];
      await assertBruteForce(text, [a, a, a, b, b, 1]);
      await assertBruteForce(
        text,
        range(6).map(() => dice.value() / 2),
      );
    }
  });

  it('equals it for random markets of every kind', async () => {
    for (const seed of range(60)) {
      const { text, buyers } = randomMarket(seed, { items: 4, buyers: 1 + (seed % 3), kinds: ALL_KINDS });
      const dice = new Dice(seed, 'prices');
      await assertBruteForce(
        text,
        range(4).map(() => dice.value() / 2),
        buyers,
      );
    }
  });

  it('does not count items that only a renaming of several makes alike', async () => {
    const pairs = 'unit_demand { a: 3, b: 3 } + unit_demand { c: 3, d: 3 }';
    for (const others of ['', 'buyer linking = unit_demand { *: 2.5 }']) {
      const text = `items a, b, c, d\nbuyer p = ${pairs}\n${others}`;
      assert.deepEqual(open(text).space.identicalItems(), [
        [0, 1],
        [2, 3],
      ]);
      for (const price of [0.5, 1, 2])
        await assertBruteForce(
          text,
          range(4).map(() => price),
        );
    }
  });

  it('agrees with every subset where it asks demand queries', async () => {
    const text = `items g[1..13]\nbuyer p[1..3] = budget(uniform { 4, 9 }) { g: 2 }\nbuyer q = symmetric [1, 1, 5]\n${COMPLEMENTS}`;
    const opened = open(text);
    for (const prices of [() => 0.7, item => 0.2 + ((5 * item) % 13) / 8]) {
      const bySubsets = floorEstimators(opened.space, opened.run).careful.floor(Float64Array.from(range(13), prices));
      near((await floorAt(opened, prices)).figure.value, bySubsets, 1e-9);
    }
  });

  it('knows the tickets', async () => {
    const opened = open(benchText('tickets'));
    const [low, high] = [await floorAt(opened, () => 4.5), await floorAt(opened, () => 7.5)];
    assert.deepEqual(
      [low.figure, high.figure],
      [225, 90].map(value => ({ value, exact: true })),
    );
    assert.deepEqual([low.witness.sold.length, high.witness.sold.length], [50, 0]);
    [low, high].forEach(assertAddsUp);
  });

  it('is exact for hundreds of items with too many types to list', async () => {
    const price = item => 1 + (item % 7) / 2;
    const gain = item => sum([1, 2, 3, 4].map(value => Math.max(0, value - price(item)))) / 4;
    const additive = await floorAt(open('items g[1..300]\nbuyer p[1..3] = additive { g: uniform { 1..4 } }'), price);
    near(additive.figure.value, sum(range(300).map(item => Math.min(price(item), 3 * gain(item)))), 1e-9);
    assertAddsUp(additive);

    const pair = at => `unit_demand { g[${2 * at + 1}]: uniform { 1, 4 }, g[${2 * at + 2}]: uniform { 0, 3 } }`;
    const pairs = open(`items g[1..200]\nbuyer p[1..2] = ${range(100).map(pair).join(' + ')}`);
    assert.equal(blocksOf(pairs.space).length, 100);
    const one = tablesOf(open(`items g[1..2]\nbuyer p[1..2] = ${pair(0)}`).space);
    const floor = await floorAt(pairs, price);
    near(floor.figure.value, sum(range(100).map(at => brute.floor(one, [price(2 * at), price(2 * at + 1)]))), 1e-9);
    assertAddsUp(floor);
  });

  it('has a witness where the cohorts are too many to keep a table each', async () => {
    const ends = at => `g[${1 + (at % 20)}], g[${1 + ((at + 1) % 20)}]`;
    const buyers = range(20).map(at => `buyer p${at} = set_cover { {${ends(at)}}: ${2 + at / 4} }`);
    const floor = await floorAt(open(`items g[1..20]\n${buyers.join('\n')}`), () => 2);
    assert.ok(floor.witness.revenue > 0 && floor.witness.revenue < floor.figure.value);
    assertAddsUp(floor);
  });

  it('names the fewest and earliest items among equal witnesses', async () => {
    const opened = open('items a, b, c\nbuyer p = additive { a: 2, b: 3 }');
    assert.deepEqual((await floorAt(opened, [1, 1, 0])).witness, { sold: ['b'], revenue: 1, utilities: { p: 1 } });
  });
});

describe('the bound from a rule', () => {
  const ruleFloor = (space, prices, steps) =>
    new RuleFitter(space, Float64Array.from(prices)).floor(listedTypes(space), steps, true);

  it('has columns that undercut the utility on every set', () => {
    const nested = (dice, count) => {
      const [a, b, c] = range(3).map(() => KINDS[dice.pick(ALL_KINDS)](dice, count));
      const value = mask => 2 * Math.max(Math.min(6, a.value(mask) + b.value(mask)), c.value(mask));
      return { text: `2 * max(min(${a.text} + ${b.text}, 6), ${c.text})`, value };
    };
    for (const seed of range(12)) {
      for (const kind of [...Object.values(KINDS), nested, nested]) {
        const dice = new Dice(seed, kind.name);
        const { text, value } = kind(dice, 5);
        const [{ valuation }] = open(`items g0, g1, g2, g3, g4\nbuyer p = ${text}\n${COMPLEMENTS}`).space.typesOf(0);
        const [prices, weights] = [() => dice.value() / 4, () => dice.next() ** 0.1].map(draw => range(5).map(draw));
        const { items, gains, deduction } = bestColumn(
          valuation,
          Float64Array.from(prices),
          Float64Array.from(weights),
        );
        const table = range(32).map(value);
        for (const mask of range(32)) {
          const gain = sum(gains.filter((_, at) => (mask >> items[at]) & 1)) - deduction;
          assert.ok(gain <= brute.bestUtility(table, prices, mask) + 1e-9, text);
        }
      }
    }
  });

  it('never passes the floor, and equals it when it has a witness', () => {
    const results = range(100).map(seed => {
      const { text, buyers } = randomMarket(seed, { items: 5, buyers: 3, kinds: ALL_KINDS });
      const dice = new Dice(seed, 'prices');
      const prices = range(5).map(() => dice.value() / 2);
      const { value, witness } = ruleFloor(open(text).space, prices, 1e5);
      const truth = brute.floor(buyers, prices);
      assert.ok(value <= truth + 1e-9, text);
      if (witness) near(value, truth, 1e-9, text);
      return { share: value / truth, witness };
    });
    assert.ok(sum(results.map(result => result.share)) > 95);
    assert.ok(results.filter(result => result.witness).length > 50);
  });

  it('reaches half the optimum at balanced prices for XOS buyers', async () => {
    for (const seed of range(40)) {
      const { text, buyers } = randomMarket(seed, { items: 4, buyers: 3, kinds: XOS_KINDS });
      const { space, run } = open(text);
      const { value } = ruleFloor(space, (await balancedPrices(space, run)).prices, ALLOWANCES.floor.ruleFitting);
      const half = brute.expected(buyers, brute.optimum) / 2;
      assert.ok(value >= half - 1e-9, `${value} is below ${half} in ${text}`);
    }
  });

  it('gives a positive bound for bids on complements', async () => {
    const bidders = range(25).map(at => `buyer p${at} = xor { {g[${at + 1}], g[${((at + 1) % 25) + 1}]}: 5 }`);
    const { figure, witness } = await floorAt(open(`items g[1..25]\n${bidders.join('\n')}\n${COMPLEMENTS}`), () => 1);
    // Thirteen items meet every bid of an odd cycle, and the relaxation takes half of each item.
    assert.ok(figure.value > 11.5 && figure.value <= 12.5 + 1e-9, `${figure.value}`);
    assert.deepEqual([figure.exact, figure.bound, witness], [true, 'lower', null]);
  });

  it('reaches the result with a note, also under method exact', async () => {
    const rows = range(22).map(at => `{g[${at + 1}], g[${((at + 1) % 22) + 1}]}: ${3 + (at % 5)}`);
    const text = `items g[1..22]\nbuyer p = set_cover { ${rows.join(', ')} }\nprices mine { *: 1.5 }`;
    const { pricings, notes } = await welfareOf(text, { method: 'exact' }, ['mine']);
    const [{ floor, floorWitness, welfare }] = pricings;
    assert.deepEqual([floor.exact, floor.bound, floorWitness], [true, 'lower', null]);
    assert.ok(floor.value > 0 && floor.value <= welfare.value);
    assert.equal(notes.filter(note => /lower bound is a minimum/.test(note)).length, 1);
  });
});

describe('a sampled floor', () => {
  async function assertCovers(runs, truth, least, floorFor) {
    const figures = [];
    for (const seed of range(runs)) figures.push((await floorFor(seed)).figure);
    assert.ok(figures.filter(figure => figure.low <= truth).length >= 0.95 * runs);
    assert.ok(
      figures.every(figure => !figure.exact && figure.low > least * truth),
      JSON.stringify([truth, figures[0]]),
    );
    return figures;
  }

  it('by counts has a valid low end and is no bound', async () => {
    const text = 'items g[1..8]\nbuyer p[1..6] = unit_demand { g: uniform(0, 1) }';
    const truth = unitFloor(8, 6, 0.6);
    const figures = await assertCovers(60, truth, 0.7, seed => floorAt(open(text, { seed, samples: 100 }), () => 0.6));
    assert.ok(figures.every(figure => !figure.bound && figure.samples === 100));
    near(sum(figures.map(figure => figure.value)) / 60, truth, 0.02 * truth);
  });

  it('by many blocks has a valid low end', async () => {
    const top = item => 1 + item / 100;
    const weights = range(16).map(item => `g[${item + 1}]: uniform(0, ${top(item)})`);
    const text = `items g[1..16]\nbuyer p[1..2] = additive { ${weights.join(', ')} }`;
    const price = item => 0.3 + item / 40;
    const truth = sum(range(16).map(item => Math.min(price(item), (top(item) - price(item)) ** 2 / top(item))));
    await assertCovers(20, truth, 0.7, seed => floorAt(open(text, { seed, samples: 300, method: 'sample' }), price));
  });

  it('by a rule has a valid low end', async () => {
    // Prices that differ a little put each item in a class of its own.
    const prices = Float64Array.from(range(12), item => 0.7 + 1e-9 * item);
    await assertCovers(20, unitFloor(12, 5, 0.7), 0.7, seed => {
      const { space, run } = open('items g[1..12]\nbuyer p[1..5] = unit_demand { g: uniform(0, 1) }', {
        seed,
        samples: 500,
      });
      const plan = planFloor(space, prices, floorAllowances(space, run.options));
      const blocks = plan.blocks.map(block => ({ ...block, method: 'rule', sampleSteps: 1000 }));
      return sampledFloor(space, run, { ...plan, blocks, fittingSteps: 1e6 }, { settled: 0, earned: 1 });
    });
  });

  it('adds exact, sampled and bounded blocks', async () => {
    const weights = range(24).map(at => `c[${at + 1}]: uniform(0, ${1 + at / 1e6})`);
    const text = `items a[1..30], b[1..30], c[1..24]
      buyer p[1..4] = uniform { 1, 2 } * unit_demand { a: 1 }
      buyer q[1..5] = unit_demand { b: uniform(0, 1) }
      buyer r[1..5] = unit_demand { ${weights.join(', ')} }`;
    const { figure, witness } = await floorAt(open(text), () => 0.5, 15);
    const truth = 4 + unitFloor(30, 5, 0.5) + unitFloor(24, 5, 0.5);
    assert.deepEqual([figure.exact, figure.bound, witness], [false, 'lower', null]);
    assert.ok(figure.low <= truth && figure.low > 0.85 * truth, `${figure.low} of ${truth}`);
  });
});

describe('the floor of the benchmark markets', () => {
  // The high end of the optimum and the prices, as a default run gives them. Finding those takes many seconds.
  const CASES = [
    ['marketplace', 'log-log', 909.7, () => 2.169, 0.4],
    ['spectrum', 'log-log', 826.5, item => (item < 32 ? 6.741 : 7.733), 0.5],
    ['lots', 'balanced', 22.6, () => 0.469, 0.45],
  ];
  for (const [name, pricing, optimum, prices, share] of CASES) {
    it(`is ${100 * share}% of the optimum at the ${pricing} prices of ${name}`, async () => {
      const { figure } = await floorAt(open(benchText(name)), prices, 0.8 * optimum);
      assert.ok(!figure.bound && lowEnd(figure) >= share * optimum, JSON.stringify(figure));
    });
  }

  it('is 45% of the optimum at the balanced prices of coverage', async () => {
    const opened = open(benchText('coverage'), { samples: 20 });
    const { figure } = await floorAt(opened, (await balancedPrices(opened.space, opened.run)).prices);
    assert.ok(figure.exact && figure.value >= 0.45 * 982.5, JSON.stringify(figure));
  });

  it('rises under the safest prices', async () => {
    for (const [name, price, scale, least] of [
      ['tickets', 4.5, 461, 266],
      ['coverage', 15, 975, 520],
    ]) {
      const opened = open(benchText(name));
      const { space, run } = opened;
      const context = {
        rivals: [new Float64Array(space.itemCount).fill(price)],
        starts: [],
        scale,
        deadline: Infinity,
      };
      const { prices } = safestPrices(space, run, floorEstimators(space, run), context);
      assert.ok((await floorAt(opened, prices)).figure.value >= least, name);
    }
  });
});
