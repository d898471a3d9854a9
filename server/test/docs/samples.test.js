// What the comments in the samples tell their readers to expect, against closed forms.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { perform } from '../../src/api/perform';
import { pointFigures, sharesAmong } from '../../src/present/sweep';
import { marketOf } from '../support';
import { near } from '../welfare/support';

const ROOT = new URL('../../../', import.meta.url);
const textOf = path => readFileSync(new URL(path, ROOT), 'utf8');

async function figuresOf(name, set, { revenue, pricing = 'log-log,robust' } = {}) {
  const market = marketOf(textOf(`samples/${name}.auction`), { set });
  const run = command => perform({ command, market, options: { pricing } });
  return pointFigures({ welfare: await run('welfare'), revenue: revenue && (await run('revenue')) });
}

function assertExactly(figure, truth, tolerance = 1e-9) {
  assert.deepEqual([figure.exact, figure.bound], [true, undefined]);
  near(figure.value, truth, tolerance);
}

describe('the files that the editor offers', () => {
  const samples = readdirSync(new URL('samples/', ROOT)).filter(name => name.endsWith('.auction'));

  for (const path of [...samples.map(name => `samples/${name}`), 'media/new-market.auction'])
    it(`${path} fits beside the report, and opens with a sentence for the picker`, () => {
      const lines = textOf(path).split(/\r?\n/);
      assert.deepEqual(
        lines.filter(line => line.length > 65),
        [],
      );
      assert.match(lines[0], /^# [A-Z].*\.$/);
    });
});

describe('the first sample', () => {
  it('tells the pricings apart, with exact figures', async () => {
    const market = marketOf(textOf('samples/flea-market.auction'));
    const { pricings } = await perform({ command: 'welfare', market, options: {} });
    const distinct = figure => new Set(pricings.map(pricing => pricing[figure].value.toPrecision(3))).size;
    // The tuned and the robust prices both earn the online optimum.
    assert.deepEqual(['guarantee', 'welfare', 'revenue'].map(distinct), [6, 5, 6]);
    assert.ok(pricings.every(({ guarantee, welfare, revenue }) => guarantee.exact && welfare.exact && revenue.exact));
  });
});

describe('the classic families', () => {
  it("reach Hill and Kertz's ratio where they say", async () => {
    const { shares } = await figuresOf('hill-kertz', { common: '2 - sqrt(2)', jackpot: 'sqrt(2) - 1' });
    assertExactly(shares.online, 1 / (4 - 2 * Math.SQRT2), 1e-5);
  });

  it('lose one buyer of a cycle to an adversary', async () => {
    for (const n of [3, 4]) assertExactly((await figuresOf('triangle', { n })).shares.ceiling, (n - 1) / n);
  });

  it('gain from a random order', async () => {
    const n = 8;
    const figures = await figuresOf('random-order', { n });
    // The long shot is equally likely to follow 0, 1, ..., n regulars, and is served if they all pass.
    const pass = 1 - 1 / n;
    const served = (1 - pass ** (n + 1)) / (1 - pass) / (n + 1);
    assertExactly(figures.shares.random, (served + 1 - pass ** n) / 2, 1e-3);
    assertExactly(figures.shares.guarantee, 1 / 2, 1e-3);
    assert.ok(sharesAmong([figures]).includes('random'));
  });

  it('sell one of k units to three buyers at the best price', async () => {
    const figures = await figuresOf('k-units', { k: 1 });
    // The best price lets in the values 2 and 4, whose mean is 3, and one of them comes with chance 26/27.
    const optimum = (1 + 2 * 7 + 4 * 19) / 27;
    assertExactly(figures.shares.ceiling, (3 * 26) / 27 / optimum);
    assert.ok(!sharesAmong([figures]).includes('random'));
  });

  it("compare the second-price auction with Myerson's", async () => {
    const n = 2;
    const { shares } = await figuresOf('myerson', { n }, { revenue: true, pricing: 'log-log' });
    assertExactly(shares.vcg, (n - 1) / (n - 1 + 2 ** -n), 1e-8);
  });
});
