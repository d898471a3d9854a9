import { grouped, LIMITS, quoteName, spanOf, type Call, type List, type Row } from '../../../../grammar/src';
import { unionOf } from '../../market/bundle';
import type { Bundle, Construct, Form, Span } from '../../market/expression';
import type { Fix } from '../problem';
import type { Context } from './context';
import { lowerEntries } from './entries';
import { lowerAmount } from './expect';
import { lowerBundle } from './keys';
import { addMissingRows, type LoweredRow, type TableRows } from './missing-rows';
import { spellMember } from './symbols';
import { allDefined } from './value';

function reportMissing(call: Call, table: TableRows, context: Context): void {
  const missing: number[] = [];
  for (let mask = 1; mask < table.rowOf.length; mask++) if (table.rowOf[mask] < 0) missing.push(mask);
  const spell = (item: number): string => {
    const name = context.everyName[item];
    const group = context.members.get(name)?.group;
    return group ? spellMember(group, name) : quoteName(name);
  };
  const spellings = table.items.map(spell);
  const spellRow = (mask: number): string => `{${spellings.filter((_, bit) => mask & (1 << bit)).join(', ')}}`;
  const some = missing.slice(0, 3).map(spellRow).join(', ') + (missing.length > 3 ? ', ...' : '');
  const count = missing.length === 1 ? 'a row' : `${grouped(missing.length)} rows`;
  const message = `this table lacks ${count}: ${some}. Every bundle of its items needs one; to list only some, use xor`;
  const fixes = (): Fix[] => addMissingRows(table, missing, spellRow, context);
  context.error('incomplete-table', call.name, message, { fixes });
}

function keyOf({ row: { key }, at }: LoweredRow): Span {
  return { ...at, start: key.start, end: key.end };
}

/** A table has exactly one row for each non-empty bundle of the items that it names. */
function checkTable(call: Call, list: List<Row>, rows: LoweredRow[], bundles: Bundle[], context: Context): boolean {
  const items = unionOf([...new Set(bundles)]);
  if (items.length > LIMITS.tableItems) {
    const message = `this table names ${grouped(items.length)} items: the limit is ${LIMITS.tableItems}`;
    context.error('limit', call.name, `${message}. To list only some bundles, use xor`);
    return false;
  }
  const bits = new Map(items.map((item, bit) => [item, 1 << bit]));
  const rowOf = new Int32Array(2 ** items.length).fill(-1);
  let sound = true;
  bundles.forEach((bundle, row) => {
    let mask = 0;
    for (const item of bundle) mask |= bits.get(item) ?? 0;
    if (rowOf[mask] < 0) rowOf[mask] = row;
    else {
      context.duplicate(keyOf(rows[row]), keyOf(rows[rowOf[mask]]), 'this bundle already has a row');
      sound = false;
    }
  });
  // A repeated row is most often a slip for the missing one, and that is one mistake.
  if (!sound || rowOf.lastIndexOf(-1) <= 0) return sound;
  reportMissing(call, { list, items, rowOf, rows }, context);
  return false;
}

function checkEmptyRow({ row, at, bundle, value }: LoweredRow, context: Context): boolean {
  if (bundle?.length !== 0 || value === 0 || value === undefined) return true;
  const fixes = (): Fix[] => [
    { title: 'Make the empty bundle worth 0', edits: [{ at: spanOf(row.value), text: '0' }] },
  ];
  // Where `for` left the bundle empty, the value is meant for when it does not.
  const details = row.key.entries.length === 0 ? { fixes } : undefined;
  context.error('not-normalized', at, 'the empty bundle must be worth 0', details);
  return false;
}

/** `table`, `xor`, `coverage` and `set_cover`. A row for the empty bundle says nothing, and is left out. */
export function lowerRows(call: Call, list: List<Row>, context: Context): Construct | undefined {
  const form = call.name.text as Form;
  const lowerRow = (row: Row): LoweredRow => ({
    row,
    at: context.place(row),
    bundle: lowerBundle(row.key, context),
    value: lowerAmount(row.value, "a bundle's value", context),
  });
  const rows = lowerEntries(list, lowerRow, context);
  if (!rows) return undefined;
  let sound = rows.filter(row => !checkEmptyRow(row, context)).length === 0;
  const written = rows.map(({ bundle }) => bundle);
  if (!allDefined(written) || context.muted || context.family?.resolving) return undefined;
  if (form === 'table') sound = checkTable(call, list, rows, written, context) && sound;
  if (!sound || rows.some(({ value }) => value === undefined)) return undefined;
  const kept = rows.filter(({ bundle }) => bundle?.length !== 0);
  return {
    kind: 'valuation',
    form,
    bundles: written.filter(bundle => bundle.length > 0),
    operands: kept.map(({ value }) => value!),
    rows: kept.map(({ at }) => at),
    at: context.place(call),
  };
}
