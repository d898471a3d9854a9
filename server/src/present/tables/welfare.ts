import type { PricesResult, Pricing, Theorem, WelfareResult } from '../../api/records';
import { format } from '../figures';
import { isComputed, sortedPricings } from '../pricings';
import { totalUtility, utilitiesText } from '../reasons';
import * as table from './table';
import type { Cell, NamedColumn, Table } from './table';

/** A row for each pricing that has cells. */
function byRows(
  result: WelfareResult,
  pricings: Pricing[],
  { columns, ...head }: Omit<Table, 'rows'>,
  cellsOf: (pricing: Pricing) => Cell[] | null,
): Table {
  const rows = pricings.flatMap(pricing => {
    const cells = cellsOf(pricing);
    const name = isComputed(result, pricing) ? table.textCell(pricing.name) : table.nameCell('prices', pricing.name);
    return cells ? [[name, ...cells]] : [];
  });
  return { ...head, columns: [{ title: 'Pricing' }, ...columns], rows };
}

export function pricingsTable(result: WelfareResult, digits: number, pricings = sortedPricings(result).all): Table {
  const { optimum } = result;
  const head = { id: 'pricings', title: 'Pricings', columns: table.numeric('Guarantee', 'Welfare', 'Revenue') };
  return byRows(result, pricings, head, ({ guarantee, welfare, revenue }) => [
    table.guaranteeCell(guarantee, digits, optimum),
    table.figureCell(welfare, digits, optimum),
    table.figureCell(revenue, digits),
  ]);
}

export function otherOrdersTable(result: WelfareResult, digits: number, pricings = sortedPricings(result).all): Table {
  const { optimum } = result;
  const columns = table.numeric('Floor', 'Worst case', 'Worst order', 'Random order');
  return byRows(result, pricings, { id: 'other-orders', title: 'Welfare in other orders', columns }, pricing => [
    table.boundedCell(pricing.floor, digits, optimum),
    table.boundedCell(pricing.worstCase, digits, optimum),
    table.figureCell(pricing.worstOrder?.welfare, digits, optimum),
    table.figureCell(pricing.randomOrder, digits, optimum),
  ]);
}

export function ordersTable(result: WelfareResult, pricings = sortedPricings(result).all): Table {
  const columns = table.textual('First in the worst case', 'Worst fixed order found');
  return byRows(
    result,
    pricings,
    { id: 'worst-orders', title: 'Worst orders', columns },
    ({ firstInWorstCase: first, worstOrder }) =>
      worstOrder && [
        first === null ? table.EMPTY_CELL : table.nameCell('buyer', first),
        table.namesCell('buyer', worstOrder.order),
      ],
  );
}

export function witnessTable(result: WelfareResult, digits: number, pricings = sortedPricings(result).all): Table {
  const columns = [...table.textual('If this sells'), ...table.numeric('Revenue', 'Utility left'), { title: 'By buyer' }];
  return byRows(
    result,
    pricings,
    { id: 'floor-witnesses', title: 'What makes the floor', columns },
    ({ floorWitness: witness }) =>
      witness && [
        table.namesCell('item', witness.sold),
        table.numberCell(witness.revenue, digits),
        table.numberCell(totalUtility(witness), digits),
        { text: utilitiesText(witness, result.buyers, digits), datum: utilitiesText(witness, result.buyers, 12, Infinity) },
      ],
  );
}

function byPricing(result: WelfareResult, cell: (pricing: Pricing, name: string) => Cell): NamedColumn[] {
  const { all } = sortedPricings(result);
  return all.map(each => [each.name, name => cell(each, name), isComputed(result, each) ? undefined : 'prices']);
}

export function pricesTable(result: WelfareResult, digits: number): Table {
  const cell = ({ prices, pricesExact, priceErrors }: Pricing, item: string): Cell =>
    table.priceCell(prices[item], digits, pricesExact, priceErrors?.[item]);
  return table.tableByName('prices', 'Prices', 'item', result.items, byPricing(result, cell));
}

export function soldTable(result: WelfareResult, digits: number): Table {
  const cell = ({ sold }: Pricing, item: string): Cell => ({
    text: format.chance(sold[item], digits),
    datum: sold[item],
  });
  return table.tableByName('chance-sold', 'Chance of being sold', 'item', result.items, byPricing(result, cell));
}

export function utilitiesTable(result: WelfareResult, digits: number): Table {
  const cell = ({ utilities }: Pricing, buyer: string): Cell => table.figureCell(utilities[buyer], digits);
  return table.tableByName('utilities', 'Expected utility', 'buyer', result.buyers, byPricing(result, cell));
}

/** The log-log prices alone, where there is room to give each its margin. */
export function logLogTable({ items, prices, pricesExact, priceErrors }: PricesResult, digits: number): Table {
  const cell = (item: string): Cell => {
    const [value, error] = [prices[item], priceErrors?.[item]];
    if (pricesExact || error === undefined) return table.priceCell(value, digits, pricesExact);
    return { ...table.priceCell(value, digits, false, error), text: format.estimate(value, error, digits) };
  };
  return table.tableByName('log-log-prices', 'Log-log prices', 'item', items, [['Price', cell]]);
}

export function capacityCell(q: number, digits: number): Cell {
  return { ...table.numberCell(q, digits), text: format.capacity(q, digits) };
}

export function ladderTable({ ladder, q: chosen }: Theorem, digits: number): Table {
  const role = (q: number): string => (q === chosen ? 'chosen q' : q === chosen ** 2 ? 'its square' : '');
  return {
    id: 'ladder',
    title: 'The ladder',
    columns: [...table.numeric('q', 'f(q)'), { title: 'Rung' }],
    rows: ladder.map(({ q, f }) => [capacityCell(q, digits), table.figureCell(f, digits), table.textCell(role(q))]),
  };
}

/** A long sale is told for this many buyers: each row lists what was left, so all of it would grow as n·m. */
export const TOLD_STEPS = 500;

export function saleTable({ exampleSale }: WelfareResult, digits: number): Table {
  return {
    id: 'sale',
    title: 'One sale',
    columns: [...table.textual('Who came', 'What was left', 'What they bought'), ...table.numeric('Value', 'Paid')],
    rows: exampleSale.steps
      .slice(0, TOLD_STEPS)
      .map(step => [
        table.nameCell('buyer', step.buyer),
        table.namesCell('item', step.available),
        table.namesCell('item', step.bought),
        table.numberCell(step.value, digits),
        table.numberCell(step.payment, digits),
      ]),
  };
}
