import * as Plot from '@observablehq/plot';
import type { Html } from '../html';
import type { Chart, Sale } from './chart';
import { INK } from './ink';
import { draw } from './plot';
import { axisLabel, roomFor } from './text';

/** The names on both axes, and the size of a cell. Items' names slant if they do not fit side by side. */
export function saleLayout(
  { items, buyers }: Sale,
  width: number,
): { itemLabels: string[]; buyerLabels: string[]; left: number; column: number; row: number; slants: boolean } {
  const [itemLabels, buyerLabels] = [items, buyers].map(names => names.map(name => axisLabel(name, 14)));
  const [left, room] = [roomFor(buyerLabels), roomFor(itemLabels) - 8];
  const slants = items.length * room > width - left;
  const column = Math.min(Math.max(72, room), (width - left - (slants ? room / 2 : 0)) / items.length);
  return { itemLabels, buyerLabels, left, column, row: buyers.length > 10 ? 18 : 26, slants };
}

/** Time runs down the page. Each item is a column, which lasts until the row of the buyer who takes it. */
export function saleChart(chart: Chart<Sale>, width: number): Html {
  const { title, keys, items, buyers, turns } = chart;
  const { itemLabels, buyerLabels, left, column, row, slants } = saleLayout(chart, width);
  const cells = turns.flatMap((last, item) =>
    buyers
      .slice(0, last + 1)
      .map((buyer, turn) => ({
        x1: item,
        x2: item + 1,
        y1: turn,
        y2: turn + 1,
        ink: turn === last ? INK.measured : INK.track,
        title: turn === last ? `${buyer} bought ${items[item]}` : undefined,
      })),
  );
  const middles = (names: string[]): Plot.ScaleOptions => ({
    label: null,
    tickSize: 0,
    ticks: names.map((_, at) => at + 0.5),
    tickFormat: (middle: number) => names[middle - 0.5],
  });
  const marginTop = slants ? Math.ceil(0.87 * roomFor(itemLabels)) + 6 : 24;
  return draw(title, {
    links: [
      { axis: 'x', kind: 'item', names: items },
      { axis: 'y', kind: 'buyer', names: buyers },
    ],
    keys,
    width,
    height: marginTop + row * buyers.length + 6,
    marginTop,
    marginBottom: 6,
    marginLeft: left,
    marginRight: width - left - column * items.length,
    x: { ...middles(itemLabels), domain: [0, items.length], axis: 'top', tickRotate: slants ? -60 : 0 },
    y: { ...middles(buyerLabels), domain: [buyers.length, 0] },
    color: { type: 'identity' },
    marks: [Plot.rect(cells, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'ink', title: 'title', inset: 1 })],
  });
}
