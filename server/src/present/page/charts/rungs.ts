import * as Plot from '@observablehq/plot';
import type { Html } from '../html';
import type { Chart, Key, Rungs } from './chart';
import { INK } from './ink';
import { symbolKeys } from './legend';
import { symbol } from './marks';
import { draw, errorBars, extentOf, hasInterval, highOf } from './plot';
import { roomFor, tickText } from './text';
import { roundTicks } from './ticks';

export const RUNGS_HEIGHT = 170;

const HALO = { stroke: INK.paper, strokeWidth: 4, fill: INK.text };

export function rungKeys({ keys = [], rungs }: Chart<Rungs>): Key[] {
  const quantities = rungs.map(({ quantity }) => quantity);
  const whisker: Key[] = quantities.some(hasInterval) ? [{ text: 'confidence interval', sample: 'whisker' }] : [];
  return [...keys, ...symbolKeys(quantities), ...whisker];
}

export function topOfRungs({ rungs }: Rungs): number {
  return extentOf(rungs.flatMap(({ quantity, band }) => [quantity, { value: band?.[1] ?? 0, exact: true }]))[1];
}

export function rungChart(chart: Chart<Rungs>, width: number): Html {
  const { title, name, ink, rungs, rise } = chart;
  const points = rungs.map((rung, x) => ({ ...rung, x, y: rung.quantity.value }));
  type Point = (typeof points)[number];
  const top = topOfRungs(chart);
  const ticks = roundTicks(0, top, 5);
  const rises = rise ? [{ ...rise, low: points[rise.from].y, high: points[rise.to].y }] : [];
  const banded = points.filter(({ band }) => band);
  const ends = { y1: ({ band }: Point) => band?.[0], y2: ({ band }: Point) => band?.[1] };
  return draw(title, {
    keys: rungKeys(chart),
    fontSize: rungs.length > 4 ? 11 : undefined,
    width,
    height: RUNGS_HEIGHT + 78,
    marginTop: 30,
    marginBottom: 48,
    marginLeft: roomFor(ticks.map(tickText)) + 16,
    marginRight: rise ? Math.max(12, roomFor(rise.lines) - 36) : 12,
    x: {
      domain: [-0.6, rungs.length - 0.4],
      ticks: [...rungs.keys()],
      tickFormat: (at: number) => rungs[at].label,
      label: 'capacity q',
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: 38,
    },
    y: {
      domain: [0, top],
      ticks,
      tickSize: 0,
      tickFormat: tickText,
      grid: true,
      label: name,
      labelAnchor: 'center',
      labelArrow: 'none',
    },
    marks: [
      Plot.ruleY([0], { stroke: INK.faint }),
      Plot.ruleX(banded, { x: 'x', ...ends, stroke: INK.benchmark, strokeWidth: 18 }),
      Plot.link(rises, { x1: 'from', x2: 'to', y: 'low', stroke: INK.guarantee, strokeDasharray: '3 3' }),
      Plot.ruleX(rises, { x: 'to', y1: 'low', y2: 'high', stroke: INK.guarantee, strokeWidth: 5 }),
      Plot.text(rises, {
        x: 'to',
        y: rises.map(({ low, high }) => (low + high) / 2),
        text: rises.map(({ lines }) => lines.join('\n')),
        lineHeight: 1.25,
        textAnchor: 'start',
        dx: 12,
        fontWeight: 600,
        ...HALO,
        fill: INK.guarantee,
      }),
      Plot.line(points, { x: 'x', y: 'y', stroke: ink }),
      errorBars(points, { x: 'x' }),
      Plot.text(points, {
        x: 'x',
        y: ({ quantity }: Point) => highOf(quantity),
        text: 'text',
        ...(banded.length > 0 ? { textAnchor: 'end', dx: -12, dy: -10 } : { dx: -10, dy: -14 }),
        ...HALO,
      }),
    ],
    overlay: place =>
      points.map(({ quantity, x, y }) => symbol(quantity, ink, 3.5, `${place('x', x)},${place('y', y)}`)),
  });
}
