import type { List, Row } from '../../../../grammar/src';
import { bitCount } from '../../market/bundle';
import { rangeOf } from '../check/numbers/range';
import { numberText } from '../check/wording';
import { childrenOf, hasVariable, type Bundle, type Expression, type Span } from '../../market/expression';
import type { Fix } from '../problem';
import type { Context } from './context';
import { appendEntries } from './edits';
import { scopeOf } from './symbols';

export interface LoweredRow {
  row: Row;
  at: Span;
  bundle: Bundle | undefined;
  value: Expression | undefined;
}

export interface TableRows {
  list: List<Row>;
  items: Bundle;
  /** By bit mask over `items`: the index of its row, or -1. */
  rowOf: Int32Array;
  rows: LoweredRow[];
}

/** Below this many rows it is quicker to try each row than each way of splitting a bundle. */
const FEW_ROWS = 300;

/**
 * Gives each bundle without a value its cheapest cover by those with one. That is the largest monotone subadditive
 * valuation beneath them, so if any numbers can complete the table without a fault, these do.
 */
function cheapestCovers(given: Float64Array): Float64Array {
  const cover = given.slice();
  for (let bit = 1; bit < cover.length; bit *= 2)
    for (let mask = 0; mask < cover.length; mask++) cover[mask] = Math.min(cover[mask], cover[mask | bit]);

  const rows = [...given.keys()].filter(mask => mask > 0 && given[mask] < Infinity);
  cover[0] = 0;
  for (let mask = 1; mask < cover.length; mask++) {
    if (given[mask] < Infinity) continue;
    let best = cover[mask];
    if (rows.length < FEW_ROWS) {
      for (const row of rows) if (row & mask) best = Math.min(best, given[row] + cover[mask & ~row]);
    } else {
      for (let part = (mask - 1) & mask; part > mask - part; part = (part - 1) & mask)
        best = Math.min(best, cover[part] + cover[mask - part]);
    }
    cover[mask] = best;
  }
  return cover;
}

/** True when writing the value again gives the same number again. */
function drawsNothing(value: Expression | undefined): boolean {
  if (typeof value !== 'object') return value !== undefined;
  return value.kind === 'variable' || (value.kind === 'operation' && childrenOf(value).every(drawsNothing));
}

/** A random row counts at its least, since a new row must be sound for every draw. */
function valueTexts({ items, rowOf, rows }: TableRows, context: Context): (mask: number) => string {
  const values = rows.map(({ value }) => value);
  const singles = items.map((_, bit) => rowOf[1 << bit]);
  const onlySingles = singles.length === rows.length && !singles.includes(-1) && !rows.some(({ at }) => at.indexes);
  if (onlySingles && values.every(drawsNothing) && values.some(value => typeof value === 'object')) {
    const sources = singles
      .map(row => context.source(rows[row].row.value))
      .map(source => (/\bwhere\b/.test(source) ? `(${source})` : source));
    return mask => sources.filter((_, bit) => mask & (1 << bit)).join(' + ');
  }
  const scope = scopeOf(context.bindings);
  const least = values.map(value => {
    if (value !== undefined) scope.admit(value);
    return Math.max(0, (value !== undefined && rangeOf(scope, value).low) || 0);
  });
  const cover = cheapestCovers(Float64Array.from(rowOf, row => least[row] ?? Infinity));
  return mask => numberText(cover[mask]);
}

type RowSpeller = (mask: number) => string;

export function addMissingRows(table: TableRows, missing: number[], spellRow: RowSpeller, context: Context): Fix[] {
  // Such a row cannot be quoted in a new one, and no constant moves with its variable.
  if (table.rows.some(({ at, value }) => at.indexes && typeof value === 'object' && hasVariable(value))) return [];
  const valueOf = valueTexts(table, context);
  const rows = missing.toSorted((a, b) => bitCount(a) - bitCount(b)).map(mask => `${spellRow(mask)}: ${valueOf(mask)}`);
  const title = missing.length === 1 ? 'Add the missing row' : `Add the ${missing.length} missing rows`;
  return [{ title, edits: [appendEntries(table.list, rows, context.text)] }];
}
