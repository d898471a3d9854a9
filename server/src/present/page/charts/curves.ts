import * as Plot from '@observablehq/plot';
import type { SweepAxis } from '../../../api/records';
import { type Cell, type Quantity, quantityOf } from '../../tables/table';
import { type Content, type Html, html } from '../html';
import { type LegendEntry, legendOf } from './legend';
import { logTicks, parameterAxis } from './parameter-axis';
import { axisLabel, draw, errorBars, extentOf, highOf, INK, type Placer, roomFor, tickText } from './plot';
import { cross, readingText, type Setting, type Spot, type Target, targetsView } from './points';

/** Curves are drawn in order. If each is thinner than the one before, those that coincide still show. */
export interface Pen {
  ink: string;
  width: number;
  dashes?: string;
}

export interface Curve {
  name: string;
  pen: Pen;
  /** One for each spot. */
  cells: Cell[];
}

export interface Curves {
  axis: SweepAxis;
  spots: Spot[];
  curves: Curve[];
  /** What the values are: shares, on an axis from 0 to 100%, or prices. */
  unit: 'share' | 'price';
}

interface Reading {
  x: number;
  quantity: Quantity;
}

const PLOT_HEIGHT = 200;
const FOOT = 44;
const INSET = 12;

/** Prices that differ by this factor get a logarithmic axis. */
const WIDE_SPAN = 1000;

/** Each points to where the true value lies. */
const SYMBOLS = {
  none: (r: number) => `M${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
  lower: (r: number) => `M0,${-r - 1.5}L${r + 1},${r}H${-r - 1}Z`,
  upper: (r: number) => `M0,${r + 1.5}L${r + 1},${-r}H${-r - 1}Z`,
};

/** Solid if exact and hollow if sampled; a triangle if it is a bound. */
function symbol({ exact, bound }: Pick<Quantity, 'exact' | 'bound'>, ink: string, radius: number, at = '0,0'): Html {
  const look = html`fill="${exact ? ink : INK.paper}" stroke="${ink}" stroke-width="1.25"`;
  return html`<path transform="translate(${at})" d="${SYMBOLS[bound ?? 'none'](radius)}" ${look}></path>`;
}

function stroke({ ink, width, dashes }: Pen, path: string, attributes?: Content): Html {
  const look = [html`stroke="${ink}" stroke-width="${width}"`, dashes && html` stroke-dasharray="${dashes}"`];
  return html`<path d="${path}" fill="none" ${look} ${attributes}></path>`;
}

const CURRENT: Pen = { ink: INK.text, width: 1, dashes: '2 3' };

function keyOf({ curves, spots }: Curves, quantities: Quantity[], marksCurrent: boolean): LegendEntry[] {
  const marked = (text: string, kind: Pick<Quantity, 'exact' | 'bound'>, among: Quantity[]): LegendEntry[] =>
    among.length > 0 ? [{ text, sample: symbol(kind, INK.faint, 3) }] : [];
  const bounded = (side: Quantity['bound']): Quantity[] => quantities.filter(({ bound }) => bound === side);
  const sampled = quantities.filter(({ exact }) => !exact);
  return [
    ...curves.map(({ name, pen }) => ({ text: axisLabel(name, 28), sample: stroke(pen, 'M-11,0h22') })),
    ...marked('hollow: sampled', { exact: false }, sampled),
    ...marked('at least', { exact: true, bound: 'lower' }, bounded('lower')),
    ...marked('at most', { exact: true, bound: 'upper' }, bounded('upper')),
    ...(spots.some(({ reason }) => reason) ? [{ text: 'no result', sample: cross(0, 0) }] : []),
    ...(marksCurrent ? [{ text: 'in the file', sample: stroke(CURRENT, 'M0,-7v14') }] : []),
  ];
}

function valueAxis(
  unit: Curves['unit'],
  quantities: Quantity[],
): Plot.ScaleOptions & { tickFormat(value: number): string; labels: string[] } {
  const common = { grid: true };
  if (unit === 'share') {
    const tickFormat = (share: number): string => `${100 * share}%`;
    return { ...common, domain: [0, 1], ticks: [0, 0.25, 0.5, 0.75, 1], tickFormat, labels: ['100%'] };
  }
  const [, top] = extentOf(quantities);
  const least = quantities.reduce((lowest, { value, low = value }) => Math.min(lowest, low), top);
  if (least > 0 && top >= WIDE_SPAN * least) {
    const ticks = logTicks(least, top, 6);
    return { ...common, type: 'log', domain: [least, top], ticks, tickFormat: tickText, labels: ticks.map(tickText) };
  }
  const labels = [1.5, 0.15].map(factor => tickText(factor * 10 ** Math.ceil(Math.log10(top) - 1)));
  return { ...common, domain: [0, top], nice: 4, ticks: 4, tickFormat: tickText, labels: [...labels, '0.00'] };
}

/** Each spot answers to the strip of the chart that is nearer to it than to any other value. */
function columnsOf({ axis, spots, curves, unit }: Curves, place: Placer, top: number): Target[] {
  const xs = axis.values.map(value => place('x', value));
  const columns = new Map(axis.values.map((value, column) => [value, column]));
  return spots.map((spot, index) => {
    const at = columns.get(spot.at[axis.name]) ?? 0;
    const left = at > 0 ? (xs[at - 1] + xs[at]) / 2 : xs[at] - INSET;
    const right = at + 1 < xs.length ? (xs[at] + xs[at + 1]) / 2 : xs[at] + INSET;
    return {
      spot,
      box: { x: left, y: top - 8, width: right - left, height: PLOT_HEIGHT + 16 },
      place: [index, 0],
      lines: curves.flatMap(({ name, cells }) =>
        cells[index].datum === null ? [] : readingText(name, cells[index], unit),
      ),
    };
  });
}

/** Figures against one parameter. A curve breaks where a figure is missing. */
export function curveChart(description: string, chart: Curves, setting: Setting): Html {
  const { axis, spots, curves, unit } = chart;
  const { width } = setting;
  const xOf = (index: number): number => spots[index].at[axis.name];
  const readings = curves.map(({ cells }) =>
    cells.flatMap((cell, index): Reading[] => {
      const quantity = quantityOf(cell);
      return quantity ? [{ x: xOf(index), quantity }] : [];
    }),
  );
  const quantities = readings.flat().map(({ quantity }) => quantity);
  const current = setting.current?.[axis.name] ?? NaN;
  const marksCurrent = current >= axis.values[0] && current <= axis.values[axis.values.length - 1];
  const legend = legendOf(keyOf(chart, quantities, marksCurrent), width);
  const { labels, ...y } = valueAxis(unit, quantities);
  const [top, marginLeft, marginRight] = [legend.height + 16, roomFor(labels) - 4, 12];
  const length = width - marginLeft - marginRight - 2 * INSET;
  const { ticks, label, ...scale } = parameterAxis(axis, length);
  const crowded = length / axis.values.length < 9;

  const along = ({ cells }: Curve, read: (quantity: Quantity) => number | undefined): number[] =>
    cells.map(cell => {
      const quantity = quantityOf(cell);
      return (quantity && read(quantity)) ?? NaN;
    });
  const x = spots.map((_, index) => xOf(index));
  const band = (curve: Curve): Plot.Markish =>
    Plot.areaY(spots, {
      x,
      y1: along(curve, ({ low, value }) => Math.max(0, low ?? value)),
      y2: along(curve, highOf),
      fill: curve.pen.ink,
      fillOpacity: 0.18,
    });
  const line = (curve: Curve): Plot.Markish =>
    Plot.line(spots, {
      x,
      y: along(curve, ({ value }) => value),
      stroke: curve.pen.ink,
      strokeWidth: curve.pen.width,
      strokeDasharray: curve.pen.dashes,
      strokeLinecap: 'butt',
    });
  const symbols = (place: Placer): Content =>
    curves.map(({ pen }, index) =>
      readings[index].map(({ x, quantity }) => {
        const radius = pen.width / 2 + (crowded ? 0.25 : 1.5);
        return symbol(quantity, pen.ink, radius, `${place('x', x)},${place('y', quantity.value)}`);
      }),
    );
  const hasInterval = ({ quantity: { low, high } }: Reading): boolean => low !== high;

  return draw(description, {
    width,
    height: top + PLOT_HEIGHT + FOOT,
    marginTop: top,
    marginBottom: FOOT,
    marginLeft,
    marginRight,
    x: { ...scale, inset: INSET },
    y,
    marks: [
      // As marks with a text of their own, or Plot would leave some ticks of a logarithmic axis without a label.
      Plot.axisX({ ticks, text: tickText, label, labelAnchor: 'center', labelArrow: 'none', labelOffset: 38 }),
      Plot.axisY({ ticks: y.ticks, text: y.tickFormat, label: null, tickSize: 0 }),
      Plot.frame({ anchor: 'bottom', stroke: INK.faint }),
      curves.filter((_, index) => readings[index].some(hasInterval)).map(band),
      curves.map(line),
      crowded ? null : errorBars(readings.flat().filter(hasInterval), 'y', { x: 'x' }, true),
    ],
    overlay: place => [
      legend.view,
      marksCurrent && stroke(CURRENT, `M${place('x', current)},${top - 8}v${PLOT_HEIGHT + 8}`, html`class="current"`),
      symbols(place),
      spots.map(({ reason }, index) => (reason ? cross(place('x', xOf(index)), top + PLOT_HEIGHT - 7) : null)),
      targetsView(columnsOf(chart, place, top), 'columns', setting),
    ],
  });
}
