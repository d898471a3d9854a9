import type { SweepResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import type { ReportData, SweepData } from '../data';
import { sweepTable } from '../tables/sweep';
import { sweepFaults, sweepNotes, sweepWarnings } from '../text/sweep';
import { MAP_WIDTH } from './charts/heat-map';
import { WIDTH } from './charts/plot';
import type { Setting } from './charts/points';
import { type ChartGroup, sweepCharts, keyToEstimates } from './charts/sweep';
import { type Content, html } from './html';
import { aside, listView, type PageContext, type Section, tableView } from './parts';

/** Curves are also drawn this wide for a narrow panel, where the full chart would shrink until it could not be read. */
const NARROW_WIDTH = 320;

/** With more prices than this, the table has the shares alone. */
const MOST_PRICES = 20_000;

const sweepTitle = (over: string[]): string => `Sweep of ${over.join(' and ')}`;

function groupView(
  { id, heading, charts }: ChartGroup,
  { parameters }: SweepResult,
  setting: Omit<Setting, 'width'>,
): Content {
  const drawn = (chart: ChartGroup['charts'][number], at: number, width: number): Content => {
    const narrow = width === NARROW_WIDTH && html` class="narrow"`;
    return html`<div data-chart="${[...parameters, id, at, width].join(' ')}" ${narrow}>
      ${chart({ ...setting, width })}
    </div>`;
  };
  const widths = parameters.length === 2 ? [MAP_WIDTH] : setting.medium === 'editor' ? [NARROW_WIDTH, WIDTH] : [WIDTH];
  return html`<h3>${heading}</h3>
    <div class="fitted ${parameters.length === 2 && 'maps'}">
      ${charts.map((chart, at) => widths.map(width => drawn(chart, at, width)))}
    </div>`;
}

/** The charts, the table, and what there is to say of single points. */
function sweepView(result: SweepResult, current: Setting['current'], view: PageContext, folded?: 'folded'): Content {
  const setting = { medium: view.linked ? 'editor' : 'page', current } as const;
  const mostItems = MOST_PRICES / result.planned;
  const table = sweepTable(result, view.digits, { mostItems });
  const lacksPrices = result.points.some(({ welfare }) => welfare && welfare.items.length > mostItems);
  const remarks = (title: string, lines: string[]): Content =>
    lines.length > 0 && [html`<h3>${title}</h3>`, listView(lines)];
  return [
    sweepCharts(result, view.digits).map(group => groupView(group, result, setting)),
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
      sweepView(result, parameters, view, 'folded'),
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
    ${result && sweepView(result, current, view)}`;
}
