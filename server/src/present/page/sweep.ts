import type { SweepResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import type { ReportData, SweepData } from '../data';
import { sweepTable } from '../tables/sweep';
import { sweepFaults, sweepNotes, sweepWarnings } from '../text/sweep';
import { type ChartOptions, chartView } from './chart-view';
import { keyToEstimates, sweepCharts } from './charts/sweep';
import { type Content, html } from './html';
import { aside, listView, type PageContext, type Section, tableView } from './parts';

/** With more prices than this, the table has the shares alone. */
const MOST_PRICES = 20_000;

const sweepTitle = (over: string[]): string => `Sweep of ${over.join(' and ')}`;

/** The charts, the table, and what there is to say of single points. */
function sweepView(result: SweepResult, options: ChartOptions, view: PageContext, folded?: 'folded'): Content {
  const mostItems = MOST_PRICES / result.planned;
  const table = sweepTable(result, view.digits, { mostItems });
  const lacksPrices = result.points.some(({ welfare }) => welfare && welfare.items.length > mostItems);
  const remarks = (title: string, lines: string[]): Content =>
    lines.length > 0 && [html`<h3>${title}</h3>`, listView(lines)];
  return [
    sweepCharts(result, view.digits).map(
      ({ heading, charts }) =>
        html`<h3>${heading}</h3>
          <div class="${result.axes.length === 2 && 'maps'}">
            ${charts.map(chart => chartView(chart, view, options))}
          </div>`,
    ),
    keyToEstimates(result).map(key => aside(key)),
    tableView(table, view, folded),
    lacksPrices && aside('There are too many prices for this table. pricelens sweep --csv gives them all.'),
    remarks('Passed over', sweepFaults(result)),
    remarks('Notes', [...sweepNotes(result), ...sweepWarnings(result)]),
  ];
}

const hint = ({ linked }: PageContext): string =>
  `Point at a chart for its figures.${linked ? ' Click to write that point into the file.' : ''}`;

export function sweepSections({ sweeps = [], sweepHint, parameters }: ReportData, view: PageContext): Section[] {
  const sections = sweeps.map((result, at) => ({
    id: at === 0 ? 'sweep' : `sweep-${at + 1}`,
    title: sweepTitle(result.parameters),
    body: [
      aside(hint(view)),
      sweepView(result, { current: parameters }, view, 'folded'),
      at === sweeps.length - 1 && sweepHint && aside(sweepHint),
    ],
  }));
  return sections.length === 0 && sweepHint ? [{ id: 'sweep', title: 'Sweep', body: aside(sweepHint) }] : sections;
}

function progressText({ status, result }: SweepData): string {
  if (!result) return status;
  const all = counted(result.planned, 'point');
  return status === 'done' ? all : `${status}, ${result.points.length} of ${all}`;
}

/** What the editor's panel holds, at any stage of a sweep. */
export function sweepPanel(data: SweepData, title: string, view: PageContext): Content {
  const { over, status, result, message, current } = data;
  return html`<header class="sweep">
      <h1>${sweepTitle(over)}</h1>
      <p class="aside" role="status">${title} · ${progressText(data)}</p>
      ${status === 'failed' && html`<p class="missing">${message}</p>`} ${result && aside(hint(view))}
    </header>
    ${result && sweepView(result, { current, isGrowing: status === 'running' }, view)}`;
}
