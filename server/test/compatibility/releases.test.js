// Programs and files that were written for a release must keep working. docs/architecture.md says how to record one.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT } from '../cli/support.js';
import { differences } from './compare.js';
import { editorNamesOf, folderWith, outputOf } from './run.js';

const RELEASES = join(ROOT, 'server/test/compatibility/releases');
const readJson = path => JSON.parse(readFileSync(path, 'utf8'));

for (const name of readdirSync(RELEASES)) {
  const { files, editorNames, outputs } = readJson(join(RELEASES, name));

  describe(`what release ${name.replace('.json', '')} did @slow`, () => {
    let folder;
    const started = [];
    const start = at => (started[at] ??= outputs[at] && outputOf(CLI, outputs[at].call, folder));
    before(() => (folder = folderWith(files)));
    after(async () => {
      await Promise.all(started);
      rmSync(folder, { recursive: true });
    });

    outputs.forEach(({ call, ...then }, at) => {
      it(call.slice(0, 100), async () => {
        // The next call runs meanwhile, on another core.
        const [now] = [start(at), start(at + 1)];
        assert.deepEqual(differences(then, await now), []);
      });
    });

    it('keeps its editor commands and settings', () => {
      const now = editorNamesOf(readJson(join(ROOT, 'package.json')));
      assert.deepEqual(
        editorNames.filter(known => !now.includes(known)),
        [],
      );
    });
  });
}

describe('the comparison with a release', () => {
  const estimate = value => ({ value, exact: false, low: value - 1, high: value + 1, samples: 10 * value });
  const then = { optimum: { value: 2, exact: true }, pricings: [{ name: 'a', welfare: estimate(5) }], notes: ['old'] };

  it('allows new fields, new pricings, new wording and an estimate within its interval', () => {
    const pricings = [{ name: 'b' }, { name: 'a', welfare: estimate(5.5) }];
    assert.deepEqual(differences(then, { ...then, pricings, notes: [], more: 1 }), []);
  });

  it('allows a search other prices only if they are no worse', () => {
    const tuned = (price, value) => ({ pricings: [{ name: 'tuned', prices: { a: price }, welfare: { value } }] });
    assert.deepEqual(differences(tuned(1, 5), tuned(2, 6)), []);
    assert.notDeepEqual(differences(tuned(1, 5), tuned(2, 4.99)), []);
  });

  it('allows a bound on Rev to fall, but not below what a mechanism earned', () => {
    const bounded = (value, optimumSource) => ({
      optimum: { ...estimate(value), bound: 'upper' },
      optimumSource,
      mechanisms: [{ name: 'a', revenue: estimate(5) }],
    });
    const faults = value => differences(bounded(9, 'welfare'), bounded(value, 'virtual-values')).length;
    assert.deepEqual([3, 6, 10].map(faults), [1, 0, 1]);
  });

  for (const [what, change] of Object.entries({
    'an exact figure that moved': { optimum: { value: 2.000001, exact: true } },
    'an exact figure that became an estimate': { optimum: estimate(2) },
    'an estimate outside its interval': { pricings: [{ name: 'a', welfare: estimate(7) }] },
    'a lost pricing': { pricings: [] },
    'a lost field': { optimum: { value: 2 } },
  })) {
    it(`reports ${what}`, () => assert.notDeepEqual(differences(then, { ...then, ...change }), []));
  }
});
