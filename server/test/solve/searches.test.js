import assert from 'node:assert/strict';
import { subsetSums, totalOver } from '../../src/market/bundle.ts';
import { BudgetAdditive } from '../../src/market/valuations/budget-additive.ts';
import { CoverCosts } from '../../src/market/valuations/cover-costs.ts';
import { Coverage } from '../../src/market/valuations/coverage.ts';
import { KDemand } from '../../src/market/valuations/k-demand.ts';
import { SetCover } from '../../src/market/valuations/set-cover.ts';
import { Dice, members, range, sum } from '../welfare/random-markets';
import { near } from '../welfare/support';

const COUNT = 13;
/** With gaps, so that an item differs from its position. */
const ITEMS = range(COUNT).map(position => 2 * position + 1);
const MASKS = range(2 ** COUNT);
const bundleOf = mask => members(mask, COUNT).map(position => ITEMS[position]);
const maskOf = bundle => sum(bundle.map(item => 2 ** ITEMS.indexOf(item)));

/** Every item is in some row. */
function drawRows(dice) {
  const masks = range(COUNT + 5).map(at => (1 << (at % COUNT)) | (dice.mask(COUNT) & dice.mask(COUNT)));
  return { masks, rows: masks.map(bundleOf), amounts: masks.map(() => dice.value()) };
}

function coverTable({ masks, amounts }) {
  const table = [0];
  for (const mask of MASKS.slice(1))
    table[mask] = masks.reduce(
      (least, row, at) => (row & mask ? Math.min(least, amounts[at] + table[mask & ~row]) : least),
      Infinity,
    );
  return table;
}

/** Each gives the value of every bundle by its definition, the search, and the scale of interesting prices. */
const SEARCHES = {
  budget(dice) {
    const [weights, budget] = [ITEMS.map(() => dice.value()), 4 * dice.value()];
    const valuation = new BudgetAdditive(new KDemand(ITEMS, weights), budget);
    const table = subsetSums(weights).map(total => Math.min(budget, total));
    return { table, search: prices => valuation.bestBundle(prices), scale: 0.5 };
  },
  coverage(dice) {
    const { masks, rows, amounts } = drawRows(dice);
    const valuation = new Coverage(ITEMS, rows, amounts);
    const table = MASKS.map(mask => masks.reduce((total, row, at) => (row & mask ? total + amounts[at] : total), 0));
    return { table, search: prices => valuation.bestBundle(prices), scale: 2 };
  },
  set_cover(dice) {
    const drawn = drawRows(dice);
    const valuation = new SetCover(ITEMS, drawn.rows, drawn.amounts);
    return { table: coverTable(drawn), search: prices => valuation.searchBundle(prices), scale: 0.25 };
  },
};

describe('the searches for demand against brute force', () => {
  for (const [kind, draw] of Object.entries(SEARCHES)) {
    it(`finds a best bundle for ${kind}`, () => {
      for (const seed of range(20)) {
        const dice = new Dice(seed, kind);
        const { table, search, scale } = draw(dice);
        for (let round = 0; round < 8; round++) {
          const prices = new Float64Array(2 * COUNT).map(() => (dice.below(8) === 0 ? Infinity : scale * dice.value()));
          const costs = subsetSums(ITEMS.map(item => prices[item]));
          const best = costs.reduce((most, cost, mask) => Math.max(most, table[mask] - cost), 0);
          const bundle = search(prices);
          near(table[maskOf(bundle)] - totalOver(bundle, prices), best, 1e-12, `seed ${seed}, round ${round}`);
        }
      }
    });
  }

  it('finds every cheapest cover, for sets that span two words and share slots', () => {
    for (const seed of range(4)) {
      const drawn = drawRows(new Dice(seed));
      const table = coverTable(drawn);
      // Items that no row holds come first, and push the last seven into the second word.
      const covers = new CoverCosts([...range(26).map(at => at - 26), ...ITEMS], drawn.rows, drawn.amounts);
      for (const mask of MASKS.slice(1).reverse()) {
        const cost = covers.totals[covers.slotOf(Int32Array.of(mask << 26, mask >> 6))];
        assert.ok(Math.abs(cost - table[mask]) < 1e-12, `seed ${seed}, mask ${mask}`);
      }
    }
  });
});
