import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import { Failure } from '../../src/numerics/failure';
import { gatherReport } from '../../src/present/gather';
import { toCsv, toJson, toLatex } from '../../src/present/tables/export';
import { chainOf, chainTable } from '../../src/present/tables/guarantees';
import { mechanismTables } from '../../src/present/tables/revenue';
import { otherOrdersTable, pricesTable, pricingsTable, saleTable } from '../../src/present/tables/welfare';
import { marketOf } from '../support';
import { AWKWARD_NAMES, group, revenueResult, welfareResult } from './fixtures';

const awkward = welfareResult({ items: AWKWARD_NAMES, buyers: ['ann'], own: '@sum' });
const sampled = welfareResult({ items: ['a'], buyers: ['ann'], sampled: true });
const rowsOf = table => parse(toCsv(table), { columns: true });

describe('exported tables', () => {
  it('keep every digit in CSV, and hold no formula', () => {
    const rows = rowsOf(pricesTable(awkward, 3));
    assert.deepEqual(Object.keys(rows[0]), ['Item', 'log-log', "'@sum"]);
    assert.deepEqual(
      rows.map(row => row.Item),
      ["'=1+1", ...AWKWARD_NAMES.slice(1)],
    );
    assert.equal(Number(rows[1]['log-log']), 2 + Math.sin(1));
  });

  it('mark estimates in every format', () => {
    const table = pricingsTable(sampled, 3);
    const [row] = rowsOf(table);
    assert.deepEqual(
      ['', ' (status)', ' (low)', ' (high)'].map(part => row[`Welfare${part}`]),
      ['13', 'estimate', '12.35', '13.65'],
    );
    assert.deepEqual(JSON.parse(toJson(table)).rows[0][2], sampled.pricings[0].welfare);
    assert.ok(toLatex(table).includes('$\\approx$ 13.0 $\\pm$ 0.7 ($\\approx$ 97\\%)'));
    assert.equal(rowsOf(pricesTable(sampled, 3))[0]['log-log (status)'], 'estimate');
  });

  it('quote only the low end of a sampled floor', () => {
    const [row] = rowsOf(otherOrdersTable(sampled, 3));
    assert.deepEqual([row.Floor, row['Floor (status)']], ['5.7', 'lower confidence bound']);
  });

  it('claim no theorem for prices that are not the log-log ones', () => {
    const labels = pricing => rowsOf(chainTable(chainOf(awkward, pricing, 3))).map(row => row.Figure);
    assert.deepEqual(labels(awkward.pricings[0]).slice(0, 3), ['Theorem', 'Certificate', 'Floor']);
    assert.equal(labels(awkward.pricings[1])[0], 'Floor');
  });

  it('leave LaTeX no special character to obey', () => {
    const body = toLatex(pricesTable(awkward, 3)).split('\n').slice(4, -3);
    assert.equal(body.length, AWKWARD_NAMES.length);
    for (const line of body) assert.deepEqual(line.match(/(?<!\\)[&$_#%^~<>]/g), ['&', '&'], line);
  });

  it('give a mechanism in full', () => {
    const result = revenueResult({ items: ['a', 'b', 'c', 'constructor'], buyers: ['ann'] });
    const tablesOf = mechanism => mechanismTables(result, mechanism, 3).map(table => rowsOf(table).map(Object.values));
    assert.deepEqual(tablesOf({ name: 'rspm', personalPrices: { ann: { a: 3, b: null, c: 3, constructor: 0 } } }), [
      [
        ['ann', 'a, c', '3'],
        ['ann', 'constructor', '0'],
      ],
    ]);
    assert.deepEqual(tablesOf(result.mechanisms[1]).slice(1), [[['ann', '2', '1']], [['ann', 'a', '0.5']]]);
  });

  it('list every name that the page abridges', () => {
    const items = group('lot', 60).filter((_, index) => index % 2 === 0);
    const table = saleTable(welfareResult({ items, buyers: ['ann'] }), 3);
    assert.match(table.rows[0][1].text, /lot\[15\] and 22 more$/);
    assert.equal(rowsOf(table)[0]['What was left'], items.join(', '));
  });
});

describe('gathering a report', () => {
  const market = marketOf('items a buyer ann = additive { a: 1 } buyer bo = additive { a: uniform { 1, 2 } }');
  const failing =
    (...kinds) =>
    async (command, _, options, watcher) => {
      if (kinds.includes('partway')) watcher?.onPartial('first pricings');
      if (kinds.includes(command)) throw new Failure('too-large', 'It is too large.');
      return options.buyer ?? command;
    };

  it('turns a part that fails into a note', async () => {
    const { welfare, revenue, games, marketGame, notes } = await gatherReport(market, {}, failing('revenue'));
    assert.deepEqual(
      [welfare, revenue, games, marketGame, notes],
      ['welfare', undefined, ['ann'], 'marketGame', ['Revenue is missing. It is too large.']],
    );
  });

  it('keeps the pricings that were finished', async () => {
    const { welfare, notes } = await gatherReport(market, {}, failing('welfare', 'partway'));
    assert.deepEqual([welfare, notes], ['first pricings', ['Some pricings are missing. It is too large.']]);
  });

  it('fails when there is nothing to show', () =>
    assert.rejects(gatherReport(market, {}, failing('welfare', 'revenue')), { kind: 'too-large' }));
});
