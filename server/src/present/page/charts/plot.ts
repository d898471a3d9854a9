import { escapeTerminal } from '../../escape';
import { format } from '../../figures';
import { shorten } from '../../names';
import type { NameKind, Quantity } from '../../tables/table';
import { type Content, Html, html } from '../html';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** In the units of the view box; the style sheet scales a chart to its column. */
export const WIDTH = 640;
const FONT_SIZE = 13;

/** Each is a custom property of the style sheet, so that charts follow the theme. */
export const INK = {
  text: 'var(--text)',
  faint: 'var(--faint)',
  track: 'var(--track)',
  paper: 'var(--paper)',
  guarantee: 'var(--guarantee)',
  measured: 'var(--measured)',
  benchmark: 'var(--benchmark)',
  money: 'var(--money)',
  violet: 'var(--violet)',
  rose: 'var(--rose)',
  olive: 'var(--olive)',
  brown: 'var(--brown)',
  fault: 'var(--fault)',
} as const;

/** The names from the market file that an axis shows, one for each of its ticks. */
export interface AxisNames {
  axis: 'x' | 'y';
  kind: NameKind;
  names: readonly string[];
}

/** Where a value lies along an axis, in the units of the view box. */
export type Placer = (axis: 'x' | 'y', value: number) => number;

export type Drawing = Plot.PlotOptions & {
  links?: AxisNames[];
  /** Markup to lay over the marks, for what Plot has no mark for. It may hold controls. */
  overlay?(place: Placer): Content;
};

function link(svg: Element, { axis, kind, names }: AxisNames): void {
  svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`).forEach((label, tick) => {
    label.setAttribute('data-action', 'reveal');
    label.setAttribute('data-kind', kind);
    // The serialiser leaves these in an attribute as they are, and a browser would read `&lt` as an entity.
    label.setAttribute('data-name', JSON.stringify(names[tick]).replaceAll('&', '\\u0026').replaceAll('<', '\\u003c'));
  });
}

export function draw(description: string, { links = [], overlay, ...options }: Drawing): Html {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const svg = Plot.plot({ document, width: WIDTH, className: 'chart', figure: false, ...options });
  // The page's content security policy admits one style sheet, and no style attribute.
  for (const style of svg.querySelectorAll('style')) style.remove();
  for (const styled of [svg, ...svg.querySelectorAll('[style]')]) styled.removeAttribute('style');
  for (const title of svg.querySelectorAll('title')) title.textContent = escapeTerminal(title.textContent);
  for (const names of links) link(svg, names);
  svg.setAttribute('font-size', String(FONT_SIZE));
  svg.setAttribute('role', overlay ? 'group' : 'img');
  svg.setAttribute('aria-label', description);
  if (!overlay) return new Html(svg.outerHTML);
  const scales = { x: svg.scale('x'), y: svg.scale('y') };
  const over = overlay((axis, value) => Math.round(100 * scales[axis]?.apply(value)) / 100);
  return html`${new Html(svg.outerHTML.slice(0, -'</svg>'.length))}${over}</svg>`;
}

/** An axis with a labelled band for each row. */
export function rowAxis(labels: string[], padding: number): Plot.ScaleOptions {
  const tickFormat = (row: number): string => labels[row];
  return { type: 'band', domain: [...labels.keys()], label: null, tickSize: 0, padding, tickFormat };
}

/** A name as it fits beside an axis. */
export function axisLabel(name: string, most = 20): string {
  return shorten(escapeTerminal(name), most);
}

/** Room for the longest of these texts. There is no font to measure, so the guess is generous. */
export function roomFor(texts: readonly string[]): number {
  const ems = (text: string): number =>
    [...text].reduce((sum, glyph) => sum + (/[%@MWmw\u2e80-\uffff]/.test(glyph) ? 1 : 0.62), 0);
  return Math.ceil(FONT_SIZE * texts.reduce((most, text) => Math.max(most, ems(text)), 0)) + 14;
}

/** For a label that stands beside a whisker, which shows the margin in less room. */
export function withoutMargin(text: string): string {
  return text.replace(/ ± .*/, '');
}

export function tickText(value: number): string {
  return format.number(value, 6).replace(/\.?0*(?=e|$)(?<=\..*)/, '');
}

export function highOf({ value, high }: Quantity): number {
  return high !== undefined && Number.isFinite(high) ? high : value;
}

/** From 0 to the largest of the quantities and their intervals; to 1 when they are all 0. */
export function extentOf(quantities: readonly Quantity[]): [number, number] {
  const top = quantities.reduce((most, quantity) => Math.max(most, highOf(quantity)), 0);
  return [0, top > 0 ? top : 1];
}

const CAPPED = { className: 'error-bars', stroke: INK.text, strokeWidth: 1.25, marker: 'tick' };
const HAIRLINE = { className: 'error-bars', stroke: INK.text, strokeWidth: 0.75, strokeOpacity: 0.55 };
/** Sets a whisker off from a bar of any colour. */
const OUTLINE = { stroke: INK.paper, strokeWidth: 3.5, strokeOpacity: 0.7 };

/** A whisker for each datum that is an estimate. `along` is the direction of the value axis. */
export function errorBars<Datum extends { quantity: Quantity }>(
  data: readonly Datum[],
  along: 'x' | 'y',
  place: Pick<Plot.DotOptions, 'x' | 'y' | 'fx' | 'fy'>,
  crowded = false,
): Plot.Markish {
  const estimates = data.filter(({ quantity }) => quantity.low !== undefined);
  if (estimates.length === 0) return null;
  const low = ({ quantity }: Datum): number => Math.max(0, quantity.low ?? 0);
  const high = ({ quantity }: Datum): number => highOf(quantity);
  const whiskers = (look: Plot.MarkOptions): Plot.Markish =>
    along === 'x'
      ? Plot.ruleY(estimates, { ...place, ...look, x1: low, x2: high })
      : Plot.ruleX(estimates, { ...place, ...look, y1: low, y2: high });
  return crowded ? whiskers(HAIRLINE) : [whiskers(OUTLINE), whiskers(CAPPED)];
}
