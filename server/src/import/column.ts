import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import { grouped } from '../../../grammar/src/limits';
import type { ColumnReader } from '../language/analyze';
import { type CsvRow, firstRows, forEachRow, type Sheet, sheetOf, usualWidth } from './csv';
import { decodeText, WESTERN } from './decode';
import { findStart, folded, isRemark, mayBeHeader, refuseLongRow, repeatsHeader, type Start } from './header';
import { cited, InputError } from './input-error';
import { isNumber, readNumbers } from './numbers';
import { refuseSplitThousands } from './split-numbers';
import { mayBeSummary, type Summary, withoutSummaries } from './summary-rows';

export const DATA_LIMITS = { rows: 3_000_000, bytes: 128 * 1024 * 1024 };
const COLUMNS_KEPT = 32;

/** Lines such as 12,5 are one column with a decimal comma, or two columns. The header, or a line without a comma, tells. */
function withoutFalseColumns(sheet: Sheet, column: string | number): Sheet {
  if (sheet.delimiter !== ',' || (typeof column === 'number' && column > 1)) return sheet;
  const lines = firstRows({ text: sheet.text, delimiter: '\0' }).map(row => ({ ...row, text: row.cells[0] }));
  const start = lines.findIndex(line => isNumber(line.text));
  const heading = lines[start - 1]?.text;
  const numbers = lines.slice(start);
  if (start < 0 || heading?.includes(',') || !numbers.every(line => isNumber(line.text))) return sheet;
  const isClear =
    typeof column === 'string' ||
    /^\S+$/.test(heading ?? '') ||
    /^"[^"]*,[^"]*"$/m.test(sheet.text.slice(0, 4096)) ||
    numbers.some(line => !line.text.includes(',') || /\p{Sc}/u.test(line.text));
  if (isClear) return { ...sheet, delimiter: '' };
  const reason =
    `${cited(numbers[0].text)} is ambiguous: it may be two columns, or one ` + `number with a comma. Add a header row`;
  throw new InputError(reason, numbers[0].line);
}

function columnByName(rows: CsvRow[], start: Start, name: string): Start & { place: number } {
  const width = usualWidth(rows);
  const candidates = [...(start.header === undefined ? [] : [start.header]), ...rows.slice(0, 30).keys()];
  for (const header of candidates) {
    const { cells, line } = rows[header];
    const placesOf = (same: (cell: string) => boolean): number[] =>
      [...cells.keys()].filter(place => same(cells[place]));
    const exact = placesOf(cell => cell === name);
    const places = exact.length > 0 ? exact : placesOf(cell => folded(cell) === folded(name));
    if (places.length === 0 || (cells.length === 1 && width > 1)) continue;
    if (places.length === 1) return { header, data: header + 1, place: places[0] };
    const ambiguity = `columns ${places[0] + 1} and ${places[1] + 1} are both headed ${cited(name)}: give the position instead`;
    throw new InputError(ambiguity, line);
  }
  if (start.header === undefined)
    throw new InputError(`there is no header row, so no column ${cited(name)}: give its position, counted from 1`);

  const { cells, line } = rows[start.header];
  throw new InputError(
    `no column is headed ${cited(name)}; the headers are ` +
      `${cells.slice(0, 12).map(cited).join(', ')}${cells.length > 12 ? ', …' : ''}`,
    line,
  );
}

/** The numbers of one column of a table, named by its header or by its position from 1. */
export function readColumn(text: string, column: string | number): Float64Array {
  const sheet = withoutFalseColumns(sheetOf(text), column);
  const rows = firstRows(sheet);
  if (rows.length === 0) throw new InputError('the file is empty');
  const found = findStart(rows);
  const { header, data, place } =
    typeof column === 'string' ? columnByName(rows, found, column) : { ...found, place: column - 1 };
  if (data >= rows.length) throw new InputError('there is no row of numbers');
  const heading = header === undefined ? undefined : rows[header];
  const width = heading?.cells.length ?? usualWidth(rows.slice(data));
  if (place >= width) throw new InputError(`there is no column ${place + 1}: the table has ${width}`, rows[data].line);
  if (!heading && mayBeHeader(rows.slice(data))) {
    const reason =
      'this row may be data, or headers that are numbers: name the column by its header, or add a header row';
    throw new InputError(reason, rows[data].line);
  }
  if (sheet.delimiter === ',') refuseSplitThousands(rows.slice(data), place, heading, width);
  const texts: string[] = [];
  const lines: number[] = [];
  const summaries: Summary[] = [];
  let remark: CsvRow | undefined;
  forEachRow(
    sheet,
    row => {
      if (repeatsHeader(row, heading)) return void (remark = undefined);
      if (isRemark(row, width)) return void (remark ??= row.cells[0].startsWith('# ') ? undefined : row);
      // Under the table it is a footnote, but amid the rows it may be one that lost its number.
      if (remark)
        throw new InputError(`${cited(remark.cells[0])} is not a row of the table: mend it, or delete it`, remark.line);
      refuseLongRow(row, width, sheet.delimiter);
      if (texts.length === DATA_LIMITS.rows)
        throw new InputError(`the limit is ${grouped(DATA_LIMITS.rows)} rows`, row.line);
      if (mayBeSummary(row)) summaries.push({ row, index: texts.length });
      texts.push(row.cells[place] ?? '');
      lines.push(row.line);
    },
    { from: rows[data].line },
  );
  const others = rows.slice(data).flatMap(row => row.cells);
  const numbers = readNumbers(texts, index => lines[index], { delimiter: sheet.delimiter, others });
  return withoutSummaries(numbers, summaries);
}

/** Digits are the same in every code page, so a column can be read where the names around it cannot. */
function decodeData(bytes: Uint8Array): string {
  try {
    return decodeText(bytes).text;
  } catch (error) {
    if (error instanceof InputError && error.choices) return decodeText(bytes, WESTERN).text;
    throw error;
  }
}

function load(file: string, column: string | number): Float64Array | InputError {
  try {
    return readColumn(decodeData(readFileSync(file)), column);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const SYSTEM_REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EACCES', 'permission is denied'],
]);

/** Shared by all readers, since the editor makes a new one for each check. */
const loaded = new LRUCache<string, { stamp: string; outcome: Float64Array | InputError }>({ max: COLUMNS_KEPT });

function cachedColumn(file: string, column: string | number): Float64Array | InputError {
  const status = statSync(file);
  if (!status.isFile()) return new InputError('it is not an ordinary file');
  if (status.size > DATA_LIMITS.bytes)
    return new InputError(`the limit for a data file is ${DATA_LIMITS.bytes / 2 ** 20} MB`);

  const key = JSON.stringify([file, column]);
  const stamp = [status.ino, status.size, status.mtimeMs, status.ctimeMs].join();
  const known = loaded.get(key);
  const entry = known?.stamp === stamp ? known : { stamp, outcome: load(file, column) };
  loaded.set(key, entry);
  return entry.outcome;
}

/** Where a path in a market points. Either slash will do, so that a market can move between systems. */
export function dataPath(baseDirectory: string, path: string): string {
  return resolve(baseDirectory, path.replaceAll('\\', '/'));
}

/** `allowed` is asked, with the absolute path, before the file is touched. */
export function columnReader(baseDirectory: string, allowed: (path: string) => boolean = () => true): ColumnReader {
  return (path, column) => {
    const refusal = (reason: string): { error: string } => ({
      error: `cannot read "${path.slice(0, 200)}": ${reason}`,
    });
    const file = dataPath(baseDirectory, path);
    if (!allowed(file)) return refusal('in Restricted Mode, data files outside the workspace are not read');
    try {
      const outcome = cachedColumn(file, column);
      return outcome instanceof InputError ? refusal(outcome.message) : { values: outcome };
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      if (code === 'ENOENT' && process.platform !== 'win32' && /^[a-z]:[\\/]/i.test(path))
        return refusal("only Windows has drive letters, so give the path from the market file's folder");
      return refusal(SYSTEM_REASONS.get(code) ?? `the system refused (${code})`);
    }
  };
}
