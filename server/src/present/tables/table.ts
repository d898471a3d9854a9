import { exactly, type Figure } from '../../numerics/figure';
import { format, guaranteedValue, inBrackets } from '../figures';
import { listNames } from '../names';

export type NameKind = 'item' | 'buyer' | 'prices';

/** A `Figure`, or an estimate whose interval is not known. */
export interface Quantity {
  value: number;
  exact: boolean;
  bound?: 'upper' | 'lower';
  low?: number;
  high?: number;
  samples?: number;
}

/** `text` is what people read and `datum` is what programs get. Neither is escaped. */
export interface Cell {
  text: string;
  datum: string | Quantity | null;
  /** The names from the market file that the text lists. */
  names?: { kind: NameKind; list: readonly string[] };
}

export interface Column {
  title: string;
  numeric?: boolean;
  /** Set when the title is a name from the market file. */
  kind?: NameKind;
}

export type NamedColumn = [title: string, cellOf: (name: string) => Cell, kind?: NameKind];

/** One table, from which the terminal, the page and every export are drawn. */
export interface Table {
  /** Lower-case words and hyphens; it names exported files. */
  id: string;
  title: string;
  columns: Column[];
  rows: Cell[][];
}

/** A cell lists this many names or ranges, then counts the rest. */
export const LISTED_NAMES = 8;

export const EMPTY_CELL: Cell = { text: '–', datum: null };

export const textual = (...titles: string[]): Column[] => titles.map(title => ({ title }));

export function numeric(...titles: string[]): Column[] {
  return titles.map(title => ({ title, numeric: true }));
}

export function textCell(text: string): Cell {
  return { text, datum: text };
}

export function nameCell(kind: NameKind, name: string): Cell {
  return { text: name, datum: name, names: { kind, list: [name] } };
}

export function namesCell(kind: NameKind, list: readonly string[]): Cell {
  return { text: listNames(list, LISTED_NAMES), datum: list.length > 0 ? listNames(list) : '', names: { kind, list } };
}

export function numberCell(value: number, digits: number): Cell {
  return figureCell(exactly(value), digits);
}

/** With `whole`, the text adds the figure's share of it. */
export function figureCell(figure: Figure | null | undefined, digits: number, whole?: Figure): Cell {
  if (!figure) return EMPTY_CELL;
  return { text: whole ? format.withShare(figure, whole, digits) : format.figure(figure, digits), datum: figure };
}

/** Only the low end of a sampled guarantee may be quoted, so that is all that its cell holds. */
export function guaranteeCell(guarantee: Figure | null | undefined, digits: number, optimum?: Figure): Cell {
  if (!guarantee) return EMPTY_CELL;
  const value = guaranteedValue(guarantee);
  return {
    text:
      format.guarantee(guarantee, digits) + inBrackets(optimum && format.guaranteedShare(guarantee, optimum, digits)),
    datum: guarantee.exact
      ? { value, exact: true, ...(guarantee.bound && { bound: guarantee.bound }) }
      : { value, exact: false, bound: 'lower', samples: guarantee.samples },
  };
}

/** The same for a floor or a worst case, which says so when it is only a bound on that. */
export function boundedCell(figure: Figure | null, digits: number, optimum?: Figure): Cell {
  const cell = guaranteeCell(figure, digits, optimum);
  return figure?.bound ? { ...cell, text: `at least ${cell.text}` } : cell;
}

/** `error` is the half-width of a sampled price's interval. */
export function priceCell(value: number, digits: number, exact = true, error?: number): Cell {
  const interval = exact || error === undefined ? {} : { low: Math.max(0, value - error), high: value + error };
  return { text: format.price(value, exact, digits), datum: { value, exact, ...interval } };
}

export function quantityOf(cell: Cell): Quantity | undefined {
  return typeof cell.datum === 'string' ? undefined : (cell.datum ?? undefined);
}

/** A row for each item or buyer, and a column of numbers for each of `columns`. */
export function tableByName(id: string, title: string, kind: NameKind, names: string[], columns: NamedColumn[]): Table {
  const heads = columns.map(([heading, , own]): Column => ({ title: heading, numeric: true, kind: own }));
  const rows = names.map(name => [nameCell(kind, name), ...columns.map(([, cellOf]) => cellOf(name))]);
  return { id, title, columns: [{ title: kind === 'item' ? 'Item' : 'Buyer' }, ...heads], rows };
}
