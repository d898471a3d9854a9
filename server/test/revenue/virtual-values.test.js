import assert from 'node:assert/strict';
import { range } from '../../src/market/bundle.ts';
import { drawValuation, fixedValuation } from '../../src/market/draw.ts';
import { startRun } from '../../src/market/run.ts';
import { tableOver } from '../../src/market/valuations/tables.ts';
import { Moments } from '../../src/numerics/estimate.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { amountsOf } from '../../src/revenue/virtual-values/adjustments.ts';
import { cubeSampler } from '../../src/revenue/virtual-values/cube.ts';
import { expectedVirtualWelfare } from '../../src/revenue/virtual-values/index.ts';
import { lotsOf } from '../../src/revenue/virtual-values/lots.ts';
import { virtualValuation, virtualWorth } from '../../src/revenue/virtual-values/virtual-welfare.ts';
import { typeSpaceOf } from '../../src/sale/type-space.ts';
import { loadSolver } from '../../src/solve/glpk.ts';
import { marketOf } from '../support.js';
import { assertClose, revenueOf, textbookRev } from './support.js';

const U = 'uniform(0, 1)';
const alike = (buyers, items, kind, value = U) =>
  `items g[1..${items}] buyer b[1..${buyers}] = ${kind} { *: ${value} }`;
const radial = raySteps => ({ raySteps, unordered: 0, adjusted: new Map() });

function boundOf(source, overrides) {
  const market = marketOf(source);
  return expectedVirtualWelfare(typeSpaceOf(market), startRun(market, overrides));
}

/** The bound is not below `rev`, but for its own sampling error, and its whole interval is within `share` of it. */
function assertBounds(bound, rev, share) {
  assert.ok(2 * bound.high - bound.value >= rev, `${bound.high} is below ${rev}`);
  assert.ok(bound.high <= rev * (1 + share), `${bound.high} is far above ${rev}`);
}

const VALUATIONS = [
  `additive { a: 1 - ${U}, b: 1 / uniform(1, 2), c: (2 - uniform { 0, 1 }) ^ 2 }`,
  `unit_demand { a: q * ${U}, b: (1 - q) * ${U}, c: 0.5 ^ exponential(1) } where q ~ ${U}`,
  `k_demand(uniform { 1, 2 }) { a: exponential(r), b: lognormal(r, r), c: pareto(r, 3 + r) } where r ~ uniform(1, 2)`,
  `xos [{ a: beta(s, t), b: normal(s, t) }, { c: -2 * (${U} - 1) }] where s ~ uniform(1, 2), t ~ uniform(1, s + 1)`,
  `q * oxs [{ a: ${U}, b: 1 }, { b: ${U}, c: q }] + coverage { {a, b}: ${U}, {c}: 1 } where q ~ uniform { 1..3 }`,
  `max(budget(uniform(1, 2)) { *: ${U} }, ${U} * set_cover { {a, b}: ${U}, {b, c}: ${U}, {a, c}: 1 })`,
  `min(uniform(1, 2) * k_demand(2) { *: ${U} }, uniform(1, 3)) + symmetric [x, 1.5 * x] where x ~ ${U}`,
  `best(2) [unit_demand { a: ${U}, b: 1 }, budget(1) { b: ${U}, c: ${U} }, additive { c: exp(${U}) }]`,
  `mixture { 0.5: v + v, 0.5: additive { a: mixture { 0.3: 0, 0.7: ${U} } } } where v ~ unit_demand { *: ${U} }`,
  `additive { a: 1 + (${U} - 0.5) * (${U} - 0.5), b: sqrt(max(0.2, min(${U}, 0.8))), c: (1 - 2 * ${U}) ^ 2 }`,
];

describe('a type as a point in a cube', () => {
  const table = construct => tableOver(fixedValuation(construct, false), range(3));

  for (const valuation of VALUATIONS) {
    it(`rises along every axis, and keeps its distribution: ${valuation}`, () => {
      const market = marketOf(`items a, b, c buyer x = ${valuation}`);
      const expression = market.buyers[0].valuation;
      const draw = cubeSampler(expression, 0);
      const random = randomStream(1, 'cube');
      const [own, plain] = [new Moments(8), new Moments(8)];
      let rises = 0;
      for (let sample = 0; sample < 400; sample++) {
        const type = draw(random);
        const values = table(type.valuation);
        own.add(values);
        plain.add(tableOver(drawValuation(expression, random), range(3)));
        assert.deepEqual(table(type.at(type.point)), values);
        if (type.point.length === 0) continue;
        const axis = sample % type.point.length;
        const higher = table(type.at(type.point.with(axis, (type.point[axis] + 1) / 2)));
        assert.ok(higher.every((value, mask) => value >= values[mask] - 1e-12));
        rises += higher[7] > values[7];

        for (const flow of [radial(50), radial('faces')]) {
          const cover = tableOver(virtualValuation(flow, type), range(3));
          const lots = lotsOf({ ...market, buyers: [{ class: 'general' }] });
          assert.ok(virtualWorth(lots, flow, type).every((worth, mask) => worth <= cover[mask] + 1e-6));
        }
      }
      assert.ok(rises > 40);
      for (const mask of range(8)) {
        const error = Math.hypot(own.standardError(mask), plain.standardError(mask));
        assert.ok(Math.abs(own.mean(mask) - plain.mean(mask)) <= 4 * error);
      }
    });
  }
});

describe('a flow', () => {
  const SIDE = 12;

  /** Over a lattice on which every cell and part is whole, so that the mean is exact. */
  function meanVirtualWorth(market, flow, dimension) {
    const draw = cubeSampler(market.buyers[0].valuation, 0);
    const lots = lotsOf(market);
    const moments = new Moments(lots.count);
    for (const index of range(SIDE ** dimension)) {
      let axis = 0;
      const type = draw(() => ((Math.floor(index / SIDE ** axis++) % SIDE) + 0.5) / SIDE);
      moments.add(virtualWorth(lots, flow, type));
    }
    return moments.means;
  }

  // All that flows ends at the lowest type, so the differences cancel if and only if no other type keeps or makes any.
  for (const [dimension, third] of [
    [2, '2'],
    [3, 'uniform { 2, 5, 6 }'],
  ]) {
    it(`in ${dimension} dimensions leaves the lowest type's value as the mean virtual value, however it is adjusted`, () => {
      const weights = `a: mixture { 1/12: 1, 1/2: 3, 5/12: 7 }, b: 9 - uniform { 1..6 }, c: ${third}`;
      const market = marketOf(`items a, b, c buyer x = k_demand(2) { ${weights} }`);
      const grid = { dimension, parts: 4 };
      const { circulations, ironing } = amountsOf(grid);
      const random = randomStream(dimension, 'amounts');
      const amounts = Float64Array.from(range(circulations + ironing), at => random() - (at < circulations ? 0.5 : 0));
      for (const adjusted of [new Map(), new Map([['', { ...grid, amounts }]])]) {
        const means = meanVirtualWorth(market, { ...radial('faces'), adjusted }, dimension);
        [1, 3, 4, 2, 3, 5, 5].forEach((lowest, at) => assertClose(means[at + 1], lowest, 1e-9));
      }
    });
  }
});

describe('the bound from virtual values', () => {
  for (const [market, radialBound] of [
    [alike(3, 10, 'additive'), 6.56],
    [alike(5, 10, 'additive'), 7.55],
  ]) {
    it(`is the radial flow's for ${market}`, async () => {
      assertClose((await boundOf(market, { samples: 2000 })).value, radialBound, 0.005);
    });
  }

  for (const [market, rev] of [
    [alike(1, 2, 'additive'), (12 + 2 * Math.SQRT2) / 27],
    [alike(1, 2, 'unit_demand', 'uniform(2, 3)'), 2.137],
    ['items a, b buyer x = additive { a: uniform(4, 16), b: uniform(4, 7) }', 88 / 9],
  ]) {
    it(`is within 2% of the known optimum for ${market}`, async () => {
      assertBounds(await boundOf(market, { samples: 4000 }), rev, 0.02);
    });
  }

  it("is Myerson's revenue where one draw sets every value, at any size", async () => {
    for (const valuation of ['coverage { {g}: q, {g[1..20]}: 2 * q }', 'q * budget(3) { *: 1 }']) {
      const source = `items g[1..30] buyer b = ${valuation} where q ~ ${U}`;
      assertBounds(await boundOf(source, { samples: 4000 }), 3 / 4, 0.1);
    }
  });

  it('moves a draw whose direction cannot be read from the form, if the values are bounded', async () => {
    // The price p sells with probability (1 − 2p)/(1 − p), which earns 3 − 2√2 at best.
    assertBounds(
      await boundOf(`items a buyer x = additive { a: q / (1 + q) } where q ~ ${U}`),
      3 - 2 * Math.SQRT2,
      0.03,
    );
  });

  it('is never below the exact Rev of a finite market', async () => {
    await loadSolver();
    const random = randomStream(5, 'finite markets');
    const value = () => Math.floor(10 * random());
    const weight = () => `mixture { 1/3: ${value()}, 2/3: ${10 + value()} }`;
    const kinds = ['additive', 'unit_demand', 'budget(22)', 'k_demand(2)'];
    for (const [at, kind] of kinds.entries()) {
      const buyer = name => `buyer ${name} = ${kind} { a: ${weight()}, b: ${weight()}, c: ${value()} }`;
      const source = `items a, b, c ${buyer('x')} ${at % 2 ? buyer('y') : ''}`;
      const rev = textbookRev(marketOf(source));
      assertBounds(await boundOf(source, { samples: at < 2 ? 4000 : 1000 }), rev, 0.25);
    }
  });

  it('is not below what any mechanism or auction earns from correlated values, and is far below E OPT', async () => {
    const source = `items a, b buyer x[1..2] = unit_demand { a: q, b: q * ${U} } where q ~ exponential(1)`;
    const [bound, result] = [
      await boundOf(source, { samples: 2000 }),
      await revenueOf(source, { samples: 2000, seed: 2 }),
    ];
    assert.equal(result.optimumSource, 'virtual-values');
    for (const { name, revenue } of [...result.mechanisms, ...result.benchmarks])
      assert.ok(revenue.low <= bound.high, name);
    assert.ok(bound.high < 0.6 * result.benchmarks[0].welfare.value);
  });

  it('is left to E OPT when no draw can be moved', async () => {
    assert.equal(await boundOf('items a, b buyer x = uniform { additive { a: 1 }, additive { b: 2 } }'), undefined);
  });
});
