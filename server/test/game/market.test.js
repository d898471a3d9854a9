import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ALLOWANCES } from '../../src/numerics/budget.ts';
import { caseText, marketOf } from '../support';
import { ALL_KINDS, randomMarket, range, SUBADDITIVE } from '../welfare/random-markets.js';
import { checkPoint, floorOf, fullMarketGame, playMarket } from './market-support.js';
import { near, oneBuyer, play } from './support.js';

const EXPECTED = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));
const COMPLEMENTS = 'settings { allow_complements: true }';

const close = (actual, expected, what) => near(actual, expected, 1e-7 * Math.abs(expected), what);

async function checkedPoints(text, qs, overrides) {
  const market = marketOf(text);
  const result = await playMarket(market, qs, overrides);
  for (const point of result.points) checkPoint(market, point);
  return result;
}

describe("the market's game", () => {
  it('matches a separate brute-force program, with its E f', async () => {
    for (const [file, { marketGame, ladder }] of Object.entries(EXPECTED)) {
      const { points } = await checkedPoints(caseText(file));
      assert.deepEqual(
        points.map(point => point.q),
        marketGame.map(point => point.q),
      );
      points.forEach(({ g, f, fSquared }, at) => {
        near(g, marketGame[at].g, 1e-8, file);
        near(f.value, ladder[at].f, 1e-8, file);
        near(fSquared.value, ladder[at + 1].f, 1e-8, file);
        assert.ok(f.exact && fSquared.exact);
      });
    }
  });

  it('equals the full LP, and lies between the drop in E f and the floor of its prices', async () => {
    for (const seed of range(24)) {
      const kinds = [SUBADDITIVE, ['set_cover', 'symmetric', 'table'], [...ALL_KINDS, 'xor', 'xor', 'xor']][seed % 3];
      const shape = { items: 2 + (seed % 4), buyers: 1 + ((seed >> 2) % 3), types: 1 + (seed % 5 > 1), kinds };
      const { text, items, buyers } = randomMarket(seed, shape);
      const { points, alpha } = await checkedPoints(text, [0.8, 0.5, 0.3, 1 / 16]);
      for (const { q, g, drop, prices } of points) {
        assert.equal(typeof g, 'number', text);
        near(g, fullMarketGame(buyers, items, q), 1e-6, `seed ${seed}, q = ${q}`);
        assert.ok(g <= floorOf(buyers, Object.values(prices)) + 1e-9, text);
        assert.ok(alpha === null || drop.value <= g + 1e-8, text);
      }
    }
  });

  it("is the buyer's own game when there is one buyer with one type", async () => {
    for (const kind of ['set_cover', 'symmetric', 'table', 'xos']) {
      const market = oneBuyer(kind, 7, 3);
      const qs = [0.5, 0.2, 1e-12];
      const [whole, own] = [await playMarket(market, qs), await play(market, { qs })];
      whole.points.forEach(({ g, f, fSquared }, at) => {
        close(g, own.points[at].g, kind);
        close(f.value, own.points[at].f, kind);
        close(fSquared.value, own.points[at].fSquared, kind);
      });
    }
  });

  it('gives identical buyers one lottery, wherever they stand', async () => {
    const twin = 'unit_demand { a: uniform { 1, 3 }, b: 2 }';
    const { points } = await checkedPoints(
      `items a, b buyer x = ${twin} buyer y = additive { a: 1 } buyer z[1..2] = ${twin}`,
    );
    const [shared, alone] = points[0].lotteries;
    assert.deepEqual([shared.buyers, alone.buyers], [['x', 'z[1]', 'z[2]'], ['y']]);
    assert.deepEqual(
      shared.types.map(type => type.itemValues),
      [
        { a: 1, b: 2 },
        { a: 3, b: 2 },
      ],
    );
  });

  it('scales with the values, at any q', async () => {
    const text = factor =>
      `items a, b, c buyer x[1..2] = ${factor} * mixture { 1/4: symmetric [2, 2, 4], 3/4: unit_demand { a: 3, b: 1 } }`;
    const qs = [1, 0.5, 0.25, 1e-5, 1e-12];
    const { points } = await checkedPoints(text(1), qs);
    assert.equal(points[0].g, 0);
    close(points[4].g, 7e-12);
    for (const factor of [1e-9, 1e12])
      (await checkedPoints(text(factor), qs)).points.forEach(({ g }, at) => close(g, factor * points[at].g));
  });

  it('counts a rare type in full', async () => {
    for (const chance of [1e-6, 1e-12]) {
      const rare = `mixture { ${chance}: additive { a: ${1 / chance} }, 1 - ${chance}: additive { a: 0 } }`;
      const { points } = await checkedPoints(`items a, b buyer x = ${rare} buyer y = additive { *: 1 }`, [0.5, chance]);
      // For additive buyers each item goes to the highest values, q of the time, and the adversary leaves 1 − q of that.
      close(points[0].g, (1 + (0.5 - chance) + 0.5) / 2);
      close(points[1].g, (1 + chance) * (1 - chance));
    }
  });

  it('is 0 where nothing has value', async () => {
    const { points } = await checkedPoints('items a, b buyer x[1..2] = additive { *: 0 }');
    for (const { g, f, prices } of points) assert.deepEqual([g, f.value, prices], [0, 0, { a: 0, b: 0 }]);
  });

  it('promises nothing with complements, and gives bounds where rounding would swamp g', async () => {
    const pair = `items a, b, c ${COMPLEMENTS} buyer pair = xor { {a, b}: 1e12 }`;
    const { points, alpha, notes } = await checkedPoints(pair, [0.5]);
    assert.deepEqual([points[0].g, alpha], [0, null]);
    assert.match(notes[0], /pair has complements/);

    const swamped = await checkedPoints(`${pair} buyer small = additive { c: 1e-3 }`, [0.5]);
    const [{ g, bounds }] = swamped.points;
    assert.ok(g === null && bounds.low <= 2.5e-4 && 2.5e-4 <= bounds.high);
    assert.match(swamped.notes[1], /too small.*lies between/);
  });

  it('gives bounds when the work runs out', async () => {
    const text = caseText('vector-cover');
    const { market } = ALLOWANCES.game;
    ALLOWANCES.game.market = 1.5e6;
    try {
      const { points, notes } = await checkedPoints(text, [0.5]);
      const [{ g, bounds }] = points;
      assert.ok(g === null && bounds.low < 37 / 44 && 37 / 44 < bounds.high);
      assert.match(notes[0], /--method exact.*lies between/);
    } finally {
      ALLOWANCES.game.market = market;
    }
  });

  it('samples E f but never g, and leaves E f out rather than estimate it under method exact', async () => {
    const market = marketOf(caseText('licences'));
    const [listed] = (await playMarket(market)).points;
    const { points, notes } = await playMarket(market, undefined, { method: 'sample', samples: 400 });
    const [{ g, f }] = points;
    assert.ok(g === listed.g && !f.exact && f.low <= listed.f.value && listed.f.value <= f.high);
    assert.match(notes[0], /400 sampled profiles/);

    const crowd = marketOf('items a, b buyer x[1..60] = additive { *: uniform { 1..5 } }');
    const strict = await playMarket(crowd, [0.5], { method: 'exact' });
    assert.deepEqual([strict.points[0].g, strict.points[0].f], [2.5, null]);
    assert.match(strict.notes[0], /too many profiles/);
    assert.equal((await playMarket(crowd, [0.5], { samples: 20 })).points[0].f.exact, false);
  });

  it('fails once the time limit has passed', () =>
    assert.rejects(playMarket(marketOf(caseText('licences')), undefined, {}, { deadline: 0 }), {
      kind: 'out-of-time',
    }));
});
