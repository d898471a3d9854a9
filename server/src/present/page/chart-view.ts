import { escapeTerminal } from '../escape';
import type { Chart } from './charts/chart';
import { NARROW_WIDTH } from './charts/plot';
import type { Setting } from './charts/points';
import { drawChart, widthsOf } from './charts/svg';
import { svgFile } from './charts/svg-file';
import { type Content, type Html, html } from './html';
import { buttonBar, fileStem, type PageContext, unbroken } from './parts';
import { toPgfplots } from './pgfplots';

const FORMATS = [
  { label: 'SVG', extension: 'svg' },
  { label: 'pgfplots', extension: 'tex' },
];

/** A chart if there is a difference to draw, and sentences for what needs no chart. */
export interface Finding {
  chart?: Chart;
  sentences: string[];
}

export interface ChartOptions {
  /** The point of a sweep to mark as the file's. A saved chart leaves it out. */
  current?: Setting['current'];
  /** A chart that is still growing is redrawn often, and is not worth saving yet. */
  isGrowing?: boolean;
}

function saveBar(chart: Chart, drawing: Html, view: PageContext): Html {
  const { id, title, remarks } = chart;
  const [width] = widthsOf(chart);
  const texts = {
    svg: svgFile({ title, width, groups: [{ drawings: [drawing] }], remarks }),
    tex: toPgfplots([chart]),
  };
  const name = `${view.stem}-${fileStem(id)}-chart`;
  let fileName = name;
  // Names that differ only in case or punctuation must not overwrite each other.
  const isTaken = (): boolean =>
    [...view.files.keys()].some(file => file.toLowerCase() === `${fileName.toLowerCase()}.svg`);
  for (let copy = 2; isTaken(); copy++) fileName = `${name}-${copy}`;
  for (const [extension, text] of Object.entries(texts)) view.files.set(`${fileName}.${extension}`, text);
  return buttonBar(escapeTerminal(title), { save: 'Save chart' }, FORMATS, { fileName, texts });
}

/** A chart at each of its widths, of which the style sheet shows one, with the buttons that save it. */
export function chartView(chart: Chart, view: PageContext, { current, isGrowing }: ChartOptions = {}): Html {
  const widths = widthsOf(chart);
  const drawings = widths.map(width => drawChart(chart, { width, current, medium: view.linked ? 'editor' : 'page' }));
  // Only a sweep's charts hold controls, which a file has no use for.
  const forFile = (): Html =>
    'spots' in chart ? drawChart(chart, { width: widths[0], medium: 'paper' }) : drawings[0];
  const sizeOf = (width: number): string =>
    widths.length === 1 ? 'compact' : width === NARROW_WIDTH ? 'narrow' : 'wide';
  return html`<figure data-chart="${chart.id}">
    ${widths.map((width, at) => html`<div class="${sizeOf(width)}" data-chart="${width}">${drawings[at]}</div>`)}
    ${!isGrowing && saveBar(chart, forFile(), view)}
  </figure>`;
}

export function findingView({ chart, sentences }: Finding, view: PageContext): Content {
  return [sentences.length > 0 && html`<p>${unbroken(sentences.join(' '))}</p>`, chart && chartView(chart, view)];
}
