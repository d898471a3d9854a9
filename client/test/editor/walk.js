// The packaged extension in a real VS Code: `npm run test:editor`.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../../../server/test/processes.js';
import { ROOT, startEditor } from './code-server.js';
import { Workbench } from './workbench.js';

const LICENCES = readFileSync(join(ROOT, 'server/test/cases/licences.auction'), 'utf8');
const HEADLINE = 'Welfare 13.0 of 13.4 (97%) · at least 12.0 (89%) in any order';
/** The log-log price is half the higher value, so the first buyer takes the lamp. */
const LAMP = `items lamp

buyer first = additive { lamp: 6 }
buyer second = additive { lamp: 10 }

prices mine { lamp: 7 }
`;
const SHOES = 'items left, right\n\nbuyer walker = table { {left}: 2, {right}: 2, {left, right}: 5 }\n';
const PROPHET = `let chance = 10% in { 1%, 10%, 25%, 50% } # of the long shot
items prize

buyer sure = additive { prize: 1 }
buyer longshot = additive { prize: mixture { chance: 1 / chance, 1 - chance: 0 } }
`;
const ENDLESS =
  'items lot[1..40]\n\nbuyer bidder[1..12] = budget(9) { lot: uniform(0, 3) }\nsettings { samples: 1000000 }\n';

describe('PriceLens in VS Code', function () {
  this.timeout(300_000);
  let editor, code;

  before(async function () {
    this.timeout(1_200_000);
    editor = await startEditor();
  });
  after(() => editor?.stop());

  /** A test in a window of its own if the last one failed, and otherwise in the same one, cleared. */
  function walk(title, steps) {
    it(title, async function () {
      try {
        code ??= await Workbench.open(editor);
        await steps();
        await code.discardAll();
      } catch (error) {
        const path = join(ROOT, '.cache', 'failures', `${title.replace(/\W+/g, '-')}.png`);
        await code?.page.screenshot({ path }).catch(() => undefined);
        await code?.close();
        code = undefined;
        throw error;
      }
    });
  }

  async function typeAt(text, piece, skip, typed) {
    await code.goTo(...Workbench.placeOf(text, piece, skip));
    await code.keyboard.insertText(typed);
  }

  /** Selects one character, and types another over it. */
  async function retype(text, piece, skip, key) {
    await code.goTo(...Workbench.placeOf(text, piece, skip));
    await code.keyboard.press('Shift+ArrowRight');
    await code.keyboard.press(key);
  }

  async function savedAs(name) {
    const path = join(editor.folder, name);
    await code.pickFile(path);
    await eventually(() => !(existsSync(path) && readFileSync(path).length > 0) && `${name} was not written`);
    return readFileSync(path, 'utf8');
  }

  walk('starts with the first sample, whose hover leads with figures and links to the glossary', async () => {
    await code.command('PriceLens: Open sample');
    await code
      .choice(/^flea-market$/)
      .and(code.page.locator('[data-index="0"]'))
      .click();
    await code.click('Compute prices', code.lens('Robust'));
    await code.line('items lamp 3.75, clock 3.75, radio 3.38').waitFor();
    const hover = code.hover(/^\s*Prices\s+Welfare\s+Guarantee\s+Revenue\s+log-log\s+17\.0 \(90%\)/);
    await code.click('Welfare 17.0 of 18.9', hover);
    await hover.getByText('Definitions').click();
    await code.report().getByRole('heading', { name: 'Welfare and guarantees' }).waitFor();
  });

  walk('follows each edit, and says what it changed', async () => {
    await code.openMarket(LAMP);
    await code.click('Compute prices', code.lens('Robust'));
    await code.click('Compute revenue', code.lens('Revenue 10.0 (100%)'));
    await retype(LAMP, 'lamp: 6', 6, '8');
    await code.lens('Welfare 8.00 (80%, was 60%) · at least 8.00 (80%, was 60%)').waitFor();
    await code.status('Welfare 80%, was 60%').waitFor();
    await retype(LAMP, 'lamp: 10', 7, '6');
    await code.lens('Revenue 16.0 (100%), was 10.0').waitFor();
    await code.line('items lamp 8.00').waitFor();
    await retype(LAMP, 'lamp: 7', 6, '9');
    await code.lens('Welfare 100%, was 50%').waitFor();
    await code.lens('Welfare 8.00 of 16.0 (50%)').waitFor();
  });

  walk('shows a counterexample, and calls its figures stale until the market is mended', async () => {
    await code.openMarket(LICENCES);
    await code.keyboard.press('Control+Alt+Enter');
    await code.lens(HEADLINE).waitFor();
    const row = '{north, south, east}: 4';
    await typeAt(LICENCES, row, row.length, '5');
    await code.squiggle().waitFor();
    await code.lens('stale: Welfare 13.0 (97%)').waitFor();
    await code.command('Show or Focus Hover');
    await code.hover(/= 45 is more than .* are complements/).waitFor();
    await code.keyboard.press('Escape');
    await code.keyboard.press('Backspace');
    await code.lens(HEADLINE).waitFor();
  });

  walk('inserts prices, which get their figures unasked', async () => {
    await code.openMarket(LICENCES);
    await code.click('Compute prices', code.lens(HEADLINE));
    await code.click('More…', code.choice('Insert prices'));
    await code.choice('Insert prices').click();
    await code.choice('log-log').click();
    await code.line('prices saved_log_log { north: 2.875, south: 2.5, east: 2.5 }').waitFor();
    await code.lens('Same welfare and guarantee as log-log · revenue 7.88').waitFor();
    await code.lens(HEADLINE).waitFor();
  });

  walk('keeps figures, a report and a run when their preview tab is replaced', async () => {
    const [quick, endless] = [LAMP, ENDLESS].map(text => code.writeMarket(text));
    await code.preview(quick);
    await code.click('Compute prices', code.lens('Welfare 6.00 of 10.0'));
    await code.click('Open report', code.report().locator('section#revenue'));
    await code.preview(endless);
    await code.page.locator('.tab', { hasText: quick, hasNotText: 'Report' }).waitFor({ state: 'detached' });
    await code.report().getByRole('spinbutton', { name: 'Price of lamp' }).fill('8');
    await code.report().locator('[data-figure=revenue]', { hasText: '8.00' }).waitFor();
    await code.line('items lot').click();
    await code.lens('will be sampled').waitFor();
    await code.click('Compute prices', code.lens('first estimate'));
    await code.preview(quick);
    await code.lens('Welfare 6.00 of 10.0').waitFor();
    await code.preview(endless);
    await code.lens('first estimate').waitFor();
    await code.click(/^Cancel$/, code.lens('Prices cancelled'));
  });

  walk('computes revenue, with its prices on hover, and solves a game', async () => {
    await code.openMarket(
      'items lamp\n\nbuyer b = additive { lamp: uniform { 1, 4 } }\nbuyer sure = additive { lamp: 1 }\n',
    );
    await code.click('Solve the game', code.lens('Game g(1/2) = 0.250'));
    await code.click('Compute revenue', code.lens('Revenue 2.50 (100%)'));
    await code.click('Revenue 2.50', code.hover(/Best simple mechanism.*a price for each buyer.*4\.00/s));
  });

  walk('completes, renames and applies a quick fix', async () => {
    await code.openMarket(SHOES);
    await code.squiggle().waitFor();
    await code.goTo(...Workbench.placeOf(SHOES, '{left, right}', 2));
    await code.command('Quick Fix...');
    await code.page.locator('.action-widget .monaco-list-row.focused', { hasText: /Lower/ }).waitFor();
    await code.keyboard.press('Enter');
    await code.line('{left, right}: 4').waitFor();
    await code.squiggle().waitFor({ state: 'detached' });

    await code.goTo(1, 8);
    await code.keyboard.press('F2');
    const input = code.page.locator('.rename-box input');
    await input.fill('port');
    await input.press('Enter');
    await code.line('table { {port}: 2, {right}: 2, {port, right}: 4 }').waitFor();

    await typeAt(SHOES, '\n', 1, 'buyer next = additive { po');
    await code.keyboard.press('Control+Space');
    await code.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'port' }).waitFor();
    await code.keyboard.press('Enter');
    await code.line('buyer next = additive { port').waitFor();
  });

  walk(
    'opens the report, which follows edits, keeps a table open, links back and leaves the lenses whole',
    async () => {
      await code.openMarket(LICENCES);
      await code.click('Open report', code.tab('Report:'));
      const report = code.report();
      await report.locator('section#market-game').waitFor();
      await report.locator('#running').waitFor({ state: 'hidden' });
      await code.lens('Revenue 12.3').waitFor();
      assert.deepEqual(await code.cutLenses(), []);

      await report.locator('[data-table=pricings] button[data-action=copy][data-format=csv]').click();
      await code.status('Table copied').waitFor();
      assert.match(await code.page.evaluate(() => navigator.clipboard.readText()), /log-log,/);

      const table = report.locator('details[data-table=utilities]');
      await table.locator('summary').click();
      await table.locator('a[data-action=reveal]', { hasText: 'regional' }).click();
      await code.status(`Ln ${Workbench.placeOf(LICENCES, 'regional')[0]},`).waitFor();
      await typeAt(LICENCES, 'north: 5', 8, '0');
      await report
        .locator('p.answer', { hasText: /welfare 5\d\.\d/ })
        .first()
        .waitFor();
      await table.locator('table').waitFor();
      await code.keyboard.insertText(' +');
      await report.locator('#stale').waitFor();
    },
  );

  walk('answers a dragged price, and saves a chart and the page', async () => {
    await code.openMarket(LAMP);
    await code.click('Open report', code.tab('Report:'));
    const report = code.report();
    await report.locator('section#revenue').waitFor();
    await report.locator('#running').waitFor({ state: 'hidden' });

    // The scale runs from 0 to 20, so 40% of the way is a price that only the second buyer pays.
    const slider = report.getByRole('slider', { name: 'Price of lamp' });
    const { width, height } = await slider.boundingBox();
    const at = share => ({ x: share * width, y: height / 2 });
    await slider.dragTo(slider, { sourcePosition: at(0.13), targetPosition: at(0.4) });
    await report.locator('[data-figure=welfare]', { hasText: '10.0 (100%)' }).waitFor();

    await report.getByRole('button', { name: 'Save Welfare at the log-log prices as SVG' }).click();
    assert.match(await savedAs('chart.svg'), /<svg[^>]* xmlns=.*Optimum.*<\/svg>/s);
    await report.getByRole('button', { name: 'Save Welfare at the log-log prices as pgfplots' }).click();
    assert.match(await savedAs('chart.tex'), /\\begin\{axis\}/);
    await report.getByRole('button', { name: 'Save page' }).click();
    assert.match(await savedAs('page.html'), /earn welfare 6\.00/);
  });

  walk('shows a report as it comes, and cancels it there', async () => {
    await code.openMarket(ENDLESS);
    await code.click('Open report', code.tab('Report:'));
    const report = code.report();
    await report.locator('#running', { hasText: 'Computing prices' }).waitFor();
    await report
      .getByText(/first estimate/i)
      .first()
      .waitFor();
    await report.getByRole('button', { name: 'Cancel' }).click();
    await report.getByText('Revenue: cancelled.').waitFor();
  });

  walk(
    'keeps the figures and the report of a new market when it is saved, and when the window is reloaded',
    async () => {
      await code.command('PriceLens: New market');
      await code.click('Open report', code.tab('Report: Untitled'));
      await code.report().locator('section#revenue').waitFor();
      const headline = await code.lens('in any order').textContent();
      await code.line('items north').click();
      await code.keyboard.press('Control+S');
      await savedAs('kept.auction');
      await code.tab('Report: kept.auction').waitFor();
      await code.lens(headline).waitFor();

      await Promise.all([code.page.waitForEvent('load'), code.command('Developer: Reload Window')]);
      await code.lens(headline).waitFor();
      await code.report().locator('section#revenue').waitFor();
    },
  );

  walk('sweeps a parameter, and writes the point that is clicked into the file', async () => {
    await code.openMarket(PROPHET);
    await code.click(/^Sweep$/, code.tab('Sweep:'));
    const sweep = code.report();
    await sweep.getByText('· 4 points').waitFor();
    const point = name => sweep.getByRole('button', { name }).first();

    // The strips that take the clicks must not hide the curves.
    assert.equal(await point(/^chance = 0\.5\b/).evaluate(strip => getComputedStyle(strip).fill), 'none');

    // The online optimum's share is 1 / (2 - chance).
    await point(/^chance = 0\.25\b/).hover();
    await sweep.locator('#tip', { hasText: 'Online optimum: 57.1%' }).waitFor();
    await point(/^chance = 0\.25\b/).click();
    await code.line('let chance = 25% in { 1%, 10%, 25%, 50% } # of the long shot').waitFor();
    await point('chance = 0.25 (in the file)').waitFor();
    await code.keyboard.press('ArrowRight');
    await code.keyboard.press('Enter');
    await point('chance = 0.5 (in the file)').waitFor();
    assert.ok(await sweep.locator('#stale').isHidden());

    await code.line('items prize').click();
    await code.keyboard.press('Control+Z');
    await code.line('let chance = 25% in').waitFor();
    await typeAt(PROPHET, 'prize: 1 }', 8, '0');
    await sweep.getByRole('button', { name: 'Compute again' }).click();
    await sweep.locator('#stale').waitFor({ state: 'hidden' });
    await sweep.getByRole('cell', { name: '10.9', exact: true }).waitFor();
  });

  walk('finds the hardest value, and accepts it', async () => {
    await code.openMarket(PROPHET);
    await code.click('Find hardest', code.choice('online'));
    await code.choice('online').click();
    await code.lens('found: 0.5025 at chance = 0.01').waitFor();
    await code.click(/^Accept$/, code.line('let chance = 1% in {'));
  });

  walk('imports a table', async () => {
    const path = join(editor.folder, 'values.csv');
    writeFileSync(path, 'buyer,desk,lamp\nann,3,1\nbob,2,2\n');
    await code.command('PriceLens: Import bids or values');
    await code.pickFile(path);
    await code.choice('Unit-demand buyers').click();
    await code.line('buyer ann = unit_demand').waitFor();
  });

  walk("reads a sample's own data in Restricted Mode, and no other outside the workspace", async () => {
    await code.status('Restricted Mode').waitFor();
    await code.command('PriceLens: Open sample');
    await code.choice(/^flea-market$/).waitFor();
    await code.keyboard.type('past-offers');
    await code.choice(/^past-offers$/).click();
    await code.click('Compute prices', code.lens('in any order'));

    writeFileSync(join(editor.folder, '..', 'bids.csv'), '1\n2\n');
    const text = 'items watch\n\nbuyer b = additive { watch: empirical("../bids.csv", 1) }\n';
    await code.openMarket(text);
    await code.squiggle().waitFor();
    await code.goTo(...Workbench.placeOf(text, 'bids'));
    await code.command('Show or Focus Hover');
    await code.hover(/Restricted Mode/).waitFor();
  });
});
