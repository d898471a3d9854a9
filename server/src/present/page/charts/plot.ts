import { escapeTerminal } from '../../escape';
import type { NameKind, Quantity } from '../../tables/table';
import { type Content, Html, html } from '../html';
import type { Key } from './chart';
import { INK } from './ink';
import { legendOf } from './legend';
import { FONT_SIZE } from './text';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** In the units of the view box; the style sheet scales a chart to its column. */
export const WIDTH = 640;
/** It fits a phone, and two fit side by side. */
export const NARROW_WIDTH = 340;

/** The names from the market file that an axis shows, one for each of its ticks. */
export interface AxisNames {
  axis: 'x' | 'y';
  kind: NameKind;
  names: readonly string[];
}

/** Where a value lies along an axis, in the units of the view box. */
export type Placer = (axis: 'x' | 'y', value: number) => number;

export type Drawing = Plot.PlotOptions & {
  width: number;
  height: number;
  marginBottom: number;
  links?: AxisNames[];
  /** For a legend under the chart. */
  keys?: Key[];
  fontSize?: number;
  /** Markup to lay over the marks, for what Plot has no mark for. It may hold controls. */
  overlay?(place: Placer): Content;
};

function link(svg: Element, { axis, kind, names }: AxisNames): void {
  svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`).forEach((label, tick) => {
    label.setAttribute('data-action', 'reveal');
    label.setAttribute('data-kind', kind);
    // The serialiser leaves these in an attribute as they are, and a browser would read `&lt` as an entity.
    label.setAttribute(
      'data-name',
      JSON.stringify(names[tick]).replaceAll('&', '\\u0026').replaceAll('<', '\\u003c').replaceAll('>', '\\u003e'),
    );
  });
}

export function draw(
  title: string,
  { links = [], keys = [], fontSize = FONT_SIZE, overlay, ...options }: Drawing,
): Html {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const legend = legendOf(keys, options.width);
  const room = { height: options.height + legend.height, marginBottom: options.marginBottom + legend.height };
  const svg = Plot.plot({ document, className: 'chart', figure: false, ...options, ...room });
  // The page's content security policy admits one style sheet, and no style attribute.
  for (const style of svg.querySelectorAll('style')) style.remove();
  for (const styled of [svg, ...svg.querySelectorAll('[style]')]) styled.removeAttribute('style');
  for (const tooltip of svg.querySelectorAll('title')) tooltip.textContent = escapeTerminal(tooltip.textContent);
  for (const names of links) link(svg, names);
  svg.setAttribute('font-size', String(fontSize));
  const scales = { x: svg.scale('x'), y: svg.scale('y') };
  const over = html`${overlay?.((axis, value) => Math.round(100 * scales[axis]?.apply(value)) / 100)}`;
  const under = keys.length > 0 && html`<g transform="translate(0,${options.height})">${legend.view}</g>`;
  const role = over.markup.includes('class="point"') ? 'group' : 'img';
  const rest = new Html(svg.outerHTML.slice('<svg '.length, -'</svg>'.length));
  return html`${new Html('<svg')} role="${role}" aria-label="${title}" ${rest}${over}${under}${new Html('</svg>')}`;
}

export const lowOf = ({ value, low = value }: Quantity): number => Math.max(0, low);

export const hasInterval = ({ low, high }: Quantity): boolean => low !== high;

export function highOf({ value, high }: Quantity): number {
  return high !== undefined && Number.isFinite(high) ? high : value;
}

/** From 0 to the largest of the quantities and their intervals; to 1 when they are all 0. */
export function extentOf(quantities: readonly Quantity[]): [number, number] {
  const top = quantities.reduce((most, quantity) => Math.max(most, highOf(quantity)), 0);
  return [0, top > 0 ? top : 1];
}

const CAPPED = { className: 'error-bars', stroke: INK.text, strokeWidth: 1.25, marker: 'tick' };
export const HAIRLINE = { className: 'error-bars', stroke: INK.text, strokeWidth: 0.75, strokeOpacity: 0.55 };
/** Sets a whisker off from a bar of any colour. */
const OUTLINE = { stroke: INK.paper, strokeWidth: 3.5, strokeOpacity: 0.7 };

/** An upright whisker for each datum that is an estimate. */
export function errorBars<Datum extends { quantity: Quantity }>(
  data: readonly Datum[],
  place: Pick<Plot.DotOptions, 'x' | 'fy'>,
  crowded = false,
): Plot.Markish {
  const estimates = data.filter(({ quantity }) => hasInterval(quantity));
  if (estimates.length === 0) return null;
  const ends = { y1: ({ quantity }: Datum) => lowOf(quantity), y2: ({ quantity }: Datum) => highOf(quantity) };
  const whiskers = (look: Plot.MarkOptions): Plot.Markish => Plot.ruleX(estimates, { ...place, ...look, ...ends });
  return crowded ? whiskers(HAIRLINE) : [whiskers(OUTLINE), whiskers(CAPPED)];
}
