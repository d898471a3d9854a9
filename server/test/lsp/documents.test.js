import assert from 'node:assert/strict';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { caseText } from '../support.js';
import { Client } from './client.js';
import { buildOnce, computePrices, ENDLESS, fullTable, useServer } from './setup.js';

const SHOES = 'items left, right\nbuyer walker = table { {left}: 2, {right}: 2, {left, right}: 5 }\n';
const drawingFrom = path => `items watch\nbuyer b = additive { watch: empirical(${JSON.stringify(path)}, 1) }\n`;
const codes = diagnostics => diagnostics.map(({ code }) => code);

describe('documents in the language server', () => {
  const session = useServer();
  const open = text => session.client.open(text);

  it('reports a counterexample as it is typed, and mends it', async () => {
    const document = open(SHOES.replace('5', '4'));
    assert.deepEqual(await document.diagnostics(), []);
    document.replace('4', '5');
    const [fault] = await document.diagnostics();
    assert.match(fault.message, /left and right are complements/);
    assert.equal(fault.relatedInformation.length, 2);
    const [fix] = await document.ask('codeAction', { range: fault.range, context: { diagnostics: [fault] } });
    document.applyEdits(fix.edit.changes[document.uri]);
    assert.deepEqual(await document.diagnostics(), []);
  });

  it('serves each editing feature', async () => {
    const document = open(caseText('licences'));
    const position = document.at('north: 5');
    assert.deepEqual((await document.ask('definition', { position })).range.start, document.at('north'));
    const uses = document.text.match(/north/g).length;
    assert.equal(
      (await document.ask('references', { position, context: { includeDeclaration: false } })).length,
      uses - 1,
    );
    assert.equal((await document.ask('documentHighlight', { position })).length, uses);
    assert.ok((await document.ask('completion', { position })).some(({ label }) => label === 'north'));
    assert.match(
      (await document.ask('signatureHelp', { position: document.at('budget(', 7) })).signatures[0].label,
      /budget/,
    );
    assert.ok((await document.ask('documentSymbol')).some(({ name }) => name === 'entrant'));
    assert.ok((await document.ask('foldingRange')).some(({ startLine }) => startLine === 3));
    assert.ok((await document.ask('semanticTokens/full')).data.length > 5 * uses);

    assert.equal((await document.ask('prepareRename', { position })).placeholder, 'north');
    await assert.rejects(document.ask('rename', { position, newName: 'south' }), /south/);
    document.applyEdits((await document.ask('rename', { position, newName: 'upper' })).changes[document.uri]);
    document.replace('upper, south', 'upper,south');
    document.applyEdits(await document.ask('formatting', { options: { tabSize: 2, insertSpaces: true } }));
    assert.match(document.text, /^items upper, south, east\n/);
    assert.deepEqual(await document.diagnostics(), []);
  });

  it('answers about every document while a large table is checked @slow', async () => {
    const large = open(fullTable(16));
    const small = open(SHOES);
    assert.deepEqual(codes(await small.diagnostics()), ['not-subadditive']);
    assert.match(await small.hover('walker'), /Not subadditive/);
    assert.ok(!session.client.published.has(large.uri), 'the small document had to wait for the large one');
    large.replace('{g0, g1}: 2', '{g0, g1}: 3');
    assert.deepEqual(codes(await large.diagnostics()), ['not-subadditive']);
  });

  it('turns a file past a limit into a diagnostic', async () => {
    const document = open(`items a\nbuyer b = additive { a: ${'('.repeat(5000)}1${')'.repeat(5000)} }`);
    assert.deepEqual(codes(await document.diagnostics()), ['limit']);
  });

  it('follows a data file as it appears, changes and goes', async () => {
    const data = join(session.folder, 'bids.csv');
    const document = session.client.open(
      drawingFrom('bids.csv'),
      pathToFileURL(join(session.folder, 'a.auction')).href,
    );
    assert.deepEqual(codes(await document.diagnostics()), ['data-file']);
    writeFileSync(data, 'bid\n2\n4\n');
    await document.diagnostics(found => found.length === 0);
    await computePrices(document);
    await document.lens(/^Welfare 3\.00/);
    writeFileSync(data, 'bid\n2\n60\n');
    await document.lens(/^Welfare (30\.0|97%)/);
    rmSync(data);
    await document.diagnostics(found => found.length === 1);
  });

  it('imports files, and says why when it cannot', async () => {
    const path = join(session.folder, 'values.csv');
    writeFileSync(path, 'buyer,desk,lamp\nann,3,1\nbob,2,2\n');
    const { text } = await session.client.execute('pricelens.importFiles', [pathToFileURL(path).href], {
      unitDemand: true,
    });
    assert.match(text, /buyer ann = unit_demand/);
    assert.deepEqual(await open(text).diagnostics(), []);
    const { error } = await session.client.execute('pricelens.importFiles', [pathToFileURL(`${path}.gone`).href]);
    assert.match(error, /values\.csv\.gone/);
  });

  it('refuses a wrong call by name, and clears the diagnostics of a closed document', async () => {
    await assert.rejects(
      session.client.execute('pricelens.computePrices', 'file:///nowhere.auction'),
      /URI of an open/,
    );
    const document = open(SHOES);
    await document.diagnostics();
    document.close();
    await session.client.until(
      'no diagnostics',
      () => session.client.published.get(document.uri).diagnostics.length === 0,
    );
    assert.deepEqual(await document.titles(), []);
  });
});

describe('the server under the VS Code shell', () => {
  const session = useServer({ options: { shell: true, trusted: false, settings: { live: false } } });

  it('reads no data outside the workspace until it is trusted', async () => {
    const outside = `${session.folder}-outside`;
    mkdirSync(outside);
    try {
      for (const folder of [outside, session.folder]) writeFileSync(join(folder, 'bids.csv'), '1\n2\n');
      symlinkSync(outside, join(session.folder, 'link'), 'junction');
      assert.deepEqual(await session.client.open(drawingFrom('bids.csv')).diagnostics(), []);
      const refused = [join(outside, 'bids.csv'), 'link/bids.csv'].map(path => session.client.open(drawingFrom(path)));
      for (const document of refused) assert.match((await document.diagnostics())[0].message, /Restricted Mode/);
      session.client.notify('pricelens/trusted');
      for (const document of refused) await document.diagnostics(found => found.length === 0);
    } finally {
      rmSync(outside, { recursive: true });
    }
  });

  it('sends the report, marks it stale, and redraws it after the next run', async () => {
    const { client } = session;
    const document = client.open(caseText('licences'));
    await document.click(/^Open report$/);
    await client.next('pricelens/report', ({ show }) => show);
    assert.equal((await client.next('pricelens/report', ({ html }) => html?.includes('id="revenue"'))).stale, false);
    const place = await client.request('pricelens/locate', { uri: document.uri, kind: 'buyer', name: 'regional' });
    assert.deepEqual(place.start, document.at('regional'));

    document.replace('north: 5', 'north: 50');
    await client.next('pricelens/report', ({ stale }) => stale);
    await computePrices(document);
    const { html, stale } = await client.next('pricelens/report', update =>
      update.html?.includes('Revenue: not computed'),
    );
    assert.equal(stale, false);
    assert.doesNotMatch(html, /welfare 13\.0|id="revenue"/);
  });
});

describe('pricelens lsp --stdio', () => {
  it('serves an editor with no optional abilities, and exits during a run', async () => {
    await buildOnce();
    const program = [fileURLToPath(new URL('../../../dist/cli.cjs', import.meta.url)), 'lsp', '--stdio'];
    const client = await Client.start({ program, capabilities: {} });
    assert.match((await client.open(drawingFrom('bids.csv')).diagnostics())[0].message, /Save it/);
    const document = client.open(ENDLESS);
    await document.diagnostics();
    await document.click(/^Compute prices$/);
    assert.ok((await document.titles()).includes('Cancel'));
    assert.equal(await client.stop(), 0);
    assert.equal(client.refreshes, 0);
  });
});
