import type { RevenueResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import { memoise } from '../../numerics/memo';
import { format } from '../figures';
import { mechanismWords } from '../mechanisms';
import { paragraphs } from '../names';
import { bestMechanism, estimateKey, holdsEstimate, menuKey, revenueOptimum } from '../sentences';
import { benchmarksTable, mechanismsTable, mechanismTables, menuTable, optionsWithin } from '../tables/revenue';
import type { Table } from '../tables/table';
import { caption, drawTable, type Markup, MOST_ROWS } from './markup';

/** Without the columns of words, for which a hover has no room. */
function numbersOf(table: Table): Table {
  const isKept = (_: unknown, at: number): boolean => at === 0 || table.columns[at].numeric === true;
  return { ...table, columns: table.columns.filter(isKept), rows: table.rows.map(row => row.filter(isKept)) };
}

function write(result: RevenueResult, digits: number, style: Markup): string {
  const best = bestMechanism(result);
  const fees = best.entryFees;
  const menu = result.optimalMenu ?? [];
  const shown = optionsWithin(menu, MOST_ROWS);
  const drawn = (table: Table): string | false =>
    table.rows.length > 0 && paragraphs(style.strong(table.title), drawTable(table, style));
  const { optimum, bestKnown } = result;
  // A sampled end is marked as a sampled guarantee is.
  const rev =
    optimum.bound === 'upper'
      ? format.between(bestKnown.revenue, optimum, digits, '≈ ')
      : optimum.bound
        ? format.atLeast(bestKnown.revenue, undefined, digits)
        : format.figure(optimum, digits);
  return paragraphs(
    style.table([
      ['Best simple mechanism', 'Revenue', 'Optimal (Rev)'],
      [best.name, format.withShare(best.revenue, optimum, digits), rev],
    ]),
    caption(style, 'revenue', `It earns this ${mechanismWords(result, best).means}.`),
    ...mechanismTables(result, { ...best, entryFees: fees?.slice(0, MOST_ROWS) }, digits).map(drawn),
    fees && fees.length > MOST_ROWS && `These are the first of ${counted(fees.length, 'fee')}: see the report.`,
    style.text(mechanismWords(result, best).steps.join(' ')),
    drawn(menuTable(menu.slice(0, shown), digits)),
    menu.length > 0 && style.text(menuKey(menu, shown, "the report's exports")),
    ...[mechanismsTable, benchmarksTable].map(table => drawn(numbersOf(table(result, digits)))),
    optimum.bound && `Rev is ${revenueOptimum(result, digits)}.`,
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
