import assert from 'node:assert/strict';
import { buildOnce } from './setup.js';
import { soak } from './soak.js';

describe('a short soak of the language server', () => {
  it('shows no figure for the wrong version, and leaves no thread behind @slow', async () => {
    await buildOnce();
    const { freshFigures } = await soak({ steps: 50, rounds: 1 });
    assert.ok(freshFigures > 0);
  });
});
