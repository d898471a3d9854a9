import assert from 'node:assert/strict';
import { marketMask } from '../../src/market/bundle.ts';
import { listTypes } from '../../src/market/outcomes.ts';
import { restrict } from '../../src/market/valuations/restrict.ts';
import { reindexed, tableOver } from '../../src/market/valuations/tables.ts';
import { choose, surplusTable } from '../../src/solve/choice.ts';
import { demand, demandByMilp } from '../../src/solve/demand.ts';
import { loadSolver } from '../../src/solve/glpk.ts';
import { supportingPrices } from '../../src/solve/supporting.ts';
import { marketOf } from '../support';
import { bestUtility, costOf, purchase, subsetsOf } from './brute-force';
import { ALL_KINDS, Dice, members, randomMarket, range, sum, XOS_KINDS } from './random-markets';
import { near } from './support';

function single(seed, kind, items) {
  const { text, buyers } = randomMarket(seed, { items, buyers: 1, types: 1, kinds: [kind] });
  const [{ valuation }] = listTypes(marketOf(text).buyers[0].valuation, 1);
  return { valuation, table: buyers[0][0].table, text };
}

function offers(seed, items) {
  const dice = new Dice(seed, 'prices');
  return range(4).map(round => {
    const prices = range(items).map(() => dice.value() / 2);
    const available = round === 0 ? 2 ** items - 1 : dice.mask(items);
    return {
      prices,
      available,
      offered: Float64Array.from(prices, (price, item) => ((available >> item) & 1 ? price : Infinity)),
    };
  });
}

describe('each valuation kind against its definition', () => {
  before(loadSolver);

  for (const kind of ALL_KINDS) {
    it(`${kind}: values, tables, demand, the MILP, ties and surplus`, () => {
      for (let seed = 0; seed < 16; seed++) {
        const items = 3 + (seed % 4);
        const { valuation, table, text } = single(seed, kind, items);
        const tabulated = tableOver(valuation, range(items));
        table.forEach((value, mask) => {
          near(valuation.value(members(mask, items)), value, 1e-9, text);
          near(tabulated[mask], value, 1e-9, text);
        });
        for (const { prices, available, offered } of offers(seed, items)) {
          const best = bestUtility(table, prices, available);
          const byMilp = marketMask(demandByMilp(valuation, offered));
          for (const recurs of [false, true]) near(demand(valuation, offered, recurs).utility, best, 1e-9, text);
          near(table[byMilp] - costOf([...offered], byMilp), best, 1e-7, text);
          const surplus = surplusTable(valuation, Float64Array.from(prices));
          near(reindexed(surplus.table, surplus.items, range(items))[available], best, 1e-9, text);
          near(
            demand(restrict(valuation, members(available, items)), Float64Array.from(prices)).utility,
            best,
            1e-9,
            text,
          );
          assert.equal(
            marketMask(choose(valuation, offered).bundle),
            purchase(table, prices, available),
            `${text} at ${offered}`,
          );
        }
      }
    });

    it(`${kind}: supporting prices undercut every subset${XOS_KINDS.includes(kind) ? ' and reach the value' : ''}`, () => {
      for (let seed = 0; seed < 10; seed++) {
        const { valuation, table, text } = single(seed, kind, 5);
        const prices = supportingPrices(valuation, range(5));
        for (const mask of subsetsOf(31)) assert.ok(costOf(prices, mask) <= table[mask] + 1e-8, text);
        if (XOS_KINDS.includes(kind)) near(sum(prices), table[31], 1e-8, text);
      }
    });
  }

  it('answers for 14 items, where ties are no longer tabulated and covers are bounded row by row', () => {
    for (const [seed, kind] of [
      'set_cover',
      'set_cover',
      'coverage',
      'coverage',
      'coverage',
      'budget',
      'symmetric',
    ].entries()) {
      const { valuation, table, text } = single(seed + 1, kind, 14);
      const [{ prices, offered }] = offers(seed + 1, 14);
      const best = table.reduce((most, value, mask) => Math.max(most, value - costOf(prices, mask)), 0);
      const byMilp = marketMask(demandByMilp(valuation, offered));
      near(choose(valuation, offered).utility, best, 1e-7, text);
      near(table[byMilp] - costOf(prices, byMilp), best, 1e-7, text);
    }
  });

  it('finds the same demand for a 40-item coverage by search as by the MILP', () => {
    for (let seed = 0; seed < 30; seed++) {
      const dice = new Dice(seed);
      const row = at =>
        `{${[...new Set([at, ...range(3).map(() => dice.below(40))])].map(item => `g[${item + 1}]`).join(', ')}}: ${1 + dice.value()}`;
      const [{ valuation }] = listTypes(
        marketOf(`items g[1..40] buyer a = coverage { ${range(40).map(row).join(', ')} }`).buyers[0].valuation,
        1,
      );
      const prices = Float64Array.from(range(40), () => 2 + 2 * dice.value());
      const byMilp = demandByMilp(valuation, prices);
      near(demand(valuation, prices).utility, valuation.value(byMilp) - sum(byMilp.map(item => prices[item])), 1e-7);
    }
  });

  it('fills a budget from 200 items of one weight without trying their combinations', () => {
    const [{ valuation }] = listTypes(
      marketOf('items g[1..200] buyer a = budget(10.5) { *: 1 }').buyers[0].valuation,
      1,
    );
    const prices = Float64Array.from(range(200), item => 0.6 + 1e-6 * (200 - item));
    assert.deepEqual(valuation.bestBundle(prices), range(200).slice(190));
  });

  it('covers a ring of 41 items, far past any table', () => {
    const pairs = range(41).map(at => `{g[${at + 1}], g[${((at + 1) % 41) + 1}]}: 1`);
    const [{ valuation }] = listTypes(
      marketOf(`items g[1..41] buyer a = set_cover { ${pairs.join(', ')} }`).buyers[0].valuation,
      1,
    );
    assert.equal(valuation.value(range(41)), 21);
    // Twenty items with no two adjacent need twenty pairs; the 21st pair takes two more items.
    near(demand(valuation, new Float64Array(41).fill(0.75)).utility, 20 * 0.25, 1e-9);
  });
});
