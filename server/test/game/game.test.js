import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { generate, RANDOM_KINDS } from '../../src/generate/index.ts';
import { caseText, marketOf } from '../support';
import { bestLottery, checkEquilibrium, firstValues, fullGame, near, oneBuyer, play } from './support';

const expected = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));

const everyItem = (market, q) => market.items.map(() => q);

describe('the game', () => {
  for (const [name, known] of Object.entries(expected).filter(([, answers]) => answers.game)) {
    it(`gives the known g and f of ${name}`, async () => {
      const { points, value, alpha } = await play(marketOf(caseText(name)));
      assert.deepEqual(
        [value, alpha, points.map(point => point.q)],
        [known.optimum, known.alpha, known.game.map(point => point.q)],
      );
      points.forEach((point, k) => {
        near(point.g, known.game[k].g, 1e-9);
        near(point.f, known.ladder[k].f, 1e-9);
        near(point.fSquared, known.ladder[k + 1].f, 1e-9);
      });
    });
  }

  for (const kind of RANDOM_KINDS) {
    it(`matches the full LP, and keeps f(q) − f(q²) ≤ g(q) ≤ f(q), on random ${kind} buyers`, async () => {
      for (let seed = 1; seed <= (kind === 'mixed' ? 24 : 6); seed++) {
        const market = oneBuyer(kind, 1 + (seed % 6), seed);
        const values = firstValues(market);
        const { points, value, alpha } = await play(market, { qs: [1 / 2, 1 / 4, 1 / 16, 0.37, 0.8] });
        for (const point of points) {
          const q = everyItem(market, point.q);
          near(point.g, fullGame(values, q), 1e-7 * value, `seed ${seed}`);
          near(point.f, bestLottery(values, q), 1e-7 * value);
          assert.ok(point.f - point.fSquared <= point.g + 1e-7 && point.g <= point.f + 1e-7);
          checkEquilibrium(market, point, q);
        }
        assert.ok(points.slice(0, 3).some(point => point.g >= value / alpha - 1e-7));
      }
    });
  }

  it('gives strategies that hold each other to g, past the size of the full LP', async () => {
    for (const kind of ['set_cover', 'table', 'symmetric', 'xor']) {
      const market = oneBuyer(kind, 10, 3);
      for (const point of (await play(market)).points) checkEquilibrium(market, point, everyItem(market, point.q));
    }
  });

  it('gives (1 − q)·f(q) for an XOS buyer on 16 items', async () => {
    const {
      points: [{ g, f }],
    } = await play(oneBuyer('xos', 16, 1), { qs: [1 / 4] });
    near(g, 0.75 * f);
  });

  it('solves the ladder of the level-2 lower-bound family @slow', async () => {
    const market = marketOf(generate({ family: 'lower-bound', level: 2 }));
    const { value, points } = await play(market);
    near(value, 3, 1e-12);
    assert.equal(points.length, 3);
    for (const { f, fSquared, g, worstCase } of points)
      assert.ok(f - fSquared <= g + 1e-9 && g <= f && worstCase.value >= g - 1e-9);
    checkEquilibrium(market, points[0], everyItem(market, 1 / 2));
  });

  it('adds q·(1 − q) of an additive part, which would hide the symmetry of the rest', async () => {
    const steps = 'items g[1..14] buyer b = symmetric [2, 2, 3, 4, 4, 4, 6, 6, 6, 7, 8]';
    const weights = Array.from({ length: 14 }, (_, k) => `g[${k + 1}]: ${(k + 1) / 105}`);
    const [plain, plus] = await Promise.all(
      [steps, `${steps} + additive { ${weights} }`].map(text => play(marketOf(text), { qs: [1 / 4] })),
    );
    near(plus.points[0].g - plain.points[0].g, 3 / 16);
    assert.equal(new Set(Object.values(plain.points[0].prices)).size, 1);
  });

  it('scales with the values', async () => {
    const text = caseText('vector-cover');
    for (const factor of [1e-9, 1e9]) {
      const { points } = await play(marketOf(text.replace('= set_cover', `= ${factor} * set_cover`)));
      points.forEach((point, k) => near(point.g / factor, expected['vector-cover.auction'].game[k].g, 1e-9));
    }
  });

  it('copes with values from 1e-9 to 1e9 in one valuation', async () => {
    const market = marketOf(
      'items a, b, c, d buyer x = unit_demand { a: 1e9, b: 1e9, c: 1, d: 1e-9 } + 1e-3 * symmetric [1, 1, 2]',
    );
    near((await play(market, { qs: [1 / 2] })).points[0].g, 0.5e9, 1);
  });

  it('is accurate at the ends of the range of q', async () => {
    const {
      points: [tiny, one],
    } = await play(marketOf(caseText('vector-cover')), { qs: [1e-12, 1] });
    near(tiny.g / 1e-12, 7, 1e-6);
    near(tiny.fSquared / 1e-24, 7, 1e-6);
    assert.deepEqual([one.g, one.f], [0, 3]);
  });

  it('leaves out the items that add no value, whatever their names', async () => {
    const market = marketOf('items g[1..100], __proto__ buyer b = unit_demand { g[70]: 4, __proto__: 4, *: 0 }');
    const {
      points: [{ g, prices }],
    } = await play(market, { qs: [1 / 2] });
    near(g, 2);
    assert.deepEqual(
      Object.entries(prices).filter(([, price]) => price > 0),
      [
        ['g[70]', 2],
        ['__proto__', 2],
      ],
    );
  });

  it('gives 0 for a buyer who values nothing', async () => {
    const { value, points, unequal } = await play(marketOf('items a, b buyer x = additive { *: 0 }'), {
      unequal: true,
    });
    assert.deepEqual([value, points[0].g, points[0].f, unequal.gain], [0, 0, 0, 0]);
    assert.deepEqual(points[0].lambda, [{ bundle: [], probability: 1 }]);
  });

  it('solves a buyer with complements, and promises nothing', async () => {
    const market = marketOf('items a, b, c buyer x = xor { {a, b}: 6, {c}: 1 } settings { allow_complements: true }');
    const { points, alpha, notes } = await play(market);
    for (const point of points) near(point.g, fullGame(firstValues(market), everyItem(market, point.q)));
    assert.equal(alpha, null);
    assert.match(notes[0], /x has complements/);
  });

  it('reports progress that ends near 1', async () => {
    const seen = [];
    await play(oneBuyer('table', 6, 1), {}, {}, { progress: (_, done) => seen.push(done) });
    assert.ok(seen.every(done => done >= 0 && done <= 1) && seen.at(-1) > 0.9);
  });

  it('gives bounds, and no g, when time runs out', async () => {
    const market = oneBuyer('table', 8, 1);
    const {
      points: [{ g }],
    } = await play(market, { qs: [1 / 2] });
    const { now } = Date;
    const start = now();
    let turns = 0;
    const progress = () => ++turns === 6 && (Date.now = () => start + 1e7);
    const failure = await play(market, { qs: [1 / 2] }, { timeLimit: 1000 }, { progress }).catch(error => error);
    Date.now = now;
    assert.equal(failure.kind, 'out-of-time');
    const [, low, high] = /g\(0\.5\) lies between (\S+) and (\S+)\./.exec(failure.message).map(Number);
    assert.ok(low <= g && g <= high && low < high);
  });

  const market =
    'items g[1..17] buyer two = additive { g[1]: uniform { 1, 2 } } buyer wide = unit_demand { *: 1 }' +
    ' buyer smooth = additive { g[1]: uniform(0, 1) } buyer one = additive { g[1]: min(1, uniform { 2, 3 }) }';
  for (const [request, kind, message] of [
    [{ buyer: 'constructor' }, 'bad-request', /no buyer "constructor".*two, wide, smooth, one/],
    [{ buyer: 'two' }, 'bad-request', /one type, and two has 2/],
    [{ buyer: 'smooth' }, 'bad-request', /one type, and smooth has too many/],
    [{ buyer: 'wide' }, 'too-large', /up to 16 items, and wide values 17/],
    ...[[0], [-1], [0.5, 1.5], [NaN], []].map(qs => [{ buyer: 'one', qs }, 'bad-request', /\bq\b/]),
  ]) {
    it(`refuses buyer ${request.buyer}${request.qs ? ` at q = [${request.qs}]` : ''}`, () =>
      assert.rejects(play(marketOf(market), request), { kind, message }));
  }

  it('takes a buyer whose draws all come to the same', async () => {
    near((await play(marketOf(market), { buyer: 'one' })).points[0].g, 1 / 4);
  });
});
