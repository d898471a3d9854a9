import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { caseText, useSmallerAllowances } from '../support';
import * as brute from './brute-force';
import { ALL_KINDS, Dice, randomMarket, range } from './random-markets';
import { near, pricingOf, welfareOf } from './support';

const EXPECTED = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));

const robustOf = async (text, options = {}) => {
  const result = await welfareOf(text, options, ['robust']);
  return { ...result, robust: result.pricings[0], prices: Object.values(result.pricings[0].prices) };
};

function isProved({ ceiling, robust }, value, what) {
  assert.deepEqual(ceiling, { value: robust.worstCase.value, exact: true }, what);
  near(ceiling.value, value, 1e-8, what);
}

describe('the robust prices', () => {
  it('reach the known ceilings, with a proof', async () => {
    for (const [file, { ceiling }] of Object.entries(EXPECTED))
      if (ceiling !== undefined) isProved(await robustOf(caseText(file)), ceiling, file);
    const wants = pair => `unit_demand { ${pair[0]}: 1, ${pair[1]}: 1 }`;
    const ring = await robustOf(
      `items a, b, c ${['ab', 'bc', 'ca'].map(pair => `buyer ${pair} = ${wants(pair)}`).join(' ')}`,
    );
    isProved(ring, 2);
    assert.equal(ring.optimum.value, 3);
  });

  it('give identical items one price, unless two guarantee more', async () => {
    const unequal = await robustOf('items u[1..2] buyer b[1..3] = uniform { 2, 5 } * unit_demand { *: 1 }');
    isProved(unequal, 7.25);
    assert.notEqual(...unequal.prices);
    const result = await welfareOf('items u[1..3] buyer b[1..2] = uniform { 2, 5 } * additive { *: 1 }', {}, 'all');
    for (const { name, prices } of result.pricings) assert.equal(new Set(Object.values(prices)).size, 1, name);
  });

  it('are proved block by block where that is exact, and for many different buyers of one item', async () => {
    // Each item earns 5 if someone has that value, against 3.5 for a price that the first buyer always pays.
    isProved(await robustOf('items g[1..100] buyer b[1..3] = additive { g: uniform { 2, 5 } }'), 100 * 5 * (7 / 8));
    const buyers = range(30).map(at => `buyer b${at} = additive { g: uniform { 1, ${10 + at / 100} } }`);
    const many = await robustOf(`items g\n${buyers.join('\n')}`, { samples: 50 });
    const from = first => range(30 - first).reduceRight((later, at) => (10 + (first + at) / 100 + later) / 2, 0);
    isProved(many, Math.max(...range(30).map(from)));
  });

  it('are never beaten by random prices or by another pricing', async () => {
    for (let seed = 700; seed < 712; seed++) {
      const items = 2 + (seed % 2);
      const { text, buyers } = randomMarket(seed, { items, buyers: 3, kinds: ALL_KINDS });
      const result = await robustOf(text);
      isProved(result, brute.worstCase(buyers, result.prices), text);
      const dice = new Dice(seed, 'prices');
      for (let trial = 0; trial < 150; trial++) {
        const prices = range(items).map(() => dice.value() + (trial % 3 === 0 ? 0 : (dice.next() - 0.3) / 10) ** 2);
        assert.ok(brute.worstCase(buyers, prices) <= result.ceiling.value + 1e-9, `${prices} in ${text}`);
      }
    }
  });
});

describe('the robust prices, where they are searched for', () => {
  useSmallerAllowances({ robust: { bounding: 1e7, search: 8e7 }, welfare: { safest: 1e8, tuned: 1e8 } });

  it('come with a marked bound where there is no proof', async () => {
    const result = await robustOf('items seat[1..50] buyer fan[1..200] = uniform { 1..10 } * unit_demand { *: 1 }', {
      samples: 20,
    });
    assert.ok(result.robust.worstCase.value >= 448.5829133);
    assert.deepEqual(result.ceiling, { ...result.onlineOptimum, bound: 'upper' });
    assert.ok(result.notes.some(note => note.includes('not proved best')));
  });

  it('are sought on samples for continuous values', async () => {
    const { robust, ceiling, optimum, prices } = await robustOf(
      'items g buyer b[1..2] = additive { g: uniform(0, 1) }',
      { method: 'sample', samples: 4000 },
    );
    // Welfare is (1 + p)(1 − p²)/2, which is highest at 1/3.
    near(prices[0], 1 / 3, 0.08);
    assert.ok(robust.guarantee.value <= 16 / 27 && robust.guarantee.value >= 0.9 * (16 / 27));
    assert.deepEqual([robust.pricesExact, ceiling], [false, { ...optimum, bound: 'upper' }]);
  });

  it('give way to a prices block of the same name', async () => {
    const result = await robustOf('items g buyer b = additive { g: 2 } prices robust { g: 3 }');
    assert.deepEqual([result.prices, result.ceiling], [[3], null]);
    assert.ok(result.notes.some(note => note.includes("the file's own")));
  });
});

describe('a price between two close values', () => {
  const values = (high, scale = 1) =>
    `mixture { 1/400: ${12 * scale}, 1/20: ${high * scale}, 379/400: ${0.42 * scale} }`;
  const MARKETS = [
    [`items g buyer b[1..20] = additive { g: ${values(0.4201)} }`, 'g: 0.42005'],
    [`items g buyer b[1..20] = additive { g: ${values(0.42000002)} }`, 'g: 0.42000001'],
    [`items g[1..2] buyer b[1..40] = ${values(0.420001)} * unit_demand { *: 1 }`, '*: 0.4200005'],
    [
      `items g, h buyer b[1..20] = additive { g: ${values(0.4201)}, h: ${values(0.420001, 2)} }`,
      'g: 0.42005, h: 0.840001',
    ],
  ];

  it('is found by tuned and by robust', async () => {
    for (const [market, prices] of MARKETS) {
      const result = await welfareOf(`${market} prices gap { ${prices} }`, {}, ['log-log', 'tuned', 'robust', 'gap']);
      const [logLog, tuned, robust, gap] = ['log-log', 'tuned', 'robust', 'gap'].map(name => pricingOf(result, name));
      assert.ok(gap.welfare.value > 1.02 * logLog.welfare.value, market);
      assert.ok(tuned.welfare.value >= gap.welfare.value - 1e-9, market);
      assert.ok(robust.worstCase.value >= gap.worstCase.value - 1e-9, market);
    }
  });

  it('gives the ceiling when the gap is 5e-8', async () => {
    const result = await robustOf(
      'items g buyer b[1..6] = additive { g: mixture { 0.01: 10, 0.3: 1 + 5e-8, 0.69: 1 } }',
    );
    isProved(result, ((0.1 + 0.3 * (1 + 5e-8)) / 0.31) * (1 - 0.69 ** 6));
  });
});
