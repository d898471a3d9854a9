import assert from 'node:assert/strict';
import { useServer } from './setup.js';

describe('an editor with few capabilities', () => {
  const session = useServer({
    capabilities: {
      workspace: { codeLens: { refreshSupport: true } },
      textDocument: { hover: { contentFormat: ['plaintext'] } },
    },
  });
  const TEXT = 'items "**a**\\\\_", b\nbuyer x = budget(5) { *: mood } where mood ~ uniform { 1, 2 }\n';

  it('gets parameters by name', async () => {
    const document = session.client.open(TEXT);
    const { signatures } = await document.ask('signatureHelp', { position: document.at('5)') });
    assert.deepEqual(
      signatures[0].parameters.map(({ label }) => label),
      ['cap', 'item: weight, ...'],
    );
  });

  it('gets a flat outline', async () => {
    const document = session.client.open(TEXT);
    const symbols = await document.ask('documentSymbol');
    assert.deepEqual(
      symbols.slice(1).map(({ name, containerName, location }) => [name, containerName, location.range.start.line]),
      [
        ['b', undefined, 0],
        ['x', undefined, 1],
        ['mood', 'x', 1],
      ],
    );
  });

  it('gets hovers as plain text, with names as they are', async () => {
    const document = session.client.open(TEXT);
    await document.click(/^Compute revenue$/);
    await document.lens(/^Revenue \d/);
    for (const [word, start] of [
      ['budget', 'budget(cap)'],
      ['items', ''],
    ]) {
      const { kind, value } = (await document.ask('hover', { position: document.at(word) })).contents;
      assert.equal(kind, 'plaintext');
      assert.ok(value.startsWith(start) && value.includes('**a**\\_'), value);
      assert.doesNotMatch(value.replaceAll('**a**\\_', ''), /\*\*|```|\\|:--/);
    }
  });
});
