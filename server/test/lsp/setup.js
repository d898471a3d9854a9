import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from '../../../scripts/build.mjs';
import { Client } from './client.js';

let built;

export const buildOnce = () => (built ??= build());

/** Gives the enclosing suite a server and a workspace folder of its own; each test starts with no document open. */
export function useServer(options = {}) {
  const session = {};
  before(async () => {
    await buildOnce();
    session.folder = realpathSync(mkdtempSync(join(tmpdir(), 'pricelens-test-')));
    session.client = await Client.start({ folder: session.folder, ...options });
  });
  afterEach(async () => {
    for (const document of session.client.documents.values()) {
      await session.client.execute('pricelens.cancel', document.uri);
      document.close();
    }
    session.client.received.length = 0;
  });
  after(async () => {
    await session.client.stop();
    rmSync(session.folder, { recursive: true });
  });
  return session;
}

/** Computes the prices, and waits until the searches too are over. */
export async function computePrices(document) {
  await document.client.execute('pricelens.computePrices', document.uri);
  await document.noLens(/^Cancel$/);
}

let seeds = 0;

/** The same market with a seed of its own, for which no server has kept results. */
export const unseen = text => `${text}\nsettings { seed: ${++seeds} }\n`;

/** Far more samples than any test waits for. */
export const ENDLESS = `items lot[1..40]

buyer bidder[1..12] = budget(9) { lot: uniform(0, 3) }
settings { samples: 1000000 }
`;

/** The table of an additive buyer, written out in full. */
export function fullTable(size) {
  const items = Array.from({ length: size }, (_, item) => `g${item}`);
  const rows = Array.from({ length: 2 ** size - 1 }, (_, row) =>
    items.filter((_, item) => ((row + 1) >> item) & 1),
  ).map(bundle => `  {${bundle.join(', ')}}: ${bundle.length},\n`);
  return `items ${items.join(', ')}\nbuyer whale = table {\n${rows.join('')}}\n`;
}
