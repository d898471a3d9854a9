import type { RevenueResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import { memoise } from '../../numerics/memo';
import { format } from '../figures';
import { mechanismWords } from '../mechanisms';
import { paragraphs } from '../names';
import { bestMechanism, estimateKey, holdsEstimate, menuKey, revenueOptimum } from '../sentences';
import { benchmarksTable, mechanismsTable, mechanismTables, menuTable, optionsWithin } from '../tables/revenue';
import type { Table } from '../tables/table';
import { type Markup, MOST_ROWS } from './markup';

function write(result: RevenueResult, digits: number, style: Markup): string {
  const best = bestMechanism(result);
  const fees = best.entryFees;
  const menu = result.optimalMenu ?? [];
  const shown = optionsWithin(menu, MOST_ROWS);
  const drawn = ({ title, columns, rows }: Table): string | false =>
    rows.length > 0 &&
    paragraphs(
      style.strong(title),
      style.table([columns.map(column => column.title.toLowerCase()), ...rows.map(row => row.map(cell => cell.text))]),
    );
  return paragraphs(
    `${style.strong(`Revenue: ${format.withShare(best.revenue, result.optimum, digits)}`)}. The expected payments under ` +
      `${best.name}, the best simple mechanism found.`,
    `${style.strong('Optimal revenue (Rev)')}: ${revenueOptimum(result, digits)}.`,
    ...mechanismTables(result, { ...best, entryFees: fees?.slice(0, MOST_ROWS) }, digits).map(drawn),
    fees && fees.length > MOST_ROWS && `These are the first of ${counted(fees.length, 'fee')}: see the report.`,
    style.text(mechanismWords(result, best).steps.join(' ')),
    drawn(menuTable(menu.slice(0, shown), digits)),
    menu.length > 0 && style.text(menuKey(menu, shown, "the report's exports")),
    drawn(mechanismsTable(result, digits)),
    drawn(benchmarksTable(result, digits)),
    holdsEstimate(result) && estimateKey(result.confidence),
    ...result.notes.map(style.text),
  );
}

/** A mechanism can have thousands of prices, and its lens is drawn after every edit. */
const written = memoise<RevenueResult, Map<Markup, string[]>>(() => new Map());

/** What the best mechanism earns, and how to run it. */
export function explainRevenue(result: RevenueResult, digits: number, style: Markup): string {
  const byDigits = written(result).get(style) ?? [];
  written(result).set(style, byDigits);
  return (byDigits[digits] ??= write(result, digits, style));
}
