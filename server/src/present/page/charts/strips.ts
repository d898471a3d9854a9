import * as Plot from '@observablehq/plot';
import type { Html } from '../html';
import { barKeys, ticksOf, topOf } from './bar-layout';
import type { Bar, Bars, Chart } from './chart';
import { INK } from './ink';
import { draw, errorBars, HAIRLINE, hasInterval, highOf, lowOf } from './plot';
import { axisLabel, roomFor } from './text';
import { spaced } from './ticks';

export const STRIP_HEIGHT = 70;

/** `2.16 each`, or `1.20 to 3.45`: a strip has no room for each bar's number. */
export function rangeOf(bars: (Bar | undefined)[]): string {
  const sorted = bars.filter(bar => bar !== undefined).sort((a, b) => a.quantity.value - b.quantity.value);
  const [least, most] = [sorted[0].text, sorted[sorted.length - 1].text];
  return least === most ? `${least} each` : `${least} to ${most}`;
}

/** A strip for each panel, one above another, with the rows along it and as many of their names as fit. */
export function stripChart(chart: Chart<Bars>, width: number): Html {
  const { title, rows, panels } = chart;
  const points = panels.flatMap(({ bars }, panel) => bars.flatMap((bar, row) => (bar ? { ...bar, row, panel } : [])));
  type Point = (typeof points)[number];
  const values = ticksOf(chart, 3);
  const marginLeft = roomFor(values.map(({ label }) => label));
  const labels = rows.map(({ label }) => axisLabel(label, 16));
  const ticks = spaced(rows.length, width - marginLeft, roomFor(labels) + 8);
  const gap = rows.length > 64 ? 0 : 0.12;
  const [places, kind] = [[...panels.keys()], rows[0].link?.kind];
  const ranges = panels.map(({ bars }) => rangeOf(bars));
  const above = { fy: (at: number) => at, dy: -20 };
  // One path for a whole strip, since an element for each of thousands of bars is slow to draw.
  const corners = points.flatMap(({ row, panel, quantity: { value } }) =>
    [0, value, value, 0].map((y, at) => ({ x: row + (at < 2 ? gap - 0.5 : 0.5 - gap), y, panel })),
  );
  const ends = points.flatMap(({ row, panel, quantity }) =>
    hasInterval(quantity) ? [lowOf(quantity), highOf(quantity), NaN].map(y => ({ x: row, y, panel })) : [],
  );
  const hairlines = ends.length > 0 ? Plot.line(ends, { x: 'x', y: 'y', fy: 'panel', ...HAIRLINE }) : null;
  return draw(title, {
    links: kind && [{ axis: 'x', kind, names: ticks.map(row => rows[row].link?.name ?? '') }],
    keys: barKeys(chart),
    width,
    height: (STRIP_HEIGHT + 34) * panels.length + 24,
    marginTop: 26,
    marginBottom: 28,
    marginRight: 12,
    marginLeft,
    x: { domain: [-0.5, rows.length - 0.5], label: null, ticks, tickFormat: (row: number) => labels[row] },
    y: {
      domain: [0, topOf(chart)],
      label: null,
      ticks: values.map(({ value }) => value),
      tickSize: 0,
      grid: true,
      tickFormat: (value: number) => values.find(tick => tick.value === value)?.label,
    },
    fy: { domain: places, axis: null, paddingInner: panels.length > 1 ? 0.32 : 0, paddingOuter: 0 },
    marks: [
      Plot.text(places, {
        ...above,
        text: (at: number) =>
          axisLabel(panels[at].heading ?? '', Math.floor((width - marginLeft - roomFor(ranges)) / 8)),
        frameAnchor: 'top-left',
        fontWeight: 600,
      }),
      Plot.text(places, { ...above, text: ranges, frameAnchor: 'top-right', fill: INK.faint }),
      Plot.areaY(corners, { x: 'x', y1: 0, y2: 'y', fy: 'panel', fill: points[0].ink }),
      Plot.ruleY([0], { stroke: INK.faint }),
      rows.length > 32 ? hairlines : errorBars<Point>(points, { x: 'row', fy: 'panel' }),
    ],
  });
}
