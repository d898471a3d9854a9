// Where the parts of a bar chart go, and what its scale and legend are, for SVG and pgfplots alike.

import type { Bar, Bars, Chart, Key } from './chart';
import { INK } from './ink';
import { extentOf, hasInterval } from './plot';
import { roomFor, tickText, wrapped } from './text';
import { roundTicks } from './ticks';

export const LINE = 15;
const LEAST_LENGTH = 44;
const GAP = 6;

export const barsIn = ({ panels }: Bars): Bar[] => panels.flatMap(({ bars }) => bars.filter(bar => bar !== undefined));

/** The end of the scale. */
export function topOf(chart: Bars): number {
  if (chart.unit === 'chance') return 1;
  return extentOf([...barsIn(chart).map(bar => bar.quantity), ...(chart.track ? [chart.track] : [])])[1];
}

/** With at most `most` steps. A count has only whole ticks. */
export function ticksOf(chart: Bars, most: number): { value: number; label: string }[] {
  const top = topOf(chart);
  const isWhole =
    chart.kind === 'strips' && !chart.unit && barsIn(chart).every(bar => Number.isInteger(bar.quantity.value));
  return roundTicks(0, top, isWhole ? Math.min(most, top) : most).map(value => ({
    value,
    label: chart.unit === 'chance' ? `${Math.round(100 * value)}%` : tickText(value),
  }));
}

export function barKeys(chart: Chart<Bars>): Key[] {
  const marks: [Key, (bar: Bar) => unknown][] = [
    [{ text: 'confidence interval', sample: 'whisker' }, bar => hasInterval(bar.quantity)],
    [{ text: 'at most', sample: 'hollow bar', ink: INK.faint }, bar => bar.quantity.bound === 'upper'],
    [{ text: 'at least', sample: 'arrow' }, bar => bar.quantity.bound === 'lower'],
    [{ text: 'lowest and highest item', sample: 'span' }, bar => bar.span],
  ];
  const bars = barsIn(chart);
  return [...(chart.keys ?? []), ...marks.filter(([, isUsed]) => bars.some(isUsed)).map(([key]) => key)];
}

export interface BarLayout {
  /** The lines of each row's label, of each panel's heading and of a bar's words. */
  labels: string[][];
  headings: string[][];
  linesOf(bar: Bar): string[];
  /** Where each panel's first row starts. Panels that do not fit side by side go underneath. */
  corners: { x: number; y: number; hasLabels: boolean }[];
  /** Of a bar that reaches the end of the scale. */
  length: number;
  rowHeight: number;
  ticks: ReturnType<typeof ticksOf>;
  height: number;
}

export function barLayout(chart: Bars, width: number): BarLayout {
  const { rows, panels } = chart;
  const bars = barsIn(chart);
  const labels = rows.map(({ label }) => wrapped(label, Math.max(136, width / 4), 4));
  const left = roomFor(labels.flat()) - GAP;
  // What a figure has in brackets goes on a second line, if the bars need the room.
  const splits = (width - left) / panels.length - roomFor(bars.map(bar => bar.text)) < 3 * LEAST_LENGTH;
  const linesOf = ({ text }: Bar): string[] =>
    (splits ? text.split(/ (?=\()/) : [text]).flatMap(line => wrapped(line, width - left - LEAST_LENGTH, Infinity));
  const textRoom = roomFor(bars.flatMap(linesOf));

  const fitting = Math.max(1, Math.floor((width - left) / (textRoom + LEAST_LENGTH * (chart.track ? 1.25 : 1))));
  const across = Math.ceil(panels.length / Math.ceil(panels.length / fitting));
  const panelWidth = (width - left) / across;
  const length = Math.max(LEAST_LENGTH / 2, panelWidth - textRoom);
  const headings = panels.map(({ heading }) => (heading === undefined ? [] : wrapped(heading, panelWidth, 4)));
  const mostLines = (all: string[][]): number => all.reduce((most, lines) => Math.max(most, lines.length), 0);
  const rowHeight = LINE * mostLines([...labels, ...bars.map(linesOf)]) + 9;
  const tickRoom = roomFor(ticksOf(chart, 5).map(({ label }) => label));
  const ticks = panels.length === 1 && length >= 2 * tickRoom ? ticksOf(chart, Math.min(7, length / tickRoom)) : [];

  let height = 0;
  const corners = panels.map((_, at) => {
    const column = at % across;
    if (column === 0) height += LINE * mostLines(headings.slice(at, at + across)) + 4 + rows.length * rowHeight + GAP;
    return { x: left + column * panelWidth, y: height - GAP - rows.length * rowHeight, hasLabels: column === 0 };
  });
  return { labels, headings, linesOf, corners, length, rowHeight, ticks, height: height + (ticks.length > 0 ? 20 : 0) };
}
