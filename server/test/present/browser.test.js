import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { renderReport, renderWithCharts } from '../../src/present/page';
import { CHART_CASES } from './chart-cases';
import { revenueResult, welfareResult } from './fixtures';

const SMALL = { items: ['north', 'south', 'east'], buyers: ['ann', 'bo'] };
const WHOLE = { welfare: welfareResult(SMALL), revenue: revenueResult(SMALL) };

const render = (parts, options = { editor: { stale: false } }) =>
  renderReport({ ...SMALL, games: [], notes: [], ...parts }, { title: 'm.auction', ...options });

/** Stands in for the editor, whose state outlives a reload. */
const MOCK_EDITOR = `
  window.posted = [];
  history.scrollRestoration = 'manual';
  window.acquireVsCodeApi = () => ({
    postMessage: message => window.posted.push(message),
    getState: () => JSON.parse(window.name || 'null'),
    setState: state => (window.name = JSON.stringify(state)),
  });`;

describe('the report in a browser @slow', () => {
  let browser, folder, page, errors;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'pricelens-page-'));
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  });
  after(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 390, height: 700 } });
    errors = [];
    page.on('pageerror', error => errors.push(error.message));
    page.on('console', message => message.type() === 'error' && errors.push(message.text()));
  });
  afterEach(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });

  async function open(markup, inEditor = true) {
    if (inEditor) await page.addInitScript(MOCK_EDITOR);
    writeFileSync(join(folder, 'page.html'), markup);
    await page.goto(pathToFileURL(join(folder, 'page.html')).href);
  }
  const send = data => page.evaluate(data => window.dispatchEvent(new MessageEvent('message', { data })), data);
  const lastPrices = () => page.evaluate(() => window.posted.at(-1).prices);
  const topOf = async selector => Math.round((await page.locator(selector).boundingBox()).y);

  it('fits a phone, with charts that can be read', async () => {
    for (const name of ['estimates', 'hard names', 'identical items', 'a sweep', 'a sweep of two parameters']) {
      await open(render(CHART_CASES[name]()));
      assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 390, name);
      const scales = await page.evaluate(
        `[...document.querySelectorAll('svg.chart')].map(chart => chart.clientWidth / chart.viewBox.baseVal.width)`,
      );
      assert.ok(Math.min(...scales.filter(scale => scale > 0)) >= 0.9, name);
    }
  });

  it('downloads a chart, and every chart is well-formed XML', async () => {
    const data = CHART_CASES['hard names']();
    const { page: markup, charts } = renderWithCharts(data, { title: 'm.auction' });
    await open(markup, false);
    const button = page.getByRole('button', { name: 'Save Prices as SVG' });
    const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
    assert.equal(readFileSync(await download.path(), 'utf8'), charts.get(download.suggestedFilename()));
    for (const [name, dataOf] of Object.entries(CHART_CASES)) {
      const files = [...renderWithCharts(dataOf(), { title: name }).charts].filter(([file]) => file.endsWith('.svg'));
      const broken = await page.evaluate(
        all =>
          all.filter(([, text]) => new DOMParser().parseFromString(text, 'image/svg+xml').querySelector('parsererror')),
        files,
      );
      assert.deepEqual(
        broken.map(([file]) => file),
        [],
      );
    }
  });

  it('holds a new page back until a drag ends', async () => {
    await open(render({ welfare: WHOLE.welfare }));
    const slider = page.getByRole('slider', { name: 'Price of south' });
    await slider.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await slider.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await send({ type: 'page', html: render(WHOLE) });
    await page.waitForTimeout(2300);
    await page.mouse.move(x - 5, y + height / 2);
    assert.deepEqual(await lastPrices(), Object.values(WHOLE.welfare.pricings[0].prices).with(1, 0));
    await page.mouse.up();
    await page.locator('#revenue').waitFor();
    assert.equal(await slider.inputValue(), '0');
  });

  it('lets a price be typed while pages arrive, and starts from another pricing', async () => {
    await open(render(WHOLE));
    await page.getByRole('spinbutton', { name: 'Price of north' }).fill('');
    await page.keyboard.type('12.');
    await send({ type: 'page', html: render(WHOLE) });
    await page.keyboard.type('5');
    assert.equal((await lastPrices())[0], 12.5);
    await page.getByLabel('Start from').selectOption('reserve');
    await page.getByRole('button', { name: 'Insert these prices' }).click();
    assert.deepEqual(await lastPrices(), Object.values(WHOLE.welfare.pricings[1].prices));
  });

  it('keeps the text in view still through notices, new pages and a reload', async () => {
    await open(render(WHOLE));
    await page.locator('[data-table=mechanisms] summary').click();
    const top = await topOf('#revenue');
    for (const message of [
      { type: 'stale', stale: true },
      { type: 'progress', running: ['Computing prices'] },
      { type: 'page', html: render({ revenue: WHOLE.revenue, welfare: { ...WHOLE.welfare, pending: 'prices' } }) },
    ]) {
      await send(message);
      assert.ok(Math.abs((await topOf('#revenue')) - top) <= 1, message.type);
    }
    await send({ type: 'page', html: render({ running: ['Computing prices'] }) });
    await page.waitForTimeout(100);
    await send({ type: 'page', html: render(WHOLE) });
    assert.ok(Math.abs((await topOf('#revenue')) - top) <= 1);
    await page.reload();
    assert.ok(Math.abs((await topOf('#revenue')) - top) <= 1);
    assert.ok(await page.locator('[data-table=mechanisms] table').isVisible());
  });
});
