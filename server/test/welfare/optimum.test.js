import assert from 'node:assert/strict';
import { listTypes } from '../../src/market/outcomes.ts';
import { startRun } from '../../src/market/run.ts';
import { exactly } from '../../src/numerics/figure.ts';
import { format } from '../../src/present/figures.ts';
import { branchAndPrice } from '../../src/solve/allocation/branch-and-price.ts';
import { computeWelfare } from '../../src/welfare/index.ts';
import { reconciled } from '../../src/welfare/shares.ts';
import { marketOf } from '../support';
import { optimum } from './brute-force';
import { ALL_KINDS, Dice, randomMarket, range, sum } from './random-markets';
import { near, welfareOf } from './support';

const WIDE_VALUES = `items g0, g1, g2, g3, g4, g5, y1, y2, y3, spare[1..6]
  buyer b0 = (coverage { {g0, g1, g2}: 6, {g1, g4}: 1, {g2}: 5, {g3}: 2 } + coverage { {g0, g4, g5}: 6, {g3}: 5 })
  buyer b1 = xos [ { g0: 2, g1: 4, g5: 2 } ]
  buyer b2 = ((4) * budget(1000000 + 8) { g1: 1000000, g5: 7000000 })
  buyer b3 = min(unit_demand { g2: 50, g4: 5, g5: 7 }, 2 + 5)`;

const ONCE_INFEASIBLE = `items g2_1, g1_2, g3_1, g3_3, g0_2, g2_3, g0_0, g3_0, g2_2, g1_3, g3_2, g1_0, g0_1, g3_4, g2_0, g1_1
  buyer b0 = (50 * symmetric(g1_0, g1_1, g1_2, g1_3) [1])
  buyer b1 = 0.5 * min(2 * (min(min(table { {g0_2}: 0 }, 3 + 0), 3 + 0) + max(additive { g1_0: 3, g1_3: 3 }, set_cover { {g1_0}: 3, {g1_0, g1_2}: 50, {g1_2}: 0.01, {g1_3}: 50 }) + additive { g0_0: 1 }), 1e6)
  buyer b2 = max(additive { g0_0: 1 } + oxs [ { g1_0: 3, g1_1: 0.01, g1_2: 0.01 } ] + max(xos [ { g2_0: 0.01, g2_1: 0, g2_2: 3, g2_3: 50 }, { g2_0: 1000, g2_1: 1000, g2_2: 50, g2_3: 1000 }, { g2_0: 0, g2_1: 0 } ], additive { g0_0: 1 }) + ((1 * 1 * additive { g0_0: 1 })), 0.5 * (((1 * 1 * additive { g0_0: 1 }))))`;

describe('branch and price', () => {
  const profiles = range(60).map(seed => {
    const { text, buyers } = randomMarket(seed, { items: 7, buyers: 2 + (seed % 4), types: 1, kinds: ALL_KINDS });
    const valuations = marketOf(text).buyers.map(buyer => listTypes(buyer.valuation, 1)[0].valuation);
    return { text, valuations, best: optimum(buyers.map(([type]) => type.table)) };
  });

  for (const effort of [
    { gap: 0, steps: Infinity },
    { gap: 0.05, steps: Infinity },
    { gap: 0, steps: 0 },
  ]) {
    it(`brackets the brute-force optimum, with a gap of ${effort.gap} and ${effort.steps} steps`, () => {
      for (const { text, valuations, best } of profiles) {
        const { bundles, value, upper } = branchAndPrice(valuations, 7, effort);
        assert.equal(new Set(bundles.flat()).size, bundles.flat().length, text);
        near(value, sum(bundles.map((bundle, at) => valuations[at].value(bundle))), 1e-9, text);
        assert.ok(value <= best + 1e-9 && best <= upper + 1e-9, text);
        if (effort.steps > 0) assert.ok(upper <= value * (1 + effort.gap + 1e-9), text);
      }
    });
  }
});

describe('the optimum', () => {
  for (const [kind, text, value] of [
    ['values that differ a millionfold', WIDE_VALUES, 4000065],
    ['nested parts whose MILP is badly scaled', ONCE_INFEASIBLE, 3155.01],
  ]) {
    it(`is exact for ${kind}`, async () => {
      const result = await welfareOf(text);
      assert.deepEqual([result.optimum.exact, result.optimum.bound], [true, undefined]);
      near(result.optimum.value, value, 1e-6);
    });
  }

  it('is exact for students who take their best 3 of 6 courses, with seats for all', async () => {
    const dice = new Dice(5);
    const students = range(4).map(() => range(6).map(() => 1 + dice.below(99)));
    const triples = range(64)
      .map(mask => range(6).filter(course => (mask >> course) & 1))
      .filter(set => set.length === 3);
    const valuation = values =>
      `max(${triples.map(set => set.map(at => `unit_demand { c${at}: ${values[at]} }`).join(' + '))})`;
    const text = `items ${range(6).map(at => `c${at}[1..10]`)} ${students.map((values, at) => `buyer s${at} = ${valuation(values)}`).join(' ')}`;
    const { optimum: found, notes } = await welfareOf(text);
    assert.deepEqual(found, exactly(sum(students.flatMap(values => values.toSorted((a, b) => b - a).slice(0, 3)))));
    assert.doesNotMatch(notes.join(), /allocations found/);
  });

  it('is sampled to 1% in a costly market, as a figure whose interval holds the exact one', async () => {
    const { text } = randomMarket(4, { items: 13, buyers: 4, types: 3, kinds: ['budget', 'coverage', 'xos'] });
    const [exact, sampled] = [await welfareOf(text), await welfareOf(text, { method: 'sample' })];
    const { low, value, high, bound } = sampled.optimum;
    assert.ok(exact.optimum.exact && low <= exact.optimum.value && exact.optimum.value <= high && !bound);
    for (const figure of [sampled.optimum, sampled.pricings[0].welfare, sampled.theorem.certificate])
      assert.ok(
        Math.max(figure.high - figure.value, figure.value - figure.low) <= 0.01 * value,
        JSON.stringify(figure),
      );
  });
});

describe('shares of the optimum', () => {
  const estimate = (value, margin) => ({ value, exact: false, low: value - margin, high: value + margin, samples: 50 });
  const resultWith = (best, welfare, notes = []) =>
    reconciled({
      optimum: best,
      onlineOptimum: null,
      pricings: [{ welfare, revenue: exactly(1), floor: null, worstCase: null, randomOrder: null, worstOrder: null }],
      notes,
    });

  it('stay within 100%, by moving whichever figure is sampled', () => {
    assert.deepEqual(resultWith(estimate(10, 1), exactly(10.5)).optimum, { ...estimate(10, 1), value: 10.5 });
    const { optimum: kept, pricings } = resultWith(exactly(10), estimate(10.5, 1));
    assert.deepEqual([kept, pricings[0].welfare], [exactly(10), { ...estimate(10.5, 1), value: 10 }]);
    assert.equal(format.share(exactly(1 + 1e-9), exactly(1), 12), format.share(exactly(1), exactly(1), 12));
  });

  it('come with no note that a sale contradicts', () => {
    const { notes } = resultWith({ ...exactly(20), bound: 'upper' }, exactly(12), [
      { code: 'optimum-unproved', found: 0 },
    ]);
    assert.deepEqual(notes, [{ code: 'optimum-unproved', found: 12 }]);
  });
});

describe('partial results', () => {
  async function stepsOf(text) {
    const market = marketOf(text);
    const [steps, stages] = [[], new Set()];
    const run = startRun(market, {}, { progress: stage => stages.add(stage) });
    const onPartial = result => steps.push({ result, sawOptimum: stages.has('Finding optimal allocations') });
    return {
      steps,
      final: await computeWelfare(market, run, { pricings: ['log-log', 'balanced', 'mine'], onPartial }),
    };
  }

  it('come before the optimum in a costly market, and then narrow', async () => {
    const text = 'items g[1..9] buyer x[1..3] = budget(2) { g: uniform(0, 1) } prices mine { *: 0.4 }';
    const { steps, final } = await stepsOf(text);
    assert.deepEqual(
      steps.map(({ result, sawOptimum }) => [result.pending, result.optimum.bound, sawOptimum]),
      [
        ['prices', 'upper', false],
        ['optimum', 'upper', false],
        [undefined, undefined, true],
      ],
    );
    const [rough, settled] = [steps[0].result.pricings[1].welfare, final.pricings[2].welfare];
    assert.ok(rough.low < settled.low && settled.high < rough.high);
    assert.ok(steps[1].result.optimum.high >= final.optimum.value);
    assert.deepEqual([final.pending, steps[1].result.pricings[0]], [undefined, final.pricings[0]]);
  });

  it('start with the exact figures in a small market', async () => {
    const { steps } = await stepsOf(
      'items a, b buyer x[1..2] = unit_demand { *: uniform { 1, 2 } } prices mine { *: 1 }',
    );
    assert.deepEqual(
      steps.map(({ result }) => [result.pending, result.optimum.exact]),
      [[undefined, true]],
    );
  });
});
