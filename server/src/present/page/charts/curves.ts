import * as Plot from '@observablehq/plot';
import { type Quantity, quantityOf } from '../../tables/table';
import { type Content, type Html, html } from '../html';
import type { Chart, Curve, Curves, Key, Pen } from './chart';
import { INK } from './ink';
import { legendOf, symbolKeys } from './legend';
import { cross, stroke, symbol } from './marks';
import { logTicks, parameterAxis, type Scale } from './parameter-axis';
import { draw, errorBars, extentOf, hasInterval, highOf, lowOf, type Placer } from './plot';
import { faultKeys, readingText, type Setting, type Target, targetsView } from './points';
import { axisLabel, roomFor, tickText, tickTextAmong } from './text';
import { roundAbove, roundTicks } from './ticks';

interface Reading {
  x: number;
  quantity: Quantity;
}

export const PLOT_HEIGHT = 200;
const FOOT = 44;
const INSET = 12;

/** Prices that differ by this factor get a logarithmic axis. */
const WIDE_SPAN = 1000;

const CURRENT: Pen = { ink: INK.text, width: 1, dashes: '2 3' };
const CURRENT_KEY: Key = { text: 'in the file', sample: 'upright', pen: CURRENT };

const quantitiesIn = ({ curves }: Curves): Quantity[] =>
  curves.flatMap(({ cells }) => cells.flatMap(cell => quantityOf(cell) ?? []));

export function curveKeys(chart: Curves): Key[] {
  return [
    ...chart.curves.map(({ name, pen }): Key => ({ text: axisLabel(name, 28), sample: 'line', pen })),
    ...symbolKeys(quantitiesIn(chart)),
    ...faultKeys(chart.spots),
  ];
}

export function valueAxis(chart: Curves): Scale & { tickFormat(value: number): string } {
  if (chart.unit === 'share')
    return { type: 'linear', domain: [0, 1], ticks: [0, 0.25, 0.5, 0.75, 1], tickFormat: share => `${100 * share}%` };
  const quantities = quantitiesIn(chart);
  const [, top] = extentOf(quantities);
  const least = quantities.reduce((lowest, quantity) => Math.min(lowest, lowOf(quantity)), top);
  if (least > 0 && top >= WIDE_SPAN * least)
    return { type: 'log', domain: [least, top], ticks: logTicks(least, top, 6), tickFormat: tickText };
  const step = roundAbove(top / 6);
  const end = step * Math.ceil(top / step);
  return { type: 'linear', domain: [0, end], ticks: roundTicks(0, end, end / step), tickFormat: tickText };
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
export function curveChart(chart: Chart<Curves>, setting: Setting): Html {
  const { axis, spots, curves } = chart;
  const { width } = setting;
  const xOf = (index: number): number => spots[index].at[axis.name];
  const readings = curves.map(({ cells }) =>
    cells.flatMap((cell, index): Reading[] => {
      const quantity = quantityOf(cell);
      return quantity ? [{ x: xOf(index), quantity }] : [];
    }),
  );
  const current = setting.current?.[axis.name] ?? NaN;
  const marksCurrent = current >= axis.values[0] && current <= axis.values[axis.values.length - 1];
  const legend = legendOf([...curveKeys(chart), ...(marksCurrent ? [CURRENT_KEY] : [])], width);
  const y = valueAxis(chart);
  const overhang = roomFor(axis.values.slice(-1).map(tickTextAmong(axis.values))) / 2 - 20;
  const [top, marginLeft, marginRight] = [
    legend.height + 16,
    roomFor(['0.00', ...y.ticks.map(y.tickFormat)]) - 4,
    Math.max(12, overhang),
  ];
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
    Plot.areaY(spots, { x, y1: along(curve, lowOf), y2: along(curve, highOf), fill: curve.pen.ink, fillOpacity: 0.18 });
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
  const isEstimate = ({ quantity }: Reading): boolean => hasInterval(quantity);

  return draw(chart.title, {
    width,
    height: top + PLOT_HEIGHT + FOOT,
    marginTop: top,
    marginBottom: FOOT,
    marginLeft,
    marginRight,
    x: { ...scale, inset: INSET },
    y: { ...y, grid: true },
    marks: [
      // As marks with a text of their own, or Plot would leave some ticks of a logarithmic axis without a label.
      Plot.axisX({
        ticks,
        text: tickTextAmong(ticks),
        label,
        labelAnchor: 'center',
        labelArrow: 'none',
        labelOffset: 38,
      }),
      Plot.axisY({ ticks: y.ticks, text: y.tickFormat, label: null, tickSize: 0 }),
      Plot.frame({ anchor: 'bottom', stroke: INK.faint }),
      curves.filter((_, index) => readings[index].some(isEstimate)).map(band),
      curves.map(line),
      crowded ? null : errorBars(readings.flat(), { x: 'x' }, true),
    ],
    overlay: place => [
      legend.view,
      marksCurrent && stroke(CURRENT, `M${place('x', current)},${top - 8}v${PLOT_HEIGHT + 8}`, html`class="current"`),
      symbols(place),
      spots.map(({ reason }, index) => (reason ? cross(place('x', xOf(index)), top + PLOT_HEIGHT - 7) : null)),
      setting.medium !== 'paper' && targetsView(columnsOf(chart, place, top), 'columns', setting),
    ],
  });
}
