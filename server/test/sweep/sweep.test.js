import assert from 'node:assert/strict';
import { perform } from '../../src/api/perform';
import { exactly, lowerLimit, ratioOf } from '../../src/numerics/figure';
import { pointFigures } from '../../src/present/sweep';
import { toCsv } from '../../src/present/tables/export';
import { sweepTable } from '../../src/present/tables/sweep';
import { sweepText } from '../../src/present/text/sweep';
import { valuesOf } from '../../src/sweep/scale';
import { marketOf } from '../support';
import { prophet, sweepHere } from './support';

const LOG_LOG = { pricing: 'log-log' };
const STYLE = { digits: 3, width: 110, colour: false };

describe('a ratio of figures', () => {
  const sampled = (value, margin) => ({ value, exact: false, low: value - margin, high: value + margin, samples: 9 });
  const upper = value => ({ ...exactly(value), bound: 'upper' });

  it('is exact only if both are, and pairs the opposite ends of intervals', () => {
    assert.deepEqual(ratioOf(exactly(1), exactly(4)), exactly(0.25));
    assert.deepEqual(ratioOf(sampled(2, 1), sampled(5, 1)), { ...sampled(0.4, 0), low: 1 / 6, high: 3 / 4 });
    assert.equal(ratioOf(exactly(1), sampled(2, 3)).high, 1);
    assert.deepEqual(ratioOf(lowerLimit(2, 9), sampled(4, 1)), lowerLimit(0.4, 9));
  });

  it('turns a bound on the whole round, and is missing where nothing can be said', () => {
    assert.equal(ratioOf(exactly(1), upper(2)).bound, 'lower');
    assert.equal(ratioOf(upper(1), exactly(2)).bound, 'upper');
    assert.equal(ratioOf(upper(1), upper(2)), null);
    assert.equal(ratioOf(exactly(0), exactly(0)), null);
  });
});

describe('a sweep', () => {
  it('spaces an interval by ratio from 100 times up, with its ends', () => {
    assert.deepEqual(valuesOf({ low: 0.07, high: 7 }, 3), [0.07, 0.7, 7]);
    assert.deepEqual(valuesOf({ low: 1, high: 99 }, 3), [1, 50, 99]);
    assert.deepEqual(valuesOf({ low: -0.1, high: 0.2 }, 4), [-0.1, 0, 0.1, 0.2]);
    assert.equal(valuesOf({ low: 1e6, high: 1e6 + 1e-3 }, 21).length, 21);
  });

  it('follows 1/(2 - eps), and gives at each point what welfare does', async () => {
    const { parameters, axes, points } = await sweepHere(prophet(), { points: 3 });
    assert.deepEqual([parameters, axes[0].spacing, points.length], [['eps'], 'ratio', 3]);
    for (const point of points)
      assert.ok(Math.abs(pointFigures(point).shares.online.value - 1 / (2 - point.at.eps)) < 1e-12);
    const market = marketOf(prophet(), { set: points[1].set });
    assert.deepEqual(points[1].welfare, await perform({ command: 'welfare', market, options: {} }));
  });

  it("passes over points with errors, the file's own among them, and keeps fractions exact", async () => {
    const result = await sweepHere(prophet('let eps = 0'), { over: 'eps=0,1/3,2', ...LOG_LOG });
    const shown = result.points.map(({ set, welfare, diagnostics }) => [set.eps, !!welfare, diagnostics?.[0].line]);
    assert.deepEqual(shown, [
      ['0', false, 4],
      ['1/3', true, undefined],
      ['2', false, 4],
    ]);
    assert.match(sweepText(result, STYLE), /At eps = 2: family.auction:4:\d+: a probability[^]*Passed over 2 of 3/);
    await assert.rejects(
      sweepHere(prophet(), { over: 'eps=k for k in 1..3 if k != 1' }),
      /4:\d+: at eps = 2: a probability/,
    );
  });

  it('passes over a point that is too large', async () => {
    const text = 'items g let v = 1 in { 1, 1e200 } buyer b = additive { g: v }';
    const [small, large] = (await sweepHere(text, LOG_LOG)).points;
    assert.ok(small.welfare && !large.welfare);
    assert.match(large.failure, /overflow/);
  });

  it('keeps to a range that depends on the other parameter', async () => {
    const text = 'items g let n = 3 in { 1..3 } let k = 2 in { 2..n } buyer b[1..n] = additive { g: k }';
    const { points, axes, notes } = await sweepHere(text, { over: ['k', 'n'], ...LOG_LOG });
    assert.deepEqual(
      points.map(({ at }) => `${at.k} ${at.n}`),
      ['2 2', '2 3', '3 3'],
    );
    assert.deepEqual(axes[0], { name: 'k', values: [2, 3], spacing: 'list' });
    assert.match(notes[0], /no points at n = 1, where the range of k/);
  });

  it('shares random numbers between points, and says which figures are estimates', async () => {
    const text = 'items a, b let h = 1 in (1, 1.002) buyer x[1..2] = unit_demand { *: uniform(0, h) }';
    const result = await sweepHere(text, { points: 3, samples: 100, ...LOG_LOG });
    const scaled = result.points.map(({ at, welfare }) => welfare.optimum.value / at.h);
    assert.ok(Math.max(...scaled) - Math.min(...scaled) < 1e-9, String(scaled));
    const csv = toCsv(sweepTable(result, 3));
    assert.match(csv, /Guarantee,Guarantee \(status\),Welfare,Welfare \(status\),Welfare \(low\)/);
    assert.match(csv, /lower confidence bound,[\d.]+,estimate,/);
  });

  it("leaves users' names as text", async () => {
    const text = 'items g let __proto__ = 1 in { 1 } let "=cmd" = 2 in { 2 } buyer b = additive { g: __proto__ }';
    const result = await sweepHere(text, { over: ['=cmd', '__proto__=3'], ...LOG_LOG });
    assert.equal(JSON.stringify(result.points[0].at), '{"=cmd":2,"__proto__":3}');
    assert.match(toCsv(sweepTable(result, 3)), /^'=cmd,__proto__,Optimum.*\r\n2,3,3,/);
  });

  it('refuses a wrong call, and names the cause', async () => {
    const text = prophet('let c = 1 let eps = 1% in (0.1%, 50%)');
    const calls = [
      [{ over: 'esp' }, /no let of that name. Did you mean 'eps'/],
      [{ over: 'c' }, /'c': it has no range/],
      [{ over: 'c=(2,1)' }, /must run upwards/],
      [{ over: ['eps', 'eps'] }, /named twice/],
      [{ over: ['eps', 'c=1', 'c=2'] }, /one or two/],
      [{ over: ['eps', 'c=1..200'] }, /too many points: the limit is 2,500/],
      [{ over: 'eps', set: { eps: 0.1 } }, /also set/],
      [{ set: { eps: 0.1 } }, /no parameter to sweep/],
      [{ set: { d: 1 } }, /cannot set 'd'/],
    ];
    for (const [options, message] of calls)
      await assert.rejects(sweepHere(text, options), { kind: 'bad-request', message });
  });
});
