import assert from 'node:assert/strict';
import { DOMParser, parseHTML } from 'linkedom';
import { renderReport, renderSweep } from '../../src/present/page';
import { sweepSvg } from '../../src/present/page/sweep-files';
import { group, sweepOf, welfareResult } from './fixtures';

const marketOf = (items, more) => welfareResult({ items, buyers: ['ann'], ...more });

function panelOf(result, current) {
  const data = { over: result.parameters, status: 'done', result, current };
  const markup = renderSweep(data, { title: 'f.auction', editor: { stale: false } });
  const { document } = parseHTML(markup);
  const all = selector => [...document.querySelectorAll(selector)];
  return { markup, all, texts: selector => all(selector).map(({ textContent }) => textContent) };
}

const SHARES = '[data-chart$="-shares-1"] > .wide';
const PRICES = '[data-chart$="-prices-1"] > .wide';

describe('the charts of a sweep', () => {
  it('labels whole numbers, and spaces by ratio the values that are', () => {
    const ticks = values => panelOf(sweepOf({ n: values })).all(`${SHARES} [aria-label="x-axis tick label"] text`);
    assert.deepEqual(
      ticks([1, 2, 3]).map(tick => tick.textContent),
      ['1', '2', '3'],
    );
    const powers = ticks([1, 7, 49, 343]);
    assert.deepEqual(
      powers.map(tick => tick.textContent),
      ['1', '7', '49', '343'],
    );
    const [a, b, c] = powers.map(tick => parseFloat(tick.getAttribute('transform').slice('translate('.length)));
    assert.ok(Math.abs(c - b - (b - a)) < 0.01);
  });

  it('marks estimates, errors and the point in the file, and sums up many items', () => {
    const error = { severity: 'error', message: 'no items', file: 'f', line: 1, column: 1, code: 'x' };
    const partsAt = ({ n }) =>
      n === 0 ? { diagnostics: [error] } : { welfare: marketOf(group('g', n), { sampled: true }) };
    const { all, texts } = panelOf(sweepOf({ n: [0, 2, 40] }, partsAt), { n: 2 });
    const [first, second] = texts(`${SHARES} .point`);
    assert.equal(first, 'n = 0\nno items');
    assert.match(second, /^n = 2 \(in the file\)\n[^]*Welfare: ≈ [\d.]+% \([\d.]+% to [\d.]+%\)/);
    assert.ok(all(`${SHARES} .error-bars line`).length > 0);
    assert.deepEqual(texts(`${PRICES} .key text`).slice(0, 3), ['Highest price', 'Median price', 'Lowest price']);
    assert.equal(all(`${SHARES} .point[tabindex="0"]`).length, 1);
  });

  it('draws a heat map of each share, whose cells name both values', () => {
    const { all } = panelOf(sweepOf({ n: [1, 2], p: [0.1, 0.2, 0.3] }), { n: 2, p: 0.2 });
    assert.ok(all('.maps svg').length >= 3);
    assert.equal(all('.cells .point').length, 6 * all('.maps svg').length);
    assert.equal(all('[aria-current]')[0].getAttribute('data-values'), '{"n":"2","p":"0.2"}');
  });

  it('keeps names as text, and has a number in every place, from the first moment', () => {
    const name = '<b a="x">&lt;var(--text)';
    const partsAt = () => ({ welfare: marketOf([name]) });
    const whole = [sweepOf({ [name]: [3] }, partsAt), sweepOf({ [name]: [1, 2], m: [5] }, partsAt)];
    for (const result of whole.flatMap(each => [each, { ...each, points: [] }])) {
      const { markup, all } = panelOf(result);
      assert.equal(all('b, [style]').length, 0);
      const svg = sweepSvg(result, { title: name });
      assert.doesNotMatch(svg + markup.split('<body>')[1].split('<div id="tip"')[0], /NaN|undefined|Infinity/);
      assert.doesNotMatch(svg, /<b |="var\(|currentColor|tabindex|&(?!#\d+;|amp;|lt;|gt;)/);
      assert.equal(new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('title').textContent, name);
    }
  });

  it('is a section of the report, which states what was set', () => {
    const data = { items: ['a'], buyers: ['ann'], games: [], notes: [], set: { k: '1/3' } };
    const page = renderReport({ ...data, sweeps: [sweepOf({ n: [1, 2] })] }, { title: 'f.auction' });
    assert.match(page, /with k = 1\/3[^]*<h2>Sweep of n<\/h2>/);
    assert.doesNotMatch(page, /data-action="set"/);
  });
});
