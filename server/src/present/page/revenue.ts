import type { MechanismResult, RevenueResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import { format } from '../figures';
import { benchmarkRule, mechanismWords } from '../mechanisms';
import { bestMechanism, menuKey, revenueOptimum, revenueTheorem } from '../sentences';
import { benchmarksTable, mechanismsTable, mechanismTables, menuTable } from '../tables/revenue';
import { type Finding, findingView } from './chart-view';
import type { Bar, Chart, Key } from './charts/chart';
import { INK } from './charts/ink';
import { commonText, remarksOn } from './findings';
import { type Content, html } from './html';
import { aside, glossaryView, type PageContext, type Section, tableView } from './parts';
import { benchmarkTerm, mechanismTerm, type Term, TERMS } from './terms';

/** Past this, a table of fees or offers would outweigh the rest of the page. */
const MOST_ROWS = 2000;
const MOST_UNFOLDED = 12;

const KEYS: Key[] = [
  { text: 'posted prices', sample: 'bar', ink: INK.money },
  { text: 'auctions, for comparison', sample: 'bar', ink: INK.measured },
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

function revenueFinding(result: RevenueResult, digits: number): Finding {
  const { optimum, mechanisms, benchmarks } = result;
  const all = [...mechanisms, ...benchmarks];
  const bars = all.map(({ revenue }, at): Bar => ({
    quantity: revenue,
    text: format.withShare(revenue, optimum, digits),
    ink: at < mechanisms.length ? INK.money : INK.measured,
  }));
  const common = commonText(bars);
  if (common !== undefined) return { sentences: [`Every mechanism here earns ${common}.`] };
  const chart: Chart = {
    kind: 'bars',
    id: 'revenue',
    title: 'Revenue',
    rows: [...all.map(({ name }) => ({ label: name })), { label: 'Rev' }],
    panels: [{ bars: [...bars, { quantity: optimum, text: format.figure(optimum, digits), ink: INK.benchmark }] }],
    track: optimum,
    keys: benchmarks.length > 0 ? KEYS : [],
    remarks: [
      'Shares are of Rev, the revenue of the optimal mechanism.',
      ...remarksOn(result, [optimum, ...all.map(({ revenue }) => revenue)]),
    ],
  };
  return { chart, sentences: [] };
}

/** What a name means, and what it comes to in this market. */
const withRule = ([name, meaning]: Term, rule: string): Term => [name, `${meaning} Here: ${rule}.`];

export function revenueSection(result: RevenueResult, view: PageContext): Section {
  const { mechanisms, benchmarks, theorem } = result;
  const { digits } = view;
  const best = bestMechanism(result);
  // An auction then comes down to something simpler.
  const isPlain = result.items.length === 1 || result.buyers.length === 1;
  return {
    id: 'revenue',
    title: 'Revenue',
    body: [
      aside(
        `Rev is ${revenueOptimum(result, digits)}.`,
        theorem && ` By the theorem, ${revenueTheorem(theorem.factor, digits)}.`,
      ),
      findingView(revenueFinding(result, digits), view),
      glossaryView([
        ...mechanisms.map(each => withRule(mechanismTerm(each), mechanismWords(result, each).rule)),
        ...benchmarks.map(({ name }) =>
          isPlain ? withRule(benchmarkTerm(name), benchmarkRule(result, name)) : benchmarkTerm(name),
        ),
        TERMS.rev,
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
