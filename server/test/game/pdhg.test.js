import assert from 'node:assert/strict';
import { decompose } from '../../src/game/decomposition.ts';
import { withSolver } from '../../src/game/solver.ts';
import { findOrbits } from '../../src/game/symmetry.ts';
import { WorkBudget } from '../../src/numerics/budget.ts';
import { gameTitle } from '../../src/present/editor/titles.ts';
import { gameTable } from '../../src/present/tables/game.ts';
import { loadSolver } from '../../src/solve/glpk.ts';
import { loadSessions } from '../../src/solve/highs.ts';
import { marketOf, useSmallerAllowances } from '../support';
import { firstValues, fullGame, near, oneBuyer, play } from './support';

/** Bounds on g from `steps` of the search alone, in the market's own units. */
async function boundsOf(market, q, steps) {
  const decomposed = decompose(Float64Array.from(firstValues(market)));
  const { g, upper = g } = withSolver(
    { decomposed, orbits: findOrbits(decomposed.residual), open: await loadSessions() },
    solver => solver.boundEqual(q, new WorkBudget(steps)),
  );
  return { low: g * decomposed.scale, high: upper * decomposed.scale, value: decomposed.scale };
}

describe('closing in on a game', () => {
  before(loadSolver);

  it('brackets the full LP after one round, and meets it after many', async () => {
    let open = 0;
    for (let seed = 1; seed <= 12; seed++) {
      const market = oneBuyer(['table', 'set_cover', 'xor'][seed % 3], 3 + (seed % 4), seed);
      const q = [1 / 2, 1 / 4, 0.01, 0.9][seed % 4];
      const g = fullGame(
        firstValues(market),
        market.items.map(() => q),
      );
      const { low, high, value } = await boundsOf(market, q, 1);
      assert.ok(low <= g + 1e-7 * value && g <= high + 1e-7 * value, `seed ${seed}`);
      if (high - low > 1e-4 * value) open++;
      const close = await boundsOf(market, q, 6e8);
      for (const end of [close.low, close.high]) near(end, g, 1e-4 * value, `seed ${seed}`);
    }
    assert.ok(open >= 6);
  });

  it('agrees with the simplex method past one byte of items', async () => {
    for (const items of [9, 10]) {
      const market = oneBuyer('table', items, items);
      const [{ g }] = (await play(market, { qs: [1 / 4] })).points;
      const { low, high, value } = await boundsOf(market, 1 / 4, 5e8);
      for (const end of [low, high]) near(end, g, 1e-4 * value);
    }
  });
});

describe('a game that outlasts its allowance', () => {
  useSmallerAllowances({ game: { solving: 1e6, bounding: 3e8 } });

  it('gives a hard game bounds and no g, and shows them as bounds', async () => {
    const weights = Array.from({ length: 11 }, (_, k) => `g[${k + 1}]: ${(((k + 1) * 37) % 23) + 3}`);
    const text = `items g[1..11] buyer x = symmetric [1, 1, 2, 2, 3, 3, 4, 4, 5] + budget(90) { ${weights} } / 300`;
    const result = await play(marketOf(text), { qs: [1 / 2] });
    const [{ g, bounds, f, fSquared, worstCase }] = result.points;
    assert.equal(g, null);
    assert.ok(f - fSquared < bounds.low && bounds.low < bounds.high && bounds.high < f);
    near(bounds.high, bounds.low, 1e-4 * result.value);
    assert.ok(worstCase.value >= bounds.low - 1e-9);
    const [, low, high] = /g\(0\.5\) lies between (\S+) and (\S+)\. /.exec(result.notes[0]).map(Number);
    assert.ok(low <= bounds.low && bounds.high <= high);
    const shown = (Math.floor(100 * bounds.low) / 100).toFixed(2);
    assert.ok(gameTitle(result, 3).includes(`g(1/2) ≥ ${shown} `));
    const cell = gameTable(result, 3).rows[0][2];
    assert.ok(cell.text.startsWith(`at least ${shown}`));
    assert.equal(cell.datum.bound, 'lower');
  });
});
