import type { Earnings, EntryFee, LinearFee, MechanismResult, MenuOption, RevenueResult } from '../../api/records';
import { exactly, type Figure } from '../../numerics/figure';
import { getOrCompute } from '../../numerics/memo';
import { format } from '../figures';
import { benchmarkRule, mechanismWords } from '../mechanisms';
import * as table from './table';
import type { Cell, NamedColumn, Table } from './table';

/** The columns and rows that mechanisms and auctions share. */
function compared(
  heading: string,
  rows: (Earnings & { name: string; rule: string })[],
  optimum: Figure,
  digits: number,
): Pick<Table, 'columns' | 'rows'> {
  return {
    columns: [{ title: heading }, ...table.numeric('Revenue', 'Welfare'), { title: 'Rule' }],
    rows: rows.map(({ name, revenue, welfare, rule }) => [
      table.textCell(name),
      table.figureCell(revenue, digits, optimum),
      table.figureCell(welfare, digits),
      table.textCell(rule),
    ]),
  };
}

export function mechanismsTable(result: RevenueResult, digits: number): Table {
  const rows = result.mechanisms.map(each => ({ ...each, rule: mechanismWords(result, each).rule }));
  return { id: 'mechanisms', title: 'Mechanisms', ...compared('Mechanism', rows, result.optimum, digits) };
}

export function benchmarksTable(result: RevenueResult, digits: number): Table {
  const rows = result.benchmarks.map(each => ({ ...each, rule: benchmarkRule(result, each.name) }));
  return { id: 'benchmarks', title: 'Auctions, for comparison', ...compared('Auction', rows, result.optimum, digits) };
}

/** How many of the cheapest options fit whole in `rows` rows of the menu's table; one at least. */
export function optionsWithin(menu: MenuOption[], rows: number): number {
  let used = 0;
  return Math.max(1, menu.filter(({ lottery }) => (used += lottery.length) <= rows).length);
}

/** A row for each bundle that an option may give. People read its price once, and programs get it in every row. */
export function menuTable(menu: MenuOption[], digits: number): Table {
  const cell = (value: number, text: string): Cell => ({ text, datum: exactly(value) });
  return {
    id: 'optimal-menu',
    title: 'Optimal menu',
    columns: [{ title: 'Option' }, ...table.numeric('Price', 'Probability'), { title: 'Bundle' }],
    rows: menu.flatMap(({ price, lottery }, option) =>
      lottery.map(({ bundle, probability }, outcome) => [
        cell(option + 1, String(option + 1)),
        cell(price, outcome === 0 ? format.unrounded(price, 'decimals', digits) : ''),
        cell(probability, format.unrounded(probability, 'fractions', digits)),
        table.namesCell('item', bundle),
      ]),
    ),
  };
}

/** Prices and fees are rounded down: one that sits on a buyer's value would lose the sale if it were rounded up. */
function chargeCell(charge: number, digits: number): Cell {
  return { ...table.numberCell(charge, digits), text: format.number(charge, digits, 'down') };
}

function feesTable(fees: EntryFee[], digits: number): Table {
  // Many buyers find the same few sets.
  const sets = new Map<string, Cell>();
  const setCell = (left: string[]): Cell =>
    getOrCompute(sets, JSON.stringify(left), () => table.namesCell('item', left));
  return {
    id: 'entry-fees',
    title: 'Entry fees',
    columns: [{ title: 'Buyer' }, { title: 'What is left' }, ...table.numeric('Fee')],
    rows: fees.map(({ buyer, available, fee, prohibitive }) => [
      table.nameCell('buyer', buyer),
      setCell(available),
      prohibitive ? { ...table.numberCell(fee, digits), text: 'turned away' } : chargeCell(fee, digits),
    ]),
  };
}

type AmountOf = (buyer: string, item: string) => number | null | undefined;

/** An own entry only, since `constructor` is an ordinary name. */
function entry<Value>(record: Record<string, Value> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Every number that a seller needs to run the mechanism. */
export function mechanismTables({ items, buyers }: RevenueResult, mechanism: MechanismResult, digits: number): Table[] {
  const { prices, entryFees, feeRule, personalPrices, bundlePrices } = mechanism;
  const tables: Table[] = [];
  const column = (title: string, amountOf: (name: string) => number | undefined): NamedColumn => [
    title,
    name => (amountOf(name) === undefined ? table.EMPTY_CELL : chargeCell(amountOf(name) as number, digits)),
  ];
  const addByBuyer = (id: string, title: string, ...columns: NamedColumn[]): unknown =>
    tables.push(table.tableByName(id, title, 'buyer', buyers, columns));
  /** A row for each buyer and amount, with the items that the amount applies to. */
  const addAmounts = (id: string, title: string, heading: string, amountOf: AmountOf): void => {
    const rows = buyers.flatMap(buyer => {
      const byAmount = new Map<number | null | undefined, string[]>();
      for (const item of items) getOrCompute(byAmount, amountOf(buyer, item), () => []).push(item);
      return [...byAmount].flatMap(([amount, those]) =>
        typeof amount === 'number'
          ? [[table.nameCell('buyer', buyer), table.namesCell('item', those), chargeCell(amount, digits)]]
          : [],
      );
    });
    tables.push({ id, title, columns: [...table.textual('Buyer', 'Items'), ...table.numeric(heading)], rows });
  };

  if (prices)
    tables.push(table.tableByName('prices', 'Item prices', 'item', items, [column('Price', item => prices[item])]));
  if (entryFees) tables.push(feesTable(entryFees, digits));
  if (feeRule?.kind === 'linear') {
    const own = (buyer: string): LinearFee | undefined => entry(feeRule.buyers, buyer);
    const [opening, base] = [column('Opening', name => own(name)?.opening), column('Base', name => own(name)?.base)];
    addByBuyer('entry-fees', 'Entry fees', opening, base);
    const perItem: AmountOf = (buyer, item) => entry(own(buyer)?.perItem, item) || undefined;
    addAmounts('fees-per-item', 'Fee for each item left', 'Fee for each', perItem);
  }
  const byName = (title: string, amounts: Record<string, number>): NamedColumn =>
    column(title, name => entry(amounts, name));
  if (feeRule?.kind === 'median') addByBuyer('thresholds', 'Thresholds', byName('τ', feeRule.tau));
  if (personalPrices)
    addAmounts('prices', 'Offers', 'Price of each', (buyer, item) => entry(entry(personalPrices, buyer), item));
  if (bundlePrices) addByBuyer('prices', 'Price of the lot', byName('Price', bundlePrices));
  return tables.filter(each => each.rows.length > 0).map(each => ({ ...each, id: `${mechanism.name}-${each.id}` }));
}
