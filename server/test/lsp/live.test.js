import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { perform } from '../../src/api/perform';
import { mainFigures } from '../../src/present/pricings';
import { marketOf } from '../support.js';
import { Client } from './client.js';
import { buildOnce, computePrices, ENDLESS, unseen, useServer } from './setup.js';

const SAMPLES = fileURLToPath(new URL('../../../samples', import.meta.url));
const FLEA_MARKET = readFileSync(join(SAMPLES, 'flea-market.auction'), 'utf8');

/** The log-log price is half the higher value, so the first buyer takes the lamp if it can pay that. */
const TWO_BUYERS = `items lamp

buyer first = additive { lamp: 6 }
buyer second = additive { lamp: 10 }

prices mine { lamp: 7 }
`;

async function run(document, ...commands) {
  for (const command of commands) await document.client.execute(`pricelens.${command}`, document.uri);
  await document.noLens(/^Cancel$/);
}

describe('live figures', () => {
  const session = useServer();
  const open = text => session.client.open(unseen(text));

  it('wait for the first click, and then follow each edit and say what it changed', async () => {
    const document = open(TWO_BUYERS);
    document.replace('lamp: 6', 'lamp: 5');
    await document.diagnostics();
    assert.equal((await document.titles())[0], 'Compute prices');
    await run(document, 'computePrices', 'computeRevenue');
    await document.lens(/^Welfare 5\.00 of 10\.0 \(50%\) · at least 5\.00 \(50%\) in any order$/);

    document.replace('lamp: 5', 'lamp: 6');
    await document.lens(/^Welfare 6\.00 \(60%, was 50%\) · at least 6\.00 \(60%, was 50%\)$/);
    document.replace('lamp: 10', 'lamp: 12');
    await document.lens(/^Welfare 6\.00 \(50%, was 60%\)/);
    await document.lens(/^Revenue 12\.0 \(100%\), was 10\.0/);
    await document.lens(/^Robust.* 100%/);

    document.replace('items', '# no change\nitems');
    await document.lens(/^Welfare 6\.00 of 12\.0 \(50%\)/);
  });

  it('compare with the figures from before an error, and from before a run of keystrokes', async () => {
    const document = open(TWO_BUYERS);
    await computePrices(document);
    document.replace('lamp: 6', 'lamp: ');
    await document.lens(/^stale: Welfare 6\.00/);
    const type = (after, text) => {
      const end = document.at(after, after.length);
      document.applyEdits([{ range: { start: end, end }, newText: text }]);
    };
    type('{ lamp: ', '7');
    type('{ lamp: 7', '.');
    type('{ lamp: 7.', '5');
    await document.lens(/^Welfare 7\.50 \(75%, was 60%\)/);
  });

  it('end at the figures of the last of many edits, which are those of a run from scratch', async () => {
    const document = open(FLEA_MARKET);
    await computePrices(document);
    for (let value = 4; value < 12; value++) {
      document.replace(`lamp: ${value},`, `lamp: ${value + 1},`);
      if (value % 2) await document.diagnostics();
    }
    await document.lens(/^Robust.*%/);
    document.replace('*: 6', '*: 4.5');
    await document.noLens(/stale|updating|checking/);
    await computePrices(document);
    const { pricings, optimum } = await perform({ command: 'welfare', market: marketOf(document.text), options: {} });
    const table = await document.hover('items ');
    assert.equal(pricings.length, 6);
    for (const pricing of pricings) {
      const row = [pricing.name, ...Object.values(mainFigures(pricing, optimum, 3))]
        .join(' | ')
        .replace('at least ', '');
      assert.ok(table.includes(row), `${row} is not in\n${table}`);
    }
  });

  it('compute a changed block alone, while all else stays fresh', async () => {
    const document = open(TWO_BUYERS);
    await run(document, 'computePrices', 'computeRevenue');
    const head = (await document.rows()).slice(0, 2);
    document.replace('lamp: 7', 'lamp: 11');
    assert.deepEqual((await document.rows()).slice(0, 2), head);
    await document.lens(/^Welfare 0 \(0%, was 100%\) · at least 0 \(0%, was 100%\) · revenue 0$/);
    document.replace('prices mine { lamp: 11 }', 'prices robust { lamp: 8 }');
    await document.lens(/^Welfare 10\.0 \(100%\) · at least 10\.0 \(100%\) · revenue 8\.00$/);
    assert.equal((await document.hover('items')).match(/^\| robust /gm).length, 1);
  });

  it('go stale once the market is slow, and come back when it is quick again', async () => {
    const document = open(TWO_BUYERS);
    await computePrices(document);
    const { text } = document;
    document.replace(text, ENDLESS);
    await document.lens(/^stale: Welfare/);
    await document.lens(/^Compute prices$/);
    document.replace(ENDLESS, text.replace('lamp: 6', 'lamp: 8'));
    await document.lens(/^Welfare 8\.00 \(80%, was 60%\)/);
  });

  it('stop when the setting is turned off', async () => {
    const configure = live =>
      session.client.notify('workspace/didChangeConfiguration', { settings: { pricelens: { live } } });
    const document = open(TWO_BUYERS);
    await computePrices(document);
    configure(false);
    document.replace('lamp: 6', 'lamp: 9');
    await document.lens(/^stale: Welfare/);
    configure(true);
    await document.lens(/^Welfare 9\.00 \(90%, was 60%\)/);
  });

  for (const [layout, text] of Object.entries({
    'with a line to spare': FLEA_MARKET,
    'with none': FLEA_MARKET.slice(FLEA_MARKET.indexOf('items ')).replace(/\n\n#.*\n/, '\n'),
    'of estimates': `${FLEA_MARKET.replace('lamp: 4,', 'lamp: 4000,')}settings { method: sample, samples: 50 }`,
  }))
    it(`fit 65 characters, headline first, in a file ${layout}`, async () => {
      const document = open(text);
      const fits = async () => {
        const rows = await document.rows();
        for (const row of rows) assert.ok(row.length <= 65, row);
        return rows.slice(0, 2).join(' | ');
      };
      await document.diagnostics();
      assert.match(await fits(), /^Compute prices .*Compute revenue .*More…/);
      await run(document, 'computePrices', 'computeRevenue');
      for (const [before, after] of [
        ['clock: 3', 'clock: 3'],
        ['clock: 3', 'clock: 8000'],
        ['*: 6', '*: 1'],
      ]) {
        document.replace(before, after);
        await fits();
        await run(document, 'computePrices', 'computeRevenue');
        await document.noLens(/stale|updating|checking/);
        assert.match(await fits(), /^Welfare .* at least .*\| Revenue .*\| More…/);
      }
      document.replace('radio: 3', 'radio: ');
      await document.diagnostics();
      assert.match(await fits(), /^stale: Welfare .*\| More…/);
    });

  it('fit 65 characters in every sample, before any run', async () => {
    for (const name of readdirSync(SAMPLES).filter(name => name.endsWith('.auction'))) {
      const document = session.client.openFile(join(SAMPLES, name));
      await document.diagnostics();
      for (const row of await document.rows()) assert.ok(row.length <= 65, `${name}: ${row}`);
    }
  });
});

describe('results that are kept by meaning', () => {
  const session = useServer({ options: { shell: true } });
  const update = accepts => session.client.next('pricelens/report', accepts);

  it('come back in a document with the same market, and in no other', async () => {
    const text = unseen(TWO_BUYERS);
    const first = session.client.open(text);
    await run(first, 'computePrices', 'computeRevenue');
    const rows = await first.rows();
    first.close();
    assert.deepEqual(await session.client.open(`# saved\n${text}`).rows(), rows);
    assert.equal((await session.client.open(text.replace('6', '5')).titles())[0], 'Compute prices');
  });

  it('include a run that is under way, which the next document can cancel', async () => {
    const first = session.client.open(ENDLESS);
    await first.click(/^Compute prices$/);
    await first.lens(/first estimate$/);
    first.close();
    const second = session.client.open(ENDLESS);
    await second.lens(/first estimate$/);
    await second.click(/^Cancel$/);
    await second.lens(/^Prices cancelled$/);
  });

  it('keep the report with an untitled file that is saved, and redraw it after an edit', async () => {
    const untitled = session.client.open(unseen(TWO_BUYERS));
    await untitled.click(/^Open report$/);
    await update(({ html }) => html?.includes('id="revenue"'));
    const saved = session.client.open(untitled.text, pathToFileURL(join(session.folder, 'saved.auction')).href);
    untitled.close();
    assert.equal((await update(({ movedTo }) => movedTo)).movedTo, saved.uri);
    saved.replace('lamp: 6', 'lamp: 8');
    const { uri, stale, html } = await update(({ html }) => html?.includes('earn welfare 8.00'));
    assert.deepEqual([uri, stale], [saved.uri, false]);
    assert.ok(html.includes('lamp: 8'), 'the page ends with the text of the market');
  });

  it('outlive the server, given a folder, and a spoilt file costs nothing more', async () => {
    await buildOnce();
    const storage = mkdtempSync(join(tmpdir(), 'pricelens-test-'));
    const firstLens = async step => {
      const client = await Client.start({ options: { storage } });
      try {
        const document = client.open(TWO_BUYERS);
        await step?.(document);
        return (await document.titles())[0];
      } finally {
        await client.stop();
      }
    };
    try {
      assert.match(await firstLens(computePrices), /^Welfare 6\.00 of 10\.0/);
      assert.match(await firstLens(), /^Welfare 6\.00 of 10\.0/);
      for (const name of readdirSync(storage)) writeFileSync(join(storage, name), 'spoilt');
      assert.equal(await firstLens(), 'Compute prices');
    } finally {
      rmSync(storage, { recursive: true });
    }
  });
});

describe("the report's side of the server", () => {
  const session = useServer({ options: { shell: true } });
  const update = accepts => session.client.next('pricelens/report', accepts);

  it('answers a dragged price, and refuses what is no price for each item', async () => {
    const document = session.client.open(unseen(TWO_BUYERS));
    const tryPrices = prices => session.client.request('pricelens/tryPrices', { uri: document.uri, prices });
    assert.match((await tryPrices([1])).error, /Compute/);
    await computePrices(document);
    assert.deepEqual(await tryPrices([8]), {
      welfare: '10.0 (100%)',
      guarantee: 'at least 10.0 (100%)',
      revenue: '8.00',
    });
    // At 10 the second buyer is indifferent, and an adversary has it walk away.
    assert.equal((await tryPrices([10])).guarantee, 'at least 0 (0%)');
    for (const prices of [[], [1, 2], [-1], ['1'], null]) assert.match((await tryPrices(prices)).error, /Each item/);
    await session.client.execute('pricelens.insertPrices', document.uri, [8.5]);
    await document.lens(/revenue 8\.50$/);
  });

  it('shows a waiting page with its progress, and says what a cancelled run left out', async () => {
    const document = session.client.open(unseen(ENDLESS));
    await document.click(/^Open report$/);
    await update(({ html }) => /<li>Computing prices/.test(html));
    await update(({ running }) => running?.some(line => /^Computing prices: /.test(line)));
    await session.client.execute('pricelens.cancel', document.uri);
    await update(({ html }) => html?.includes('Revenue: cancelled.') && !html.includes('<li>Computing'));
  });

  it('saves a finished page that needs no editor', async () => {
    const document = session.client.open(unseen(TWO_BUYERS));
    await session.client.execute('pricelens.saveReport', document.uri);
    const { file } = await update(({ file }) => file);
    assert.match(file, /earn welfare 6\.00.*id="revenue"/s);
    assert.doesNotMatch(file, /id="(try|stale|running)"/);
  });
});
