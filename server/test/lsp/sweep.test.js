import assert from 'node:assert/strict';
import { useServer } from './setup.js';

const FAMILY = `let p = 50% /* rare */ in { 12.5%, 1/3, 50% } # chance
let n = 0 in { 0..2 }
items g
buyer sure[1..n] = additive { g: 1 }
buyer late = additive { g: mixture { p: 1 / p, 1 - p: 0 } }
`;

describe('sweeps in the editor', () => {
  const session = useServer({ options: { shell: true, settings: { threads: 1 } } });
  const update = accepts => session.client.next('pricelens/report', accepts);
  const set = (document, values) => session.client.execute('pricelens.setParameters', document.uri, values);

  it('sweeps past an error at the current value, and is stale only when something else changes', async () => {
    const { client } = session;
    const document = client.open(FAMILY);
    assert.deepEqual(
      (await document.titles()).filter(title => /^Sweep|^Find/.test(title)),
      [...['Sweep', 'Find hardest', 'Sweep with n'], ...['Sweep', 'Find hardest', 'Sweep with p']],
    );
    await client.execute('pricelens.sweep', document.uri, 'n');
    const { kind, html } = await update(({ html }) => html?.includes('· 3 points'));
    assert.equal(kind, 'sweep');
    assert.match(html, /n = 0 \(in the file\)\n[^<]*is empty/);
    assert.match(html, /n = 1\nOnline optimum: 66\.7%/);

    const staleAfter = async (piece, text) => {
      client.received.length = 0;
      document.replace(piece, text);
      await document.diagnostics();
      await document.titles();
      return client.received.findLast(({ method }) => method === 'pricelens/report').params.stale;
    };
    assert.equal(await staleAfter('n = 0', 'n = 1 + 1'), false);
    await update(({ html }) => html?.includes('n = 2 (in the file)'));
    assert.equal(await staleAfter('{ g: 1 }', '{\n  g: 1, # sure\n}'), false);
    assert.equal(await staleAfter('p = 50%', 'p = 25%'), true);
    assert.equal(await staleAfter('p = 25%', 'p = 50%'), false);
    assert.equal(await staleAfter('0..2', '0..3'), true);
  });

  it('writes values where the statements now stand, and touches nothing else', async () => {
    const document = session.client.open(FAMILY);
    document.replace('let p', '# moved\nlet p');
    const expected = (p, n) => `# moved\n${FAMILY.replace('50%', p).replace('n = 0', `n = ${n}`)}`;
    await Promise.all([set(document, { p: 0.0007, n: 100 }), set(document, { p: '0.125', n: 2 })]);
    assert.equal(document.text, expected('12.5%', 2));
    await set(document, { p: 1e-7 });
    assert.equal(document.text, expected('1e-5%', 2));
    document.replace('n = 2', 'n = (3 /* less one */ - 1)');
    await set(document, { p: '1/3', n: 1 });
    assert.equal(document.text, expected('1/3', '1 /* less one */  '));

    const before = document.text;
    await set(document, { n: 2, gone: 1 });
    assert.match((await session.client.next('window/showMessage')).message, /no parameter gone/);
    await assert.rejects(set(document, { n: '1 items x' }), /values by name/);
    assert.equal(document.text, before);
  });

  it('offers the lowest ratio found until it is in the file', async () => {
    const document = session.client.open(FAMILY.replace('n = 0 in { 0..2 }', 'n = 1'));
    await session.client.execute('pricelens.findHardest', document.uri, 'online');
    await document.lens(/^Lowest .*found: 0\.5333 at p = 0\.125$/);
    await document.click(/^Accept$/);
    assert.match(document.text, /^let p = 12\.5% \/\* rare/);
    assert.ok(!(await document.titles()).includes('Accept'));
    document.replace('g: 1', 'g: 2');
    await document.lens(/^stale: Lowest/);
  });
});
