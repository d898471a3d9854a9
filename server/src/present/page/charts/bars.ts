// Drawn without Plot, whose facets cannot wrap onto further rows, and which would take longer than all the rest of a page.

import { type Content, type Html, html } from '../html';
import { barKeys, barLayout, LINE, topOf } from './bar-layout';
import type { Bar, Bars, Chart } from './chart';
import { INK } from './ink';
import { legendOf } from './legend';
import * as marks from './marks';
import { hasInterval, highOf, lowOf } from './plot';
import { FONT_SIZE } from './text';

const THICKNESS = 16;

/** Centred on `y`. */
function linesView(lines: string[], x: number, y: number, attributes?: Content): Content {
  return lines.map((line, at) => {
    const place = html`x="${marks.rounded(x)}" y="${y + LINE * (at - (lines.length - 1) / 2)}"`;
    return html`<text ${place} dy="0.33em" ${attributes}>${line}</text>`;
  });
}

/** A bar for each figure, with the figure in words beside it. */
export function barChart(chart: Chart<Bars>, width: number): Html {
  const { title, rows, panels, track } = chart;
  const { labels, headings, linesOf, corners, length, rowHeight, ticks, height } = barLayout(chart, width);
  const top = topOf(chart);
  const xOf = (value: number): number => length * Math.min(1, Math.max(0, value / top));
  const middleOf = (row: number): number => (row + 0.5) * rowHeight;
  const foot = rows.length * rowHeight;

  const barView = (bar: Bar | undefined, row: number): Content => {
    const y = middleOf(row);
    if (!bar) return linesView(['–'], 6, y);
    const { quantity, text, ink, span } = bar;
    const box = (value: number): marks.Box => ({ x: 0, y: y - THICKNESS / 2, width: xOf(value), height: THICKNESS });
    const end = track ? length : xOf(Math.max(highOf(quantity), span?.[1] ?? 0));
    return [
      track && marks.bar(box(track.value), INK.track, false),
      marks.bar(box(quantity.value), ink, quantity.bound === 'upper', `${rows[row].label}: ${text}`),
      hasInterval(quantity) && marks.whisker(xOf(lowOf(quantity)), xOf(highOf(quantity)), y),
      quantity.bound === 'lower' && marks.arrow(xOf(quantity.value), y),
      span && marks.span(xOf(span[0]), xOf(span[1]), y),
      linesView(linesOf(bar), end + 8, y),
    ];
  };
  const labelsView = rows.map(({ link }, row) => {
    const target = link && html`data-action="reveal" data-kind="${link.kind}" data-name="${JSON.stringify(link.name)}"`;
    return html`<g class="label" text-anchor="end" ${target}>${linesView(labels[row], -8, middleOf(row))}</g>`;
  });
  const ticksView = ticks.map(({ value, label }) => [
    marks.stroke({ ink: INK.faint, width: 1 }, `M${marks.rounded(xOf(value))},${foot}v4`),
    linesView([label], xOf(value), foot + 13, html`text-anchor="middle" font-size="12" fill="${INK.faint}"`),
  ]);
  const views = panels.map(({ bars }, at) => {
    const { x, y, hasLabels } = corners[at];
    const heading = linesView(headings[at], 0, -2 - (LINE * headings[at].length) / 2, html`font-weight="600"`);
    const axis = !track && marks.stroke({ ink: INK.faint, width: 1 }, `M0,0v${foot}`);
    const content = [heading, hasLabels && labelsView, axis, bars.map(barView), ticksView];
    return html`<g transform="translate(${marks.rounded(x)},${y})" text-anchor="start">${content}</g>`;
  });

  const legend = legendOf(barKeys(chart), width);
  const size = html`width="${width}" height="${height + legend.height}" viewBox="0 0 ${width} ${height + legend.height}"`;
  const look = html`class="chart" fill="currentColor" font-size="${FONT_SIZE}" role="img" aria-label="${title}"`;
  const content = [views, html`<g transform="translate(0,${height})">${legend.view}</g>`];
  return html`<svg ${size} ${look}>${content}</svg>`;
}
