import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { parseHTML } from 'linkedom';
import { renderReport } from '../../src/present/page';
import { hostedPage } from './hosted-page';
import { AWKWARD_NAMES, group, revenueResult, welfareResult } from './fixtures';

const SMALL = { items: ['north', 'south', 'east'], buyers: ['ann', 'bo'] };

const game = ({ items, buyers }) => ({
  schema: 1,
  buyer: buyers[0],
  items,
  value: 4,
  alpha: 12,
  unequal: null,
  notes: [],
  points: [
    {
      q: 0.5,
      g: 1.5,
      bounds: { low: 1.5, high: 1.5 },
      f: 3,
      fSquared: 2,
      prices: Object.fromEntries(items.map(item => [item, 1])),
      lambda: [],
      mu: [],
    },
  ],
});

function pageOf(market, options = {}, parts = {}) {
  const data = {
    ...market,
    welfare: welfareResult(market),
    revenue: revenueResult(market),
    games: [game(market)],
    notes: [],
    ...parts,
  };
  const markup = renderReport(data, { title: 'market.auction', ...options });
  const window = parseHTML(markup);
  return { markup, window, all: selector => [...window.document.querySelectorAll(selector)] };
}

const hosted = market => hostedPage(pageOf(market, { editor: { stale: false } }).markup);

describe('the report page', () => {
  it('leads with the answer, and draws every chart', () => {
    const { all } = pageOf(SMALL);
    assert.equal(
      all('.answer')[0].textContent,
      'The log-log prices earn welfare 13.0, which is 97% of the optimum, and at least 10.0 (74%) in any order of arrival. The theorem promises 8.3%.',
    );
    const charts = Object.fromEntries(
      all('section').map(section => [section.id, section.querySelectorAll('figure').length]),
    );
    assert.deepEqual(charts, {
      guarantees: 1,
      pricings: 1,
      prices: 2,
      sale: 1,
      revenue: 1,
      ladder: 1,
      game: 0,
      notes: 0,
      source: 0,
    });
  });

  it('draws bars to scale', () => {
    const bars = pageOf(SMALL)
      .all('#guarantees .wide rect')
      .filter(rect => rect.querySelector('title'));
    const widths = bars.map(rect => Number(rect.getAttribute('width')));
    [13.375 / 12, 4, 6, 10, 11, 13, 12, 13.25, 13.375].forEach((value, row) =>
      assert.ok(Math.abs(widths[row] / widths.at(-1) - value / 13.375) < 0.002, bars[row].textContent),
    );
  });

  it('gives error bars to estimates, and to nothing else', () => {
    assert.equal(pageOf(SMALL).all('.error-bars').length, 0);
    const { all } = pageOf({ ...SMALL, sampled: true });
    for (const id of ['guarantees', 'pricings', 'prices', 'ladder'])
      assert.ok(all(`#${id} .error-bars`).length > 0, id);
    assert.match(all('.answer')[0].textContent, /welfare ≈\s13\.0\s±\s0\.7.* at least ≈\s10\.0 .* with 95% confidence/);
  });

  it('admits only its own script and style sheet, and refers to nothing outside', () => {
    const { all, markup } = pageOf(SMALL);
    const policy = all('meta[http-equiv="Content-Security-Policy"]')[0].getAttribute('content');
    const hashes = selector =>
      all(selector).map(({ textContent }) => `'sha256-${createHash('sha256').update(textContent).digest('base64')}'`);
    assert.ok(
      policy.startsWith(
        `default-src 'none'; script-src ${hashes('script:not([type])')}; style-src ${hashes('style')};`,
      ),
      policy,
    );
    assert.equal(all('[style], [src], link, [href]:not([href^="#"])').length, 0);
    assert.doesNotMatch(markup, /url\((?!#)/);
  });

  it('keeps names as text', () => {
    const market = { items: AWKWARD_NAMES, buyers: AWKWARD_NAMES, own: '<img src=x>' };
    const { all, markup } = pageOf(market, { title: '</title><b>' });
    assert.equal(all('script:not([type]), img, b').length, 1);
    assert.ok(!markup.includes('<!--') && !markup.includes('\u001b'));
    const shown = all('[data-table=prices] tbody .name').map(name => name.textContent);
    assert.deepEqual(
      shown,
      AWKWARD_NAMES.map(name => name.replace('\u001b', '\\u001b')),
    );
  });

  for (const [name, market] of Object.entries({
    '256 items': { items: group('lot', 256), buyers: group('collector', 100), sampled: true },
    'one item': { items: ['only'], buyers: ['one'] },
    'values of 0': { ...SMALL, scale: 0 },
    'values of 1e-9': { ...SMALL, scale: 1e-9 },
    'values of 1e9': { ...SMALL, scale: 1e9, sampled: true },
  })) {
    it(`has a number in every place, and few enough labels, with ${name}`, () => {
      const { all } = pageOf(market);
      assert.doesNotMatch(all('main')[0].innerHTML, /NaN|undefined|Infinity|⚠/);
      assert.equal(all('[data-table=prices] tbody tr').length, market.items.length);
      for (const axis of all('[aria-label="x-axis tick label"]')) assert.ok(axis.querySelectorAll('text').length <= 12);
    });
  }

  it('sets the auctions and the optimal menu beside the mechanisms', () => {
    const { all } = pageOf(SMALL);
    assert.match(all('#revenue .aside')[0].textContent, /^Rev is between 9\.20 and 9\.40: item-myerson/);
    assert.equal(all('[data-table="benchmarks"] tbody tr').length, 2);
    assert.equal(all('[data-table="optimal-menu"] tbody tr').length, 3);
  });

  it('says what is missing, and shows the rest', () => {
    const { all } = pageOf(SMALL, {}, { welfare: undefined, games: [], notes: ['Welfare is missing. Too large.'] });
    assert.match(all('.answer')[0].textContent, /revenue 9\.10, which is at least 96% of the best possible/);
    assert.equal(all('.missing')[0].textContent, 'Welfare is missing. Too large.');
    assert.deepEqual(
      all('section').map(section => section.id),
      ['revenue', 'source'],
    );
  });
});

describe('the report page in an editor', () => {
  it('marks itself stale when told', () => {
    const { all, send, click, posted } = hosted(SMALL);
    assert.deepEqual(posted, [{ type: 'ready' }]);
    assert.ok(all('#stale')[0].hidden);
    send({ type: 'stale', stale: true });
    assert.ok(!all('#stale')[0].hidden);
    assert.deepEqual(click(all('#stale button')[0]), { type: 'recompute' });
    assert.ok(!pageOf(SMALL, { editor: { stale: true } }).all('#stale')[0].hidden);
  });

  it('links names in tables and charts to the source', () => {
    const { all, click } = hosted({ items: AWKWARD_NAMES, buyers: ['ann'] });
    const revealed = AWKWARD_NAMES.map(name => ({ type: 'reveal', kind: 'item', name }));
    assert.deepEqual(all('[data-table=prices] tbody a').map(click), revealed);
    assert.deepEqual(all('#prices .wide [data-action]').map(click), [...revealed, ...revealed]);
    assert.deepEqual(click(all('[data-table=pricings] a')[0]), { type: 'reveal', kind: 'prices', name: 'reserve' });
  });

  it('hands tables over to be copied or saved', () => {
    const { all, click } = hosted({ items: ['東京'], buyers: ['ann'] });
    const press = (action, format) =>
      click(all(`[data-table=prices] [data-action=${action}][data-format=${format}]`)[0]);
    const text = 'Item,log-log,reserve\r\n東京,2,1\r\n';
    assert.deepEqual(press('copy', 'csv'), { type: 'copy', text });
    assert.deepEqual(press('save', 'csv'), { type: 'save', fileName: 'market-prices.csv', text: `\ufeff${text}` });
    assert.match(press('save', 'tex').text, /^\\begin\{tabular\}\{lrr\}/);
  });
});
