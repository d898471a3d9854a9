import assert from 'node:assert/strict';
import { exactly } from '../../src/numerics/figure';
import { explainRevenue } from '../../src/present/editor/explain-revenue';
import { MARKDOWN, PLAIN } from '../../src/present/editor/markup';
import { format } from '../../src/present/figures';
import { mechanismWords } from '../../src/present/mechanisms';
import { revenueOptimum } from '../../src/present/sentences';
import { toCsv, toLatex } from '../../src/present/tables/export';
import { menuTable } from '../../src/present/tables/revenue';
import { revenueText } from '../../src/present/text/revenue';
import { estimate, revenueResult } from './fixtures';

const STYLE = { digits: 3, width: 200, colour: false };
const RESULT = revenueResult({ items: ['a', 'b'], buyers: ['ann', 'bob'] });

describe('where Rev lies', () => {
  const resultOf = (revenue, optimum, bound = 'upper') => ({
    ...RESULT,
    bestKnown: { name: 'item-myerson', revenue },
    optimum: { ...optimum, bound },
    optimumSource: optimum.exact ? 'ex-ante' : 'virtual-values',
  });

  it('is rounded outwards, and names the source of each end', () => {
    assert.equal(
      revenueOptimum(resultOf(exactly(0.8339), exactly(0.9211)), 3),
      'between 0.833 and 0.922: item-myerson earns the lower end, and the upper is a bound from the ex-ante relaxation',
    );
  });

  it('takes the outer end of an interval, and then never reads as certain', () => {
    const upperSampled = resultOf(exactly(5 / 6), estimate(0.92, 0.0011));
    assert.match(revenueOptimum(upperSampled, 3), /^between 0\.833 and 0\.922, with 95% confidence: .*virtual values$/);
    assert.match(explainRevenue(upperSampled, 3, MARKDOWN), /\| between 0\.833 and ≈ 0\.922 \|/);
    assert.match(revenueOptimum(resultOf(estimate(0.8, 0.0101), exactly(1)), 3), /^between 0\.789 and 1\.00, with 95%/);
  });

  it('has no upper end when none is known', () => {
    const result = resultOf(estimate(0.8, 0.0101), estimate(0.8, 0.0101), 'lower');
    assert.match(revenueOptimum(result, 3), /^at least ≈ 0\.789, with 95% confidence: item-myerson .* no upper bound/);
    assert.doesNotMatch(explainRevenue(result, 3, PLAIN), /between/);
  });

  it('comes after the auctions, in text and hovers', () => {
    assert.match(revenueText(RESULT, STYLE), /Auctions.*item-myerson +9\.20 \(at least 97%\) +12\.0.*between 9\.20/s);
    assert.match(explainRevenue(RESULT, 3, MARKDOWN), /between 9\.20 and 9\.40.*Auctions.*\| vcg \| 6\.00/s);
  });
});

describe('the optimal menu, as shown', () => {
  it('rounds no number without saying so', () => {
    const shown = [4, 2.5, 7 / 3, 3.9999993, 2.5e-9, Math.SQRT2, 1e9 / 3].map(n => format.unrounded(n, 'decimals'));
    assert.deepEqual(shown, ['4', '2.5', '7/3', '3.9999993', '2.5e-9', '1.41…', '3.33…e8']);
    assert.doesNotMatch(revenueText(RESULT, STYLE), /cut short/);
    const optimalMenu = [{ price: Math.SQRT2, lottery: [{ bundle: ['a'], probability: 1 }] }];
    assert.match(revenueText({ ...RESULT, optimalMenu }, STYLE), /1\.41….*full digits from --json/s);
  });

  it('gives people each price once, and programs every digit in every row', () => {
    const table = menuTable(revenueResult({ items: ['=a', 'b_1'], buyers: ['ann'] }).optimalMenu, 3);
    assert.deepEqual(toCsv(table).split('\r\n').slice(0, -1), [
      'Option,Price,Probability,Bundle',
      `1,${7 / 3},0.5,'=a`,
      `2,4.5,${2 / 3},"'=a, b_1"`,
      `2,4.5,${1 / 3},'=a`,
    ]);
    assert.ok(toLatex(table).includes('2 & 4.5 & 2/3 & =a, b\\_1 \\\\\n  2 &  & 1/3 & =a \\\\'));
    assert.match(explainRevenue(RESULT, 3, PLAIN), /^2: probability 1\/3, bundle a$/m);
  });

  it('is cut short between options', () => {
    const lottery = ['a', 'b', 'c', 'd', 'e'].map(item => ({ bundle: [item], probability: 0.2 }));
    const result = { ...RESULT, optimalMenu: Array.from({ length: 30 }, (_, at) => ({ price: at + 1, lottery })) };
    assert.match(revenueText(result, STYLE), /4 +1\/5 +e\n.*Only the first 4 of its 30 options/);
    assert.match(explainRevenue(result, 3, PLAIN), /3: probability 1\/5, bundle e\n\n.*Only the first 3 of/);
  });
});

describe('the words for a mechanism', () => {
  const [ONE_ITEM, TWO_ITEMS] = [['a'], ['a', 'b']].map(items => ({ items, buyers: ['x', 'y'] }));
  const LONE = { items: ['a', 'b'], buyers: ['x'] };
  const lot = bundlePrices => ({ name: 'bundle', bundlePrices });
  const rspm = personalPrices => ({ name: 'rspm', personalPrices });
  const aspe = ({ items, buyers }, price, ...fees) => ({
    name: 'tuned-aspe',
    prices: Object.fromEntries(items.map(item => [item, price])),
    entryFees: fees.map((fee, at) => ({ buyer: buyers[at], available: items, fee, prohibitive: fee >= 100 })),
  });

  for (const [names, mechanism, means, untrue] of [
    [ONE_ITEM, lot({ x: 2, y: 1 }), 'with a price for each buyer', /lot|bundle|same/],
    [ONE_ITEM, lot({ x: 2, y: 2 }), 'with one posted price', /lot|bundle|own/],
    [ONE_ITEM, rspm({ x: { a: null }, y: { a: 1 } }), 'with a price for each buyer', /one item|items/],
    [ONE_ITEM, aspe(ONE_ITEM, 1, 1, 0), 'with a price for each buyer', /bundle|items|set/],
    [ONE_ITEM, aspe(ONE_ITEM, 1, 0, 0), 'with one posted price', /entry/],
    [TWO_ITEMS, lot({ x: 2, y: 1 }), 'as one lot, priced by buyer', /one price|same/],
    [TWO_ITEMS, lot({ x: 2, y: 2 }), 'as one lot', /own/],
    [TWO_ITEMS, rspm({ x: { a: 1, b: 2 }, y: { a: 1, b: 1 } }), 'with personal prices', /same/],
    [TWO_ITEMS, rspm({ x: { a: 1, b: 2 }, y: { a: 1, b: 2 } }), 'with item prices, one item to a buyer', /personal/i],
    [TWO_ITEMS, aspe(TWO_ITEMS, 1, 0, 0), 'with item prices', /entry/],
    [TWO_ITEMS, aspe(TWO_ITEMS, 1, 100, 0), 'with item prices, turning buyers away', /with entry fees/],
    [TWO_ITEMS, aspe(TWO_ITEMS, 0, 2, 1), 'with entry fees alone', /Item prices/],
    [TWO_ITEMS, aspe(TWO_ITEMS, 1, 2, 1), 'with entry fees', /median/],
    [LONE, aspe(LONE, 1, 2), 'with an entry fee', /buyers|every buyer|fees/],
    [LONE, lot({ x: 2 }), 'as one lot', /buyers|each buyer/],
  ]) {
    it(`say "${means}" of ${mechanism.name} on ${names.items} for ${names.buyers}`, () => {
      const words = mechanismWords(names, mechanism);
      assert.equal(words.means, means);
      assert.doesNotMatch(Object.values(words).join(' '), untrue);
    });
  }
});
