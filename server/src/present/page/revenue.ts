import type { Earnings, MechanismResult, RevenueResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import { format } from '../figures';
import { benchmarkRule, mechanismWords } from '../mechanisms';
import { bestMechanism, menuKey, revenueOptimum, revenueTheorem } from '../sentences';
import { benchmarksTable, mechanismsTable, mechanismTables, menuTable } from '../tables/revenue';
import { type Bar, barChart } from './charts/bars';
import { INK } from './charts/plot';
import { type Content, html } from './html';
import { aside, glossaryView, type PageContext, pictureView, type Section, type Swatch, tableView } from './parts';

/** Past this, a table of fees or offers would outweigh the rest of the page. */
const MOST_ROWS = 2000;
const MOST_UNFOLDED = 12;

const LEGEND: [Swatch, string][] = [
  ['money', 'posted prices'],
  ['measured', 'auctions, for comparison'],
];

function mechanismView(result: RevenueResult, mechanism: MechanismResult, view: PageContext): Content {
  const tables = mechanismTables(result, mechanism, view.digits).map(table => {
    if (table.rows.length > Math.max(MOST_ROWS, result.items.length)) {
      const size = counted(table.rows.length, 'row');
      return aside(`${table.title}: ${size}, which `, html`<code>pricelens revenue --json</code>`, ' lists.');
    }
    return tableView(table, view, table.rows.length > MOST_UNFOLDED ? 'folded' : undefined);
  });
  return [
    html`<ol>
      ${mechanismWords(result, mechanism).steps.map(step => html`<li>${step}</li>`)}
    </ol>`,
    tables,
  ];
}

function menuView({ optimalMenu: menu }: RevenueResult, view: PageContext): Content {
  if (!menu?.length) return null;
  const table = menuTable(menu, view.digits);
  return [
    html`<h3>The optimal menu</h3>`,
    aside(menuKey(menu, menu.length, 'CSV or JSON')),
    tableView(table, view, table.rows.length > MOST_UNFOLDED ? 'folded' : undefined),
  ];
}

export function revenueSection(result: RevenueResult, view: PageContext): Section {
  const { optimum, mechanisms, benchmarks, theorem } = result;
  const { digits } = view;
  const best = bestMechanism(result);
  const bar = ({ name, revenue }: Earnings & { name: string }, ink: string): Bar => ({
    label: name,
    quantity: revenue,
    text: format.withShare(revenue, optimum, digits),
    ink,
  });
  const bars: Bar[] = [
    ...mechanisms.map(each => bar(each, INK.money)),
    ...benchmarks.map(each => bar(each, INK.measured)),
    { label: 'Rev', quantity: optimum, text: format.figure(optimum, digits), ink: INK.benchmark },
  ];
  return {
    id: 'revenue',
    title: 'Revenue',
    body: [
      aside(
        `Rev is ${revenueOptimum(result, digits)}.`,
        theorem && ` By the theorem, ${revenueTheorem(theorem.factor, digits)}.`,
      ),
      pictureView(
        barChart('The revenue of each mechanism, against the best possible', bars, optimum),
        benchmarks.length > 0 ? LEGEND : [],
      ),
      glossaryView([
        ...mechanisms.map((each): [string, string] => [each.name, mechanismWords(result, each).rule]),
        ...benchmarks.map(({ name }): [string, string] => [name, benchmarkRule(result, name)]),
      ]),
      tableView(mechanismsTable(result, digits), view, 'folded'),
      tableView(benchmarksTable(result, digits), view, 'folded'),
      html`<h3>How to run ${best.name}</h3>`,
      aside('Prices and fees are shown rounded down. The figures are for the unrounded ones, which CSV and JSON hold.'),
      mechanismView(result, best, view),
      mechanisms
        .filter(mechanism => mechanism !== best)
        .map(
          mechanism =>
            html`<details data-fold="${mechanism.name}">
              <summary>How to run ${mechanism.name}</summary>
              ${mechanismView(result, mechanism, view)}
            </details>`,
        ),
      menuView(result, view),
    ],
  };
}
