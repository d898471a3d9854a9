// The manual's set-up for Neovim, in a real Neovim: `npm run test:neovim`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from '../../../scripts/build.mjs';

const pathTo = relative => fileURLToPath(new URL(relative, import.meta.url));

describe('PriceLens in Neovim', () => {
  it('computes, explains and inserts prices, and shows faults and staleness', async () => {
    await build();
    const folder = mkdtempSync(join(tmpdir(), 'pricelens-neovim-'));
    try {
      writeFileSync(
        join(folder, 'init.lua'),
        /```lua\n(.*?)```/s.exec(readFileSync(pathTo('../../../docs/neovim.md'), 'utf8'))[1],
      );
      copyFileSync(pathTo('../../../server/test/cases/licences.auction'), join(folder, 'licences.auction'));
      symlinkSync(pathTo('../../../dist/cli.cjs'), join(folder, 'pricelens'));
      const { error, status, stderr } = spawnSync(
        'nvim',
        ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', 'licences.auction', '-S', pathTo('walk.lua')],
        {
          cwd: folder,
          env: { ...process.env, PATH: folder + delimiter + process.env.PATH, XDG_CACHE_HOME: folder },
          encoding: 'utf8',
          timeout: 100_000,
        },
      );
      assert.ifError(error);
      assert.equal(status, 0, stderr);
      assert.match(stderr, /walked through/);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
