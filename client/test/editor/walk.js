// The packaged extension in a real VS Code: `npm run test:editor`.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, startEditor } from './code-server.js';
import { Workbench } from './workbench.js';

const LICENCES = readFileSync(join(ROOT, 'server/test/cases/licences.auction'), 'utf8');
const HEADLINE =
  /^Welfare\s13\.0\sof\s13\.4\s\(97%\)\s·\sat\sleast\s12\.0\s\(89%\)\sin\sany\sorder\s·\stheorem\s8\.3%$/;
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
  // A browser on a busy machine can lose a step. A fault of ours fails every attempt, each in a new window.
  this.retries(2);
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
        console.error(`Attempt ${this.test.currentRetry() + 1} failed: ${error.message}`);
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

  walk('opens a sample, shows a counterexample, and prices the mended market', async () => {
    const sample = readFileSync(join(ROOT, 'samples/licences.auction'), 'utf8');
    await code.command('PriceLens: Open sample');
    await code.choice(/^licences$/).click();
    await code.lens('subadditive, not XOS · 2 types · correlated items').waitFor();

    const row = '{north, south, east}: 4';
    await typeAt(sample, row, row.length, '5');
    await code.squiggle().waitFor();
    await code.insist(() => code.command('Show or Focus Hover'), code.hover(/= 45 is more than .* are complements/));
    await code.keyboard.press('Escape');
    await code.goTo(...Workbench.placeOf(sample, row, row.length));
    await code.keyboard.press('Delete');
    await code.squiggle().waitFor({ state: 'detached' });

    await code.click('Compute prices', code.lens(HEADLINE));
    await code.line('items north 2.88, south 2.50, east 2.50').waitFor();
    await code.lens('Robust prices: at least').waitFor();
    await code.click(HEADLINE, code.hover(/Expected welfare is never lower/));
  });

  walk('inserts prices and evaluates them', async () => {
    await code.openMarket(LICENCES);
    await code.insist(() => code.keyboard.press('Control+Alt+Enter'), code.lens('Robust prices'));
    await code.lens('Welfare 13.0 (97%) · at least 12.0 (89%) · revenue 9.00').waitFor();
    // The other pricings come after the robust ones, and this offer returns when the run is over.
    await code.lens('Compute prices').waitFor();
    await code.click('Insert prices', code.choice('safest'));
    await code.choice('log-log').click();
    await code.line('prices saved_log_log { north: 2.875, south: 2.5, east: 2.5 }').waitFor();
    // The cursor follows the new block, and would take the focus from the palette.
    await code.status('Ln 16, Col 1').waitFor();
    await code.command('PriceLens: Compute prices');
    await code.lens('Welfare 13.0 (97%) · at least 12.0 (89%) · revenue 7.88').waitFor();
  });

  walk('computes revenue, with its prices on hover, and solves a game', async () => {
    await code.openMarket(
      'items lamp\n\nbuyer b = additive { lamp: uniform { 1, 4 } }\nbuyer sure = additive { lamp: 1 }\n',
    );
    const revenue = /^Revenue\s2\.50\swith\sa\sprice\sfor\seach\sbuyer\s.*100%\sof\soptimal$/;
    await code.click('Compute revenue', code.lens(revenue));
    await code.click(revenue, code.hover(/The expected payments.*4\.00/s));
    await code.keyboard.press('Escape');
    await code.click('Solve the game', code.lens('Game g(1/2) = 0.250'));
  });

  walk('completes, renames and applies a quick fix', async () => {
    await code.openMarket(SHOES);
    await code.squiggle().waitFor();
    await code.goTo(...Workbench.placeOf(SHOES, '{left, right}', 2));
    const fix = code.page.locator('.action-widget .monaco-list-row', { hasText: /Lower/ });
    await code.insist(() => code.command('Quick Fix...'), fix);
    await code.keyboard.press('Enter');
    await code.line('{left, right}: 4').waitFor();
    await code.squiggle().waitFor({ state: 'detached' });

    await code.goTo(1, 8);
    const input = code.page.locator('.rename-box input');
    await code.insist(() => code.command('Rename Symbol'), input);
    await input.fill('port');
    await input.press('Enter');
    await code.line('table { {port}: 2, {right}: 2, {port, right}: 4 }').waitFor();

    await typeAt(SHOES, SHOES, SHOES.length, 'buyer next = additive { po');
    const suggestion = code.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'port' });
    await code.insist(() => code.keyboard.press('Control+Space'), suggestion);
    await code.keyboard.press('Enter');
    await code.line('buyer next = additive { port').waitFor();
  });

  walk('cancels a run', async () => {
    await code.openMarket(ENDLESS);
    await code.lens('will be sampled').waitFor();
    await code.click('Compute prices', code.lens('Prices running'));
    await code.click(/^Cancel$/, code.lens('Prices cancelled'));
    await code.lens('Compute prices').waitFor();
  });

  walk('marks results stale after a change to the market, but not after a comment', async () => {
    await code.openMarket(LICENCES);
    await code.click('Compute prices', code.lens('Robust prices'));
    await typeAt(LICENCES, 'north: 5', 8, '1');
    await code.lens('stale: Welfare 13.0 of 13.4').waitFor();
    await code.line('items north, south, east').waitFor();
    await code.keyboard.press('Backspace');
    await code.keyboard.insertText(' /* sure */');
    await code.line('north: 5 /* sure */').waitFor();
    await code.lens(HEADLINE).waitFor();
  });

  walk('opens the report, which links back, copies a table and goes stale', async () => {
    await code.openMarket(LICENCES);
    await code.click('Open report', code.page.locator('.tab', { hasText: 'Report:' }));
    const report = code.report();
    await report.locator('section#revenue').waitFor();
    assert.match(await report.locator('p.answer').first().innerText(), /welfare 13\.0\b/);
    assert.ok((await report.locator('svg.chart').count()) >= 4);

    const copy = report.locator('[data-table=pricings] button[data-action=copy][data-format=csv]');
    await code.insist(() => copy.click(), code.status('Table copied'));
    assert.match(await code.page.evaluate(() => navigator.clipboard.readText()), /log-log,/);

    const link = report.locator('td a[data-action=reveal]:visible', { hasText: 'regional' }).first();
    await code.insist(() => link.click(), code.status(`Ln ${Workbench.placeOf(LICENCES, 'regional')[0]},`));
    await typeAt(LICENCES, 'north: 5', 8, '0');
    await report.locator('#stale').waitFor();
    await report.getByRole('button', { name: 'Compute again' }).click();
    await report
      .locator('p.answer', { hasText: /welfare 5\d\.\d/ })
      .first()
      .waitFor();
    await report.locator('#stale').waitFor({ state: 'hidden' });
  });

  walk('sweeps a parameter, and writes the point that is clicked into the file', async () => {
    await code.openMarket(PROPHET);
    await code.click(/^Sweep$/, code.page.locator('.tab', { hasText: 'Sweep:' }));
    const sweep = code.report();
    await sweep.getByText('· 4 points').waitFor();
    const point = name => sweep.getByRole('button', { name }).first();

    // The strips that take the clicks must not hide the curves.
    assert.equal(await point(/^chance = 0\.5\b/).evaluate(strip => getComputedStyle(strip).fill), 'none');

    // The online optimum's share is 1 / (2 - chance).
    await code.insist(
      () => point(/^chance = 0\.25\b/).hover(),
      sweep.locator('#tip', { hasText: 'Online optimum: 57.1%' }),
    );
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
    await code.lens('Lowest online ratio found: 0.5025 at chance = 0.01').waitFor();
    await code.click(/^Accept$/, code.line('let chance = 1% in {'));
  });

  walk('prices an unsaved market, and imports a table', async () => {
    await code.command('PriceLens: New market');
    await code.click('Compute prices', code.lens('in any order'));

    const path = join(editor.folder, 'values.csv');
    writeFileSync(path, 'buyer,desk,lamp\nann,3,1\nbob,2,2\n');
    await code.command('PriceLens: Import bids or values');
    await code.pickFile(path, code.choice('Unit-demand buyers'));
    await code.choice('Unit-demand buyers').click();
    await code.line('buyer ann = unit_demand').waitFor();
  });

  walk('reads no data outside the workspace in Restricted Mode', async () => {
    writeFileSync(join(editor.folder, '..', 'bids.csv'), '1\n2\n');
    await code.status('Restricted Mode').waitFor();
    const text = 'items watch\n\nbuyer b = additive { watch: empirical("../bids.csv", 1) }\n';
    await code.openMarket(text);
    await code.goTo(...Workbench.placeOf(text, 'bids'));
    await code.insist(() => code.command('Show or Focus Hover'), code.hover(/Restricted Mode/));
  });
});
