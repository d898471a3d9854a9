// The long soak of the language server. Fails on a wrong figure, a thread left over, or memory that keeps growing.
// usage: node scripts/soak.mjs [STEPS] [SEED]
import assert from 'node:assert/strict';
import { soak } from '../server/test/lsp/soak.js';
import { build } from './build.mjs';

const ROUNDS = 10;
const MOST_GROWTH = 1.25;

const [steps = 2000, seed = 1] = process.argv.slice(2).map(Number);
await build();
// With room to spare, V8 and malloc put off freeing, and the server's size saws up and down by a third.
// Small heaps take that noise out, and turn a leak into a crash.
Object.assign(process.env, { NODE_OPTIONS: '--max-old-space-size=48', MALLOC_ARENA_MAX: '2' });
const { footprints, freshFigures } = await soak({
  steps,
  seed,
  rounds: ROUNDS,
  onRound: (done, now) => console.log(`${done} steps${now ? `: ${now.megabytes} MB, ${now.threads} threads` : ''}`),
});
console.log(`${freshFigures} fresh figures seen, each right for its text.`);

if (footprints.length === 0) {
  console.log('Memory and threads are measured on Linux only.');
} else {
  const peak = part => Math.max(...part.map(({ megabytes }) => megabytes));
  const [early, late] = [peak(footprints.slice(0, 4)), peak(footprints.slice(-3))];
  assert.ok(late <= MOST_GROWTH * early, `Memory grew from ${early} MB to ${late} MB.`);
}
