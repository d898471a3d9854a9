import * as Plot from '@observablehq/plot';
import type { Quantity } from '../../tables/table';
import type { Html } from '../html';
import { axisLabel, draw, errorBars, extentOf, INK, roomFor, tickText } from './plot';

export interface Bar {
  label: string;
  quantity: Quantity;
  /** The figure in words, to the right of the bar. */
  text: string;
  ink: string;
  /** A guaranteed part of the bar, drawn inside it. */
  floor?: number;
}

/** Past this many characters, a figure's share goes on a second line and leaves the room to the bars. */
const ONE_LINE = 24;

/** One bar for each figure, measured against `limit`. An upper bound is hollow, since it is not the quantity itself. */
export function barChart(description: string, bars: readonly Bar[], limit: Quantity): Html {
  const twoLines = bars.some(bar => bar.text.length > ONE_LINE);
  const rows = bars.map((bar, row) => ({ ...bar, row, lines: twoLines ? bar.text.replace(' (', '\n(') : bar.text }));
  type Row = (typeof rows)[number];
  const labels = bars.map(bar => axisLabel(bar.label, 22));
  const shape = { y: 'row', x1: 0, rx: 3 };
  return draw(description, {
    height: (twoLines ? 36 : 30) * bars.length + 32,
    marginTop: 4,
    marginBottom: 28,
    marginLeft: roomFor(labels),
    marginRight: roomFor(rows.flatMap(bar => bar.lines.split('\n'))),
    x: { domain: extentOf([limit, ...bars.map(bar => bar.quantity)]), label: null, ticks: 5, tickFormat: tickText },
    y: {
      type: 'band', domain: [...rows.keys()], label: null, tickSize: 0, padding: twoLines ? 0.4 : 0.3,
      tickFormat: (row: number) => labels[row],
    },
    color: { type: 'identity' },
    opacity: { type: 'identity' },
    marks: [
      Plot.barX(rows, { ...shape, x2: limit.value, fill: INK.track }),
      Plot.barX(rows, {
        ...shape, x2: (bar: Row) => bar.quantity.value, fill: 'ink', stroke: 'ink',
        fillOpacity: (bar: Row) => (bar.quantity.bound === 'upper' ? 0.25 : 1),
        title: (bar: Row) => `${bar.label}: ${bar.text}`,
      }),
      Plot.barX(rows.filter(bar => bar.floor !== undefined), { ...shape, x2: 'floor', fill: INK.guarantee, stroke: INK.guarantee }),
      errorBars(rows, 'x', { y: 'row' }),
      Plot.text(rows, { y: 'row', text: 'lines', lineHeight: 1.05, frameAnchor: 'right', textAnchor: 'start', dx: 10 }),
    ],
  });
}
