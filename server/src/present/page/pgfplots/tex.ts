// What every kind of chart needs to be written as pgfplots source.

import { tidy } from '../../../numerics/figure';
import { escapePdfLatex } from '../../escape';
import type { Quantity } from '../../tables/table';
import type { Pen, Status } from '../charts/chart';
import type { Scale } from '../charts/parameter-axis';
import { hasInterval, highOf, lowOf } from '../charts/plot';

/** A wide chart then fills the 345 pt text of an article, and its words are about `\scriptsize`. */
const POINTS_PER_UNIT = 0.53;

/** A length in the units of the SVG charts. */
export const pt = (length: number): string => `${Number((length * POINTS_PER_UNIT).toFixed(2))}pt`;

/** `var(--money)` is `plmoney`. The picture defines those that it uses. */
export const colour = (ink: string): string => ink.replace(/^var\(--(\w+)\)$/, 'pl$1');

/** In braces, which keep a comma or a bracket from ending an option. */
export const words = (...lines: string[]): string => `{${lines.map(escapePdfLatex).join('\\\\')}}`;

/** One axis: the options that set it up, and how a value is written as a coordinate. */
export interface Axis {
  options: string[];
  at(value: number): number;
  /** Says how coordinates differ from the true values, if they do. */
  comments: string[];
}

type Tick = { value: number; label: string };

/**
 * TeX's arithmetic has about five digits and stops at 16384. Where that would not do, coordinates are shifted and
 * scaled. The labels are always written out, so they show the true values.
 */
export function axisOf(
  name: 'x' | 'y',
  [low, high]: [number, number],
  ticks: Tick[],
  type: Scale['type'] = 'linear',
): Axis {
  const isLog = type === 'log' && high > 1.5 * low;
  const extent = high - low || Math.abs(high) || 1;
  const origin = !isLog && extent < 1e-3 * Math.abs(low) ? low : 0;
  const largest = Math.max(Math.abs(low - origin), Math.abs(high - origin)) || 1;
  const unit = isLog || (largest >= 0.01 && largest < 1e4) ? 1 : Number(`1e${Math.floor(Math.log10(largest))}`);
  const at = (value: number): number => (isLog ? tidy(value, 9) : Number(((value - origin) / unit).toFixed(8)));
  const margin = low === high ? extent / 2 : 0;
  return {
    at,
    options: [
      ...(isLog ? [`${name}mode=log`] : []),
      `${name}min=${at(low - margin)}, ${name}max=${at(high + margin)}`,
      ticks.length === 0 ? `${name}tick=\\empty` : `${name}tick={${ticks.map(({ value }) => at(value)).join(',')}}`,
      ...(ticks.length === 0 ? [] : [`${name}ticklabels={${ticks.map(({ label }) => `{${words(label)}}`).join(',')}}`]),
    ],
    comments:
      unit === 1 && origin === 0
        ? []
        : [`% A coordinate ${name} stands for ${origin || ''}${origin ? ' + ' : ''}${name} * ${unit.toExponential()}.`],
  };
}

/** An axis of rows or columns, of which those at `ticks` are named. */
export function stepAxis(name: 'x' | 'y', labels: string[], ticks = [...labels.keys()]): Axis {
  return axisOf(
    name,
    [-0.5, labels.length - 0.5],
    ticks.map(value => ({ value, label: labels[value] })),
  );
}

export const VALUE_GRID = 'ymajorgrids, ytick style={draw=none}, y axis line style={draw=none}';

/** An `axis` environment whose plotting area has this size. */
export function environment(
  [width, height]: [number, number],
  axes: Axis[],
  options: string[],
  body: string[],
): string[] {
  const all = [
    `pricelens, width=${pt(width)}, height=${pt(height)}`,
    ...axes.flatMap(axis => axis.options),
    ...options,
  ];
  return [
    ...axes.flatMap(axis => axis.comments),
    '\\begin{axis}[',
    ...all.map(option => `  ${option},`),
    ']',
    ...body.map(line => `  ${line}`),
    '\\end{axis}',
  ];
}

const PER_LINE = 6;

/** Nothing, if there are no coordinates. */
export function plot(options: string, coordinates: string[], end = ''): string[] {
  if (coordinates.length === 0) return [];
  const lines = Array.from({ length: Math.ceil(coordinates.length / PER_LINE) }, (_, line) =>
    coordinates.slice(PER_LINE * line, PER_LINE * (line + 1)).join(' '),
  );
  if (lines.length === 1) return [`\\addplot[${options}] coordinates {${lines[0]}}${end};`];
  return [`\\addplot[${options}] coordinates {`, ...lines.map(line => `  ${line}`), `}${end};`];
}

export function penOptions({ ink, width, dashes }: Pen): string {
  const pattern = dashes?.split(' ').map((length, at) => `${at % 2 === 0 ? 'on' : 'off'} ${pt(Number(length))}`);
  return `draw=${colour(ink)}, line width=${pt(width)}${pattern ? `, dash pattern=${pattern.join(' ')}` : ''}`;
}

/** Solid if exact and hollow if sampled; a triangle that points to the true value if it is a bound. */
export function markOptions({ exact, bound }: Status, ink: string, radius: number): string {
  const look = `solid, line width=0.6pt, draw=${colour(ink)}, fill=${exact ? colour(ink) : 'white'}`;
  const shape = bound ? `triangle*, mark size=${pt(radius + 1.5)}` : `*, mark size=${pt(radius)}`;
  return `only marks, mark=${shape}, mark options={${look}${bound === 'upper' ? ', rotate=180' : ''}}`;
}

export const CROSS = 'only marks, mark=x, mark size=2.5pt, mark options={draw=plfault, line width=0.9pt}';

/** A figure, and where it stands on the other axis. */
export interface Reading {
  place: number;
  quantity: Quantity;
}

/** Readings that share a look go in one plot. */
export function plotsBy<Datum>(
  data: Datum[],
  lookOf: (datum: Datum) => string,
  pointOf: (datum: Datum) => string,
): string[] {
  const looks = data.map(lookOf);
  return [...new Set(looks)].flatMap(look => plot(look, data.filter((_, at) => looks[at] === look).map(pointOf)));
}

export function symbols(readings: Reading[], y: Axis, ink: string, radius: number): string[] {
  return plotsBy(
    readings,
    ({ quantity }) => markOptions(quantity, ink, radius),
    ({ place, quantity }) => `(${place},${y.at(quantity.value)})`,
  );
}

/** The interval of each estimate, along the axis of values. */
export function whiskers(readings: Reading[], along: 'x' | 'y', { at }: Axis, crowded = false): string[] {
  return readings
    .filter(({ quantity }) => hasInterval(quantity))
    .map(({ place, quantity }) => {
      const ends = [lowOf(quantity), highOf(quantity)].map(end =>
        along === 'x' ? [at(end), place] : [place, at(end)],
      );
      return `\\draw[${crowded ? 'pltext, opacity=0.55, very thin' : 'interval'}] (${ends[0]}) -- (${ends[1]});`;
    });
}
