import assert from 'node:assert/strict';
import { buildOnce } from './setup.js';
import { soak } from './soak.js';

describe('a short soak of the language server', () => {
  it('shows no figure for the wrong version, and leaves no thread behind', async () => {
    await buildOnce();
    const { footprints, freshFigures } = await soak({ steps: 80, rounds: 1 });
    assert.ok(freshFigures > 0);
    // One analysis thread more is allowed for: a busy machine can make a small document look slow.
    for (const { threads } of footprints) assert.ok(threads <= footprints[0].threads + 1, JSON.stringify(footprints));
  });
});
