// The market's game by brute force. A market is `buyers`: for each, its types as `{ probability, table }`.
import assert from 'node:assert/strict';
import { computeMarketGame } from '../../src/game/market/index.ts';
import { withWordedNotes } from '../../src/market/notes.ts';
import { listTypes } from '../../src/market/outcomes.ts';
import { startRun } from '../../src/market/run.ts';
import { Program } from '../../src/numerics/program.ts';
import { solveLinear } from '../../src/solve/glpk.ts';
import { members, range, sum } from '../welfare/random-markets.js';
import { near, valuesOf } from './support.js';

export function playMarket(market, qs, overrides = {}, host = {}) {
  return computeMarketGame(market, startRun(market, overrides, host), { qs }).then(withWordedNotes);
}

/** The LP of appendix A as it stands: every S for every type of every buyer, and every T. */
export function fullMarketGame(buyers, items, q) {
  const masks = range(2 ** items);
  const program = new Program();
  const z = program.variable({ objective: 1 });
  const prices = range(items).map(() => program.variable({ objective: -q }));
  const plays = buyers.flat().flatMap(type => {
    const own = masks.map(s => ({ ...type, s, lambda: program.variable() }));
    program.atMost(
      own.map(({ lambda }) => [lambda, 1]),
      1,
    );
    return own;
  });
  for (const item of range(items))
    program.atMost(
      plays.filter(({ s }) => (s >> item) & 1).map(({ lambda, probability }) => [lambda, probability]),
      q,
    );
  for (const t of masks) {
    const kept = plays.map(({ lambda, probability, table, s }) => [lambda, -probability * table[s & ~t]]);
    program.atMost([[z, 1], ...members(t, items).map(item => [prices[item], -1]), ...kept], 0);
  }
  return solveLinear(program).objective;
}

const paidFor = (mask, prices) => sum(members(mask, prices.length).map(item => prices[item]));

/** The least, over T, of p(T) and every buyer's expected best utility outside T. */
export function floorOf(buyers, prices) {
  const masks = range(2 ** prices.length);
  const paid = masks.map(mask => paidFor(mask, prices));
  const utility = (table, t) => Math.max(...masks.map(s => table[s & ~t] - paid[s & ~t]));
  return Math.min(
    ...masks.map(t => paid[t] + sum(buyers.flat().map(type => type.probability * utility(type.table, t)))),
  );
}

/** Checks a point as printed, by plain sums: the strategies are allowed, and the prices and lotteries secure g. */
export function checkPoint(market, { q, bounds, prices, lotteries, mu, worstCase }) {
  const { items } = market;
  const maskOf = names => sum(names.map(name => 1 << items.indexOf(name)));
  const plays = market.buyers.flatMap(({ name, valuation }) => {
    const { types } = lotteries.find(({ buyers }) => buyers.includes(name));
    return listTypes(valuation, 1000).flatMap((type, at) => {
      const table = valuesOf(type.valuation, range(items.length));
      const { index, probability, value, lambda } = types[at];
      assert.equal(index, at + 1);
      near(probability, type.probability, 1e-11 * probability, 'probability');
      near(value, table.at(-1), 1e-11 * value, 'value');
      near(sum(lambda.map(play => play.probability)), 1, 1e-10, 'a lottery');
      return lambda.map(play => ({ table, s: maskOf(play.bundle), weight: probability * play.probability }));
    });
  });
  const gone = mu.map(play => ({ s: maskOf(play.bundle), weight: play.probability }));
  for (const side of [plays, gone])
    for (const item of items.keys())
      assert.ok(sum(side.map(({ s, weight }) => ((s >> item) & 1) * weight)) <= q * (1 + 1e-10));

  const p = items.map(item => prices[item]);
  const secured = range(2 ** items.length).map(
    t => paidFor(t, p) + sum(plays.map(({ table, s, weight }) => weight * table[s & ~t])),
  );
  const tolerance = 1e-10 * secured[0];
  assert.ok(Math.min(...secured) - q * sum(p) >= bounds.low - tolerance);
  const spent = sum(plays.map(({ s, weight }) => weight * paidFor(s, p)));
  near(Math.min(...secured) - spent, worstCase.value, tolerance, 'worst case');
}
