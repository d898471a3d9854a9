import assert from 'node:assert/strict';
import { renderReport } from '../../src/present/page';
import { group, revenueResult, welfareResult } from './fixtures';
import { hostedPage } from './hosted-page';

const SMALL = { items: ['north', 'south', 'east'], buyers: ['ann', 'bo'] };
const EDITOR = { title: 'm.auction', editor: { stale: false } };
const FIGURES = { welfare: '7.00 (52%)', guarantee: 'at least 5.00 (37%)', revenue: '3.00' };

const render = (parts, market = SMALL, options = EDITOR) =>
  renderReport({ items: market.items, buyers: market.buyers, games: [], notes: [], ...parts }, options);
const priced = (market = SMALL) => render({ welfare: welfareResult(market) }, market);

describe('a report that is waiting', () => {
  it('shows its progress, and can be cancelled', () => {
    const { all, texts, click, send } = hostedPage(render({ running: ['Computing prices 40%'] }));
    assert.deepEqual(texts('h1, #running li'), ['m.auction', 'Computing prices 40%']);
    assert.deepEqual(click(all('#running button')[0]), { type: 'cancel' });
    assert.equal(all('main [data-action]').length, 0);
    send({ type: 'progress', running: ['<b>', 'Revenue'] });
    assert.deepEqual(texts('#running li'), ['<b>', 'Revenue']);
    send({ type: 'page', html: priced() });
    assert.ok(all('#running')[0].hidden);
    assert.deepEqual(click(all('.title button')[0]), { type: 'savePage' });
  });

  it('calls a first estimate one, and keeps a place for each card', () => {
    const welfare = { ...welfareResult({ ...SMALL, sampled: true }), pending: 'prices' };
    const { texts } = hostedPage(render({ welfare, running: ['Prices'] }));
    assert.match(texts('.answer')[0], /^First estimate: the log-log prices earn welfare ≈/);
    assert.match(texts('.cards > div')[0], /first estimate/);
    assert.equal(texts('.cards > div').length, 4);
    assert.equal(texts('#try thead th')[1], 'log-log, first estimate');
  });

  it('says why it has nothing, and offers to compute again', () => {
    const { all, texts, click } = hostedPage(render({ notes: ['Cancelled.'] }));
    assert.deepEqual(texts('.missing'), ['Cancelled.']);
    assert.ok(all('#running')[0].hidden);
    assert.deepEqual(click(all('main button')[0]), { type: 'recompute' });
  });

  it('keeps tables open through a page that lacks them, and through a reload', () => {
    const whole = render({ welfare: welfareResult(SMALL), revenue: revenueResult(SMALL) });
    const { all, send, state } = hostedPage(whole);
    for (const fold of all('[data-table=utilities], [data-fold=rspm]')) fold.setAttribute('open', '');
    send({ type: 'remember', panel: { uri: 'file:///m' } });
    send({ type: 'page', html: render({ running: ['Prices'] }) });
    send({ type: 'page', html: whole });
    assert.deepEqual(state().panel, { uri: 'file:///m' });
    for (const find of [all, hostedPage(whole, state()).all])
      assert.deepEqual(
        find('details[open]').map(({ dataset }) => dataset.table ?? dataset.fold),
        ['utilities', 'rspm'],
      );
  });
});

describe('trying prices on the report', () => {
  const logLog = Object.values(welfareResult(SMALL).pricings[0].prices);
  const slider = (page, name) => page.all(`[aria-label="Price of ${name}"]`)[0];
  const isPending = page => page.all('.tried')[0].getAttribute('aria-busy') === 'true';

  it('is only for the editor', () => {
    const markup = render({ welfare: welfareResult(SMALL) }, SMALL, { title: 'm' });
    assert.doesNotMatch(markup, /id="try"|id="running"|data-action="savePage"/);
  });

  it('sends unrounded prices, and dims figures that are for other positions', () => {
    const page = hostedPage(priced());
    const start = ['13.0 (97%)', 'at least 10.0 (74%)', '8.00'];
    assert.deepEqual(page.texts('[data-figure]'), start);
    const first = page.enter(slider(page, 'north'), '1.5');
    assert.deepEqual(first, { type: 'tryPrices', prices: logLog.with(0, 1.5) });
    const { prices } = page.enter(slider(page, 'north'), '1');
    page.send({ type: 'tried', prices: first.prices, figures: FIGURES });
    assert.ok(isPending(page));
    page.send({ type: 'tried', prices, figures: FIGURES });
    assert.ok(!isPending(page));
    assert.deepEqual(page.texts('[data-figure]'), Object.values(FIGURES));
    assert.deepEqual(page.texts('td[data-start]'), start);
    assert.deepEqual(page.click(page.all('[data-action=insertPrices]')[0]), { type: 'insertPrices', prices });

    page.send({ type: 'tried', prices, figures: { error: 'Too large.' } });
    assert.deepEqual(page.texts('[data-figure], #try [role=status]'), ['–', '–', '–', 'Too large.']);
    page.click(page.all('[data-action=resetPrices]')[0]);
    assert.deepEqual(page.texts('[data-figure]'), start);
  });

  it('sends nothing for a field that holds no price', () => {
    const page = hostedPage(priced());
    for (const text of ['', '-1', '1e999']) page.enter(slider(page, 'east, as a number'), text);
    assert.deepEqual(page.posted, [{ type: 'ready' }]);
  });

  it('keeps its positions on a new page with the same items, and asks again', () => {
    const page = hostedPage(priced());
    const asked = page.enter(slider(page, 'south'), '4');
    page.send({ type: 'tried', prices: asked.prices, figures: FIGURES });
    page.send({ type: 'stale', stale: true });
    page.send({ type: 'tried', prices: asked.prices, figures: FIGURES });
    assert.ok(isPending(page) && page.all('#try fieldset')[0].hasAttribute('disabled'));
    page.posted.length = 0;
    page.send({ type: 'page', html: priced({ ...SMALL, scale: 2 }) });
    page.send({ type: 'stale', stale: false });
    assert.deepEqual(page.posted, [asked]);
    assert.ok(isPending(page) && !page.all('#try fieldset')[0].hasAttribute('disabled'));
    assert.equal(slider(page, 'south').value, '4');

    page.send({ type: 'page', html: priced({ ...SMALL, items: ['north', 'south', 'west'] }) });
    assert.equal(slider(page, 'south').value, '2.84147');
    assert.ok(!isPending(page));
  });

  it('gives identical items one slider', () => {
    const market = { items: group('seat', 256), buyers: ['ann'] };
    const page = hostedPage(
      render({ welfare: welfareResult(market), identicalItems: [[...market.items.keys()]] }, market),
    );
    assert.equal(page.all('.slider').length, 1);
    assert.equal(slider(page, 'seat[1..256], as a number').getAttribute('placeholder'), 'varies');
    assert.deepEqual(page.enter(slider(page, 'seat[1..256]'), '2').prices, Array(256).fill(2));
  });
});
