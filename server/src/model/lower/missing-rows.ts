import type { List, Row } from '../../../../grammar/src';
import type { Bundle, Expression } from '../expression';
import type { Fix } from '../problem';
import { appendEntries } from './edits';
import { shown } from './expect';

export interface TableRows {
  list: List<Row>;
  items: Bundle;
  /** By bit mask over `items`: the index of its row, or -1. */
  rowOf: Int32Array;
  values: (Expression | undefined)[];
}

/** Splitting a bundle in every way costs 3^items steps. */
const MOST_ITEMS_TO_SPLIT = 12;

/** For each bundle, the least value of a given row that holds it. */
function leastAbove(given: Float64Array, size: number): Float64Array {
  const least = given.slice();
  for (let bit = 0; bit < size; bit++) {
    for (let mask = 0; mask < least.length; mask++) least[mask] = Math.min(least[mask], least[mask | (1 << bit)]);
  }
  return least;
}

/**
 * Each bundle gets its cheapest cover by the rows given. That is the largest monotone subadditive valuation
 * beneath them, so if any values can complete the table without a fault, these do.
 */
function cheapestCovers({ items, rowOf, values }: TableRows): Float64Array {
  const given = Float64Array.from(rowOf, row => (typeof values[row] === 'number' ? values[row] : Infinity));
  const cover = leastAbove(given, items.length);
  const rows = [...given.keys()].filter(mask => mask > 0 && given[mask] < Infinity);
  const byRows = items.length > MOST_ITEMS_TO_SPLIT && rows.length < 300;
  cover[0] = 0;
  for (let mask = 1; mask < cover.length; mask++) {
    if (given[mask] < Infinity) continue;
    let best = cover[mask];
    if (byRows) {
      for (const row of rows) if (row & mask) best = Math.min(best, given[row] + cover[mask & ~row]);
    } else {
      for (let part = (mask - 1) & mask; part > mask - part; part = (part - 1) & mask) {
        best = Math.min(best, cover[part] + cover[mask - part]);
      }
    }
    cover[mask] = best;
  }
  return cover;
}

export function addMissingRows(table: TableRows, missing: number[], spellRow: (mask: number) => string, text: string): Fix {
  const cover = cheapestCovers(table);
  const random = [...table.rowOf.keys()].filter(mask => typeof table.values[table.rowOf[mask]] === 'object');
  const sourceOf = (mask: number): string => {
    const { start, end } = table.list.entries[table.rowOf[mask]].value;
    return text.slice(start, end);
  };
  const valueOf = (mask: number): string => {
    if (Number.isFinite(cover[mask])) return shown(cover[mask]);
    // No constants cover it: repeat what the random rows inside it say, or the first one around it.
    const inside = random.filter(row => (row & ~mask) === 0).slice(0, 16);
    const around = random.find(row => (mask & ~row) === 0);
    if (around !== undefined) return sourceOf(around);
    const constantPart = cover[inside.reduce((rest, row) => rest & ~row, mask)];
    const terms = inside.map(row => (/\bwhere\b/.test(sourceOf(row)) ? `(${sourceOf(row)})` : sourceOf(row)));
    return [...terms, ...(constantPart > 0 && constantPart < Infinity ? [shown(constantPart)] : [])].join(' + ') || '0';
  };
  const size = (mask: number): number => mask.toString(2).replaceAll('0', '').length;
  const ordered = missing.map(mask => ({ mask, size: size(mask) })).sort((a, b) => a.size - b.size);
  const rows = ordered.map(({ mask }) => `${spellRow(mask)}: ${valueOf(mask)}`);
  const title = missing.length === 1 ? 'Add the missing row' : `Add the ${missing.length} missing rows`;
  return { title, edits: [appendEntries(table.list, rows, text)] };
}
