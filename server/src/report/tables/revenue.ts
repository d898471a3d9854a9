import type { EntryFee, LinearFee, Mechanism, MechanismName, RevenueResult } from '../../revenue/results';
import { formatNumber } from '../figures';
import { type Cell, EMPTY_CELL, figureCell, nameCell, namesCell, numberCell, numeric, type Table, textCell } from './table';

export const MECHANISM_RULES: Record<MechanismName, string> = {
  'median-aspe': 'core prices, median entry fees',
  'tuned-aspe': 'searched prices and entry fees',
  rspm: 'personal prices, one item each',
  'item-prices': 'item prices, no fee',
  bundle: 'all items as one lot',
};

export function mechanismsTable({ mechanisms, optimum }: RevenueResult, digits: number): Table {
  return {
    id: 'mechanisms',
    title: 'Mechanisms',
    columns: [{ title: 'Mechanism' }, ...numeric('Revenue', 'Welfare'), { title: 'Rule' }],
    rows: mechanisms.map(({ name, revenue, welfare }) =>
      [textCell(name), figureCell(revenue, digits, optimum), figureCell(welfare, digits), textCell(MECHANISM_RULES[name])]),
  };
}

/** Prices and fees are rounded down: one that sits on a buyer's value would lose the sale if it were rounded up. */
function chargeCell(charge: number, digits: number): Cell {
  return { ...numberCell(charge, digits), text: formatNumber(charge, digits, 'down') };
}

function feesTable(fees: EntryFee[], digits: number): Table {
  return {
    id: 'entry-fees',
    title: 'Entry fees',
    columns: [{ title: 'Buyer' }, { title: 'What is left' }, ...numeric('Fee')],
    rows: fees.map(({ buyer, available, fee, prohibitive }) => [
      nameCell('buyer', buyer),
      namesCell('item', available),
      prohibitive ? { ...numberCell(fee, digits), text: 'turned away' } : chargeCell(fee, digits),
    ]),
  };
}

/** A row for each pair of a buyer and an item that has a number. */
function pairsTable(
  id: string, title: string, heading: string, { items, buyers }: RevenueResult,
  cell: (buyer: string, item: string) => Cell | undefined,
): Table {
  const columns = [{ title: 'Buyer' }, { title: 'Item' }, ...numeric(heading)];
  const rows = buyers.flatMap(buyer => items.flatMap(item => {
    const number = cell(buyer, item);
    return number ? [[nameCell('buyer', buyer), nameCell('item', item), number]] : [];
  }));
  return { id, title, columns, rows };
}

/** An own entry only, since `constructor` is an ordinary name. */
function entry<Value>(record: Record<string, Value> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

function buyersTable(id: string, title: string, buyers: string[], columns: [string, (buyer: string) => Cell][]): Table {
  return {
    id,
    title,
    columns: [{ title: 'Buyer' }, ...numeric(...columns.map(([heading]) => heading))],
    rows: buyers.map(buyer => [nameCell('buyer', buyer), ...columns.map(([, cell]) => cell(buyer))]),
  };
}

/** Every number that a seller needs to run the mechanism. */
export function mechanismTables(result: RevenueResult, mechanism: Mechanism, digits: number): Table[] {
  const { prices, entryFees, feeRule, personalPrices, bundlePrices } = mechanism;
  const { items, buyers } = result;
  const charge = (amount: number | null | undefined): Cell | undefined =>
    typeof amount === 'number' ? chargeCell(amount, digits) : undefined;
  const perBuyer = (amounts: Record<string, number>) => (buyer: string): Cell => charge(entry(amounts, buyer)) ?? EMPTY_CELL;
  const linearTables = (fees: Record<string, LinearFee>): Table[] => [
    buyersTable('entry-fees', 'Entry fees', buyers, [
      ['Opening', buyer => charge(entry(fees, buyer)?.opening) ?? EMPTY_CELL],
      ['Base', buyer => charge(entry(fees, buyer)?.base) ?? EMPTY_CELL],
    ]),
    pairsTable('fees-per-item', 'Fee for each item left', 'Fee', result, (buyer, item) =>
      charge(entry(entry(fees, buyer)?.perItem, item) || undefined)),
  ];

  const tables: Table[] = [];
  if (prices) {
    const rows = items.map(item => [nameCell('item', item), chargeCell(prices[item], digits)]);
    tables.push({ id: 'prices', title: 'Item prices', columns: [{ title: 'Item' }, ...numeric('Price')], rows });
  }
  if (entryFees) tables.push(feesTable(entryFees, digits));
  if (feeRule?.kind === 'linear') tables.push(...linearTables(feeRule.buyers));
  if (feeRule?.kind === 'median') tables.push(buyersTable('thresholds', 'Thresholds', buyers, [['τ', perBuyer(feeRule.tau)]]));
  if (personalPrices) {
    tables.push(pairsTable('prices', 'Offers', 'Price', result, (buyer, item) => charge(entry(entry(personalPrices, buyer), item))));
  }
  if (bundlePrices) tables.push(buyersTable('prices', 'Price of the lot', buyers, [['Price', perBuyer(bundlePrices)]]));
  return tables.filter(table => table.rows.length > 0).map(table => ({ ...table, id: `${mechanism.name}-${table.id}` }));
}
