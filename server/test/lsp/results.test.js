import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { caseText } from '../support.js';
import { computePrices, ENDLESS, unseen, useServer } from './setup.js';

const LICENCES = caseText('licences');
const HEADLINE = 'Welfare 13.0 of 13.4 (97%) · at least 12.0 (89%) in any order';
const SAME = 'Same welfare and guarantee as log-log';
const FIGURES = /[Ww]elfare|Robust|Revenue \d|Game g/;

describe('results in the editor, with live figures off', () => {
  const session = useServer({ options: { settings: { live: false } } });
  const open = text => session.client.open(unseen(text));
  const configure = settings =>
    session.client.notify('workspace/didChangeConfiguration', {
      settings: { pricelens: { live: false, ...settings } },
    });
  afterEach(() => configure({}));

  it('offers the runs, and says what the prices will be, before anything has run', async () => {
    const document = open(LICENCES);
    await document.diagnostics();
    assert.deepEqual((await document.rows()).slice(0, 2), [
      'Compute prices | will be exact, 8 profiles',
      'Compute revenue | Open report | More…',
    ]);
    assert.equal((await document.lens(/^subadditive, not XOS · 2 types · correlated items$/)).range.start.line, 3);
    assert.deepEqual(await document.hints(), []);
    await open(ENDLESS).lens(/^will be sampled/);
  });

  it('shows the figures in lenses and the prices in hints', async () => {
    const document = open(LICENCES);
    await computePrices(document);
    const titles = await document.titles();
    // The robust prices and the file's own promise just what the headline does, which is not said twice.
    assert.deepEqual(
      titles.filter(title => FIGURES.test(title)),
      [HEADLINE, `${SAME} · revenue 9.00`],
    );
    assert.equal(titles[0], HEADLINE);
    assert.deepEqual(
      (await document.hints()).map(({ label, position }) => [label, position.character]),
      [
        ['2.88', 11],
        ['2.50', 18],
        ['2.50', 24],
      ],
    );
  });

  it('has no dead lens', async () => {
    const document = open(LICENCES);
    await computePrices(document);
    const { commands } = session.client.server.capabilities.executeCommandProvider;
    for (const { command } of await document.ask('codeLens')) {
      assert.ok(commands.includes(command.command), command.title);
      if (command.command !== 'pricelens.explain') continue;
      await session.client.execute(command.command, ...command.arguments);
      assert.equal((await session.client.next('window/showMessage')).message, command.tooltip);
    }
  });

  it('explains the figures, an item and a buyer on hover', async () => {
    const document = open(LICENCES);
    await computePrices(document);
    assert.match(
      await document.hover('items'),
      /^\| Prices \| Welfare \| Guarantee \| Revenue \|\n.*\n\| log-log \| 13\.0 \(97%\) \| 12\.0 \(89%\) \| 7\.88 \|[^]*13\.4.*Theorem: 8\.3%[^]*proved best[^]*\| Floor \| 6\.00 \| 44% \|[^]*incumbent comes first.*nothing sells/,
    );
    assert.match(
      await document.hover('north: 5'),
      /^\| Prices \| Price \| Chance of being sold.*\| log-log \| 2\.88 \| 100% \|.*\| reserve \| 4\.00 \|/s,
    );
    // The first buyer takes north and south: 5 + 3 − 2.875 − 2.5.
    assert.match(await document.hover('incumbent'), /^\| Prices \| Expected utility.*\| log-log \| 2\.63 \|/s);
    assert.match(
      await document.hover('reserve'),
      /^\| Prices .*\| 12\.0 \(89%\) \| 9\.00 \|.*Floor \| 4\.87.*incumbent 1\.50/s,
    );
    for (const piece of ['items', 'incumbent', 'reserve', 'buyer']) {
      const [, address, heading] = /\[Definitions\]\(<(.*)#(.*)>\)/.exec(await document.hover(piece));
      assert.match(
        readFileSync(fileURLToPath(address), 'utf8'),
        new RegExp(`^## ${heading.replaceAll('-', ' ')}$`, 'im'),
      );
    }
  });

  it('keeps results through comments and layout, marks them stale on a change, and revives them on undo', async () => {
    const document = open(LICENCES);
    await computePrices(document);
    document.replace('items north', '# licences\n\nitems   north');
    assert.equal((await document.lens(/^Welfare .* of/)).range.start.line, 2);

    for (const [before, after] of [
      ['north: 5', 'north: 6'],
      ['north: 5', 'north: 5 +'],
    ]) {
      document.replace(before, after);
      const shown = (await document.titles()).filter(title => FIGURES.test(title));
      assert.equal(shown.length, 2);
      for (const title of shown) assert.match(title, /stale/);
      assert.equal((await document.titles())[0], shown[0]);
      assert.deepEqual(await document.hints(), []);
      await document.diagnostics();
      assert.match(await document.hover('items'), /Stale/);
      document.replace(after, before);
      await document.diagnostics();
      assert.equal((await document.titles())[0], HEADLINE);
    }
  });

  it('keeps a lens on every statement while one is being typed', async () => {
    const document = open(LICENCES);
    const lines = async () => [...new Set((await document.ask('codeLens')).map(({ range }) => range.start.line))];
    await document.diagnostics();
    const before = await lines();
    document.replace('budget(6) {', 'budget(6 {{');
    await document.lens(/error to fix first/);
    assert.deepEqual(await lines(), before);
    await document.click(/^Compute prices$/);
    assert.match((await session.client.next('window/showMessage')).message, /fix the 1 error/);
  });

  it('inserts each pricing as a block that earns the same figures', async () => {
    configure({ digits: 9 });
    const document = open(`items "700 MHz", band[2..4]
      buyer a = additive { "700 MHz": uniform { 1/3, 2 }, band: 1/7, band[4]: 3 }
      buyer b = unit_demand { *: uniform { 1, 10/3 } } # the end`);
    await computePrices(document);
    for (const name of ['log-log', 'balanced', 'safest', 'tuned', 'tuned']) {
      await document.act('Insert prices', titles => titles.find(title => title === name));
      assert.deepEqual(await document.diagnostics(), []);
      await document.noLens(/stale|Cancel|Evaluate/);
    }
    const rows = new Map(
      [...(await document.hover('items')).split('\n\n')[0].matchAll(/^\| (\S+) (\|.*)$/gm)].map(([, name, figures]) => [
        name.replaceAll('\\', ''),
        figures,
      ]),
    );
    for (const name of ['log-log', 'balanced', 'safest', 'tuned']) {
      assert.ok(rows.has(name));
      assert.equal(rows.get(`saved_${name.replace('-', '_')}`), rows.get(name), name);
    }
    assert.match(document.text, /prices saved_tuned_2 /);
  });

  it('leaves all else fresh when a prices block changes, and evaluates it alone', async () => {
    const document = open(LICENCES);
    await computePrices(document);
    for (const text of ['*: 9 +', '*: 9']) {
      document.replace(/\*: (2\.5|9 \+)/.exec(document.text)[0], text);
      await document.lens(/^stale: .* revenue 9\.00$/);
      assert.equal((await document.titles())[0], HEADLINE);
      assert.equal((await document.hints()).length, 3);
    }
    await document.click(/^Evaluate$/);
    // Only north is cheap enough to sell, and the first buyer takes it: 5 of 13.4, and was 13.0.
    await document.lens(/^Welfare 37%, was 97% · at least .* · revenue 4\.00/);
  });

  it('refuses to insert stale prices', async () => {
    const document = open(LICENCES);
    await computePrices(document);
    document.replace('north: 5', 'north: 6');
    await session.client.execute('pricelens.insertPrices', document.uri, 'tuned');
    assert.match((await session.client.next('window/showMessage')).message, /stale/);
    assert.doesNotMatch(document.text, /saved_/);
  });

  it('marks estimates, and keeps a line of hints within what the editor shows', async () => {
    const document = open(
      'items a, b, c, d, e, f, g, h, i\n\nbuyer x = additive { *: uniform(0, 9) }\nsettings { method: sample, samples: 40 }',
    );
    await document.click(/^Compute prices$/);
    assert.match((await document.lens(/^Welfare/)).command.title, /^Welfare ≈ [\d.]+ ± [\d.]+ \(≈ \d+%\) · at least ≈/);
    const labels = (await document.hints()).map(hint => hint.label);
    assert.ok(labels.join('').length <= 43);
    assert.equal(labels.pop(), '…');
    for (const label of labels) assert.match(label, /^≈ /);
  });

  it('shows revenue, with the prices on hover, and keeps it fresh when only a prices block changes', async () => {
    const document = open('items lamp\nbuyer b = additive { lamp: uniform { 1, 4 } }\nprices mine { lamp: 1 }');
    await document.click(/^Compute revenue$/);
    const { command } = await document.lens(/^Revenue 2\.00 \(100%\)/);
    assert.match(command.tooltip, /price 4\.00/);
    assert.match(await document.hover('items'), /\| 4\.00 \|/);
    document.replace('lamp: 1 }', 'lamp: 2 }');
    await document.diagnostics();
    assert.ok((await document.titles()).includes(command.title));
  });

  it('solves the game of a buyer with one type, and of no other', async () => {
    const document = open('items a\nbuyer sure = additive { a: 8 }\nbuyer unsure = additive { a: uniform { 1, 2 } }');
    await document.diagnostics();
    assert.equal((await document.titles()).filter(title => title === 'Solve the game').length, 1);
    await document.click(/^Solve the game$/);
    // With one item, g(q) = q(1 − q)·v and f(q) = q·v.
    await document.lens(/^Game g\(1\/2\) = 2\.00 of 8\.00/);
    assert.match(await document.hover('sure'), /^\| q .*\| 1\/2 \| 2\.00 \| 4\.00 \| 2\.00 \|.*adversary plays/s);
  });

  it("solves the market's game on the second row, and explains it", async () => {
    const document = open(LICENCES);
    await document.act("Solve the market's game");
    const { range, command } = await document.lens(/^Game g\(1\/2\) = 4\.00/);
    assert.notEqual(range.start.line, (await document.lens(/^Compute prices$/)).range.start.line);
    assert.match(command.tooltip, /earn at least 4\.00 in any order/);
    assert.match(await document.hover('items'), /the market's game/);
    document.replace('north, south, east', 'north, south, east, spare[1..8]');
    await document.lens(/^stale: Game/);
    session.client.choose = titles => void assert.ok(!titles.includes("Solve the market's game"));
    await document.click(/^More…$/);
  });

  it('shows why a buyer is not XOS, on its lens and on its name', async () => {
    const document = open(LICENCES);
    const { command } = await document.lens(/^subadditive, not XOS/);
    assert.match(command.tooltip, /Not XOS: in type 2 of 2 .* is worth 4, .* only 3\./);
    assert.match(await document.hover('entrant'), /\*\*Not XOS\*\*/);
  });

  it('answers during a run, cancels it, and can run again', async () => {
    const document = open(ENDLESS);
    await document.click(/^Compute prices$/);
    await document.lens(/^Prices running/);
    assert.ok(!(await document.titles()).includes('Compute prices'));
    const other = open(LICENCES);
    await computePrices(other);
    document.replace('budget(9)', 'budget(8)');
    await document.lens(/^stale: .*elfare|running for an earlier version/);
    document.replace('budget(8)', 'budget(9)');
    await document.click(/^Cancel$/);
    await document.lens(/^Prices cancelled$/);
    document.replace(document.text, unseen(LICENCES));
    await computePrices(document);
    assert.equal((await document.titles())[0], HEADLINE);
  });

  it('shows a first estimate of a long run, and will not insert its prices', async () => {
    const document = open(ENDLESS);
    await document.click(/^Compute prices$/);
    const { command } = await document.lens(/^Welfare ≈ .* first estimate$/);
    assert.match(command.tooltip, /No guarantee yet/);
    const { text } = document;
    await session.client.execute('pricelens.insertPrices', document.uri, 'log-log');
    await session.client.next('window/showMessage', ({ message }) => /only a first estimate/.test(message));
    assert.equal(document.text, text);
    await document.click(/^Cancel$/);
  });

  it("cancels from the editor's own progress display", async () => {
    const document = open(ENDLESS);
    await document.click(/^Compute prices$/);
    const { token } = await session.client.next(
      '$/progress',
      ({ value }) => value.kind === 'begin' && value.cancellable,
    );
    session.client.notify('window/workDoneProgress/cancel', { token });
    await document.lens(/^Prices cancelled$/);
    await session.client.next('$/progress', progress => progress.token === token && progress.value.kind === 'end');
  });

  it('prices a market that is nested as deeply as the language allows', async () => {
    const levels = Array.from({ length: 998 }, (_, level) => `let v${level + 1} = max(v${level}, additive { a: 1 })`);
    const document = session.client.open(
      ['items a', 'let v0 = additive { a: 3 }', ...levels, 'buyer x = v998'].join('\n'),
    );
    await computePrices(document);
    assert.match((await document.lens(/^Welfare/)).command.title, /^Welfare 3\.00 of 3\.00/);
  });

  it('shows a failure as one, with its reason', async () => {
    const document = open(
      'items g[1..3]\n\nbuyer b[1..2] = budget(2) { g: uniform(0, 2) }\nsettings { method: exact }',
    );
    await document.click(/^Compute prices$/);
    assert.match((await document.lens(/^Prices failed: /)).command.tooltip, /exact/);
    assert.ok(!(await document.titles()).some(title => FIGURES.test(title)));
  });

  it('recomputes on save only when told to, and only small markets', async () => {
    const [small, large] = [open(LICENCES), open(ENDLESS)];
    small.save();
    await small.diagnostics();
    await small.titles();
    assert.equal((await small.titles())[0], 'Compute prices');
    configure({ recomputeOnSave: true });
    large.save();
    small.save();
    await small.lens(/^Welfare 13\.0 of/);
    assert.equal((await large.titles())[0], 'Compute prices');
  });

  it('follows the digits setting, and says when a setting cannot be used', async () => {
    const document = open(LICENCES);
    await computePrices(document);
    configure({ digits: 4, zeta: 7 });
    assert.equal((await document.hints())[0].label, '2.875');
    assert.match((await session.client.next('window/showMessage')).message, /pricelens\.zeta is ignored/);
  });

  it("keeps users' names as text in hovers", async () => {
    const name = '"[x](command:quit) <b> | *"';
    const document = open(`items ${name}, constructor\nbuyer ${name} = additive { *: 2 }\nprices ${name} { *: 1 }`);
    await computePrices(document);
    for (const hover of [await document.hover('items'), await document.hover('constructor')]) {
      assert.ok(hover.includes(String.raw`\[x\]\(command\:quit\) \<b\> \| \*`), hover);
      assert.doesNotMatch(hover, /\]\(command/);
    }
  });

  it('writes the report as a file for an editor with no panel', async () => {
    await open(LICENCES).click(/^Open report$/);
    const { uri } = await session.client.next('window/showDocument', ({ external }) => external);
    assert.match(readFileSync(fileURLToPath(uri), 'utf8'), /earn welfare 13\.0\b.*id="revenue"/s);
  });
});
