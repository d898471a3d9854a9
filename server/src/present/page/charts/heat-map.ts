import type * as Plot from '@observablehq/plot';
import type { SweepAxis } from '../../../api/records';
import { tidy } from '../../../numerics/figure';
import { type Quantity, quantityOf } from '../../tables/table';
import { type Content, type Html, html } from '../html';
import type { Chart, HeatMap, Key } from './chart';
import { INK } from './ink';
import { type Box, cross, frame, rectangle, rounded } from './marks';
import { draw, type Placer } from './plot';
import { faultKeys, readingText, type Setting, type Target, targetsView } from './points';
import { axisLabel, roomFor, tickText, tickTextAmong } from './text';
import { spaced } from './ticks';

/** From the lowest share to the highest. Lightness rises throughout, so the order survives printing in grey. */
const RAMP = [
  [48, 32, 104],
  [44, 104, 160],
  [62, 170, 156],
  [168, 214, 118],
  [250, 240, 170],
];

/** Red, green and blue, out of 255. */
export function channelsAt(level: number): number[] {
  const position = level * (RAMP.length - 1);
  const below = Math.min(RAMP.length - 2, Math.floor(position));
  const mixed = RAMP[below].map((from, channel) => from + (position - below) * (RAMP[below + 1][channel] - from));
  return mixed.map(Math.round);
}

const colourAt = (level: number): string => `rgb(${channelsAt(level).join(',')})`;

export const isDark = (level: number): boolean => level < 0.4;

export const MAP_HEIGHT = 210;
const FOOT = 44;
const HEAD = 44;
const MARGIN_RIGHT = 18;
export const SCALE_STEPS = 24;
const MEANINGS = { '≈': 'sampled', '≥': 'at least', '≤': 'at most' };

function signsOf({ exact, bound }: Quantity): string {
  return (bound === 'lower' ? '≥' : bound === 'upper' ? '≤' : '') + (exact ? '' : '≈');
}

/** With the fewest digits that tell an interval's values apart. */
function stepLabels({ values, spacing }: SweepAxis): string[] {
  const labels = (digits: number): string[] => values.map(value => tickText(tidy(value, digits)));
  const short = spacing === 'list' ? undefined : [3, 4].map(labels).find(all => new Set(all).size === all.length);
  return short ?? values.map(tickTextAmong(values));
}

/** Values are set at equal steps, and as many are named as fit. */
export interface StepAxis {
  name: string;
  labels: string[];
  ticks: number[];
}

function stepScale({ name, labels, ticks }: StepAxis): Plot.ScaleOptions {
  return {
    domain: [-0.5, labels.length - 0.5],
    ticks,
    tickFormat: (step: number) => labels[step],
    tickSize: 3,
    label: name,
    labelAnchor: 'center',
    labelArrow: 'none',
  };
}

/** Where a value falls among the steps, which may be between two. Undefined if it is outside them. */
function stepOf({ values }: SweepAxis, value = NaN): number | undefined {
  const above = values.findIndex(each => each >= value);
  if (values[above] === value) return above;
  return above > 0 ? above - (values[above] - value) / (values[above] - values[above - 1]) : undefined;
}

/** The colours under the map's name, between the words for its lowest and its highest share. */
function scaleView(name: string, from: string | undefined, to: string | undefined, isFlat: boolean): Content {
  const heading = html`<text y="13" text-anchor="start" font-weight="600">${axisLabel(name, 40)}</text>`;
  if (from === undefined) return heading;
  const start = isFlat ? 0 : roomFor([from]) - 10;
  const steps = isFlat ? [0.5, 0.5, 0.5] : Array.from({ length: SCALE_STEPS }, (_, step) => step / (SCALE_STEPS - 1));
  const swatch = (level: number, step: number): Html =>
    rectangle({ x: start + 5 * step, y: 23, width: 5, height: 11 }, html`fill="${colourAt(level)}"`);
  return html`${heading}<g class="scale" font-size="12" shape-rendering="crispEdges">
      ${!isFlat && html`<text x="${start - 5}" y="33" text-anchor="end">${from}</text>`}${steps.map(swatch)}
      <text x="${start + 5 * steps.length + 5}" y="33" text-anchor="start">${to}${isFlat && ' throughout'}</text>
    </g>`;
}

export interface MapLayout {
  axes: StepAxis[];
  marginLeft: number;
  length: number;
  /** For each spot: its column and row, where its share lies on the colour scale, and what is written on it. */
  tiles: { place: [number, number]; level?: number; text: string }[];
  fontSize: number;
  /** The words for the lowest and the highest share, and whether they read the same. */
  ends: (string | undefined)[];
  isFlat: boolean;
  keys: Key[];
}

/** Each map has a scale of its own, or most would be of one colour. */
export function mapLayout({ axes, spots, cells }: HeatMap, width: number): MapLayout {
  const quantities = cells.map(quantityOf);
  const shares = quantities.flatMap(quantity => quantity?.value ?? []);
  const [low, high] = [Math.min(...shares), Math.max(...shares)];
  const percents = cells.map(({ text }) => /\d[\d.e-]*%/.exec(text)?.[0] ?? '');
  const ends = [low, high].map(end => quantities.findIndex(quantity => quantity?.value === end));
  // Colours would magnify a difference that is too small to print.
  const isFlat = percents[ends[0]] === percents[ends[1]];
  const signs = quantities.map(quantity => (quantity ? signsOf(quantity) : ''));

  const labels = axes.map(stepLabels);
  const marginLeft = roomFor(labels[1]) + 14;
  const length = width - marginLeft - MARGIN_RIGHT;
  const ticks = [spaced(labels[0].length, length, roomFor(labels[0])), spaced(labels[1].length, MAP_HEIGHT, 17)];
  const size = { width: length / labels[0].length, height: MAP_HEIGHT / labels[1].length };
  const numbers = percents.map((percent, index) => signs[index] + percent);
  const numbered = size.height >= 14 && size.width >= 0.77 * (roomFor(numbers) - 14) + 1;
  const signKeys = Object.entries(MEANINGS)
    .filter(([sign]) => signs.some(each => each.includes(sign)))
    .map(([sign, text]): Key => ({ text, sample: 'sign', sign }));
  return {
    axes: axes.map(({ name }, at) => ({ name: axisLabel(name, 24), labels: labels[at], ticks: ticks[at] })),
    marginLeft,
    length,
    tiles: spots.map(({ at }, index) => {
      const [column, row] = axes.map(({ name, values }) => values.indexOf(at[name]));
      const quantity = quantities[index];
      const level = quantity && (isFlat ? 0.5 : (quantity.value - low) / (high - low));
      return { place: [column, row], level, text: (numbered ? numbers : signs)[index] };
    }),
    fontSize: numbered ? 10 : rounded(Math.min(10, size.height, size.width / 1.3)),
    ends: ends.map(end => numbers[end]),
    isFlat,
    keys: [...signKeys, ...faultKeys(spots)],
  };
}

/** One share against two parameters. */
export function heatMap(map: Chart<HeatMap>, setting: Setting): Html {
  const { spots, name, cells } = map;
  const { width, current } = setting;
  const { axes, marginLeft, length, tiles, fontSize, ends, isFlat, keys } = mapLayout(map, width);
  const [column, row] = map.axes.map(axis => stepOf(axis, current?.[axis.name]));
  const marksCurrent = column !== undefined && row !== undefined;
  const size = { width: length / axes[0].labels.length, height: MAP_HEIGHT / axes[1].labels.length };

  const overlay = (place: Placer): Content => {
    const boxAt = (x: number, y: number): Box => ({ x: place('x', x - 0.5), y: place('y', y + 0.5), ...size });
    const targets = tiles.map(({ place, level }, index): Target => {
      const target = { spot: spots[index], box: boxAt(...place), place };
      if (level !== undefined)
        return { ...target, lines: [readingText(name, cells[index], 'share')], fill: colourAt(level) };
      return { ...target, lines: spots[index].reason ? [] : [`${name}: not available`], fill: INK.track };
    });
    const labels = tiles.map(({ place: [column, row], level, text }, index) => {
      const [x, y] = [place('x', column), place('y', row)];
      if (level === undefined) return spots[index].reason ? cross(x, y, rounded(0.35 * fontSize)) : null;
      return text && html`<text x="${x}" y="${y}" dy="0.35em" fill="${isDark(level) ? '#fff' : '#111'}">${text}</text>`;
    });
    return [
      scaleView(name, ends[0], ends[1], isFlat),
      targetsView(targets, 'cells', setting),
      html`<g font-size="${fontSize}" pointer-events="none">${labels}</g>`,
      marksCurrent && html`<g class="current" pointer-events="none">${frame(boxAt(column, row))}</g>`,
    ];
  };

  return draw(map.title, {
    keys: marksCurrent ? [...keys, { text: 'in the file', sample: 'frame' }] : keys,
    width,
    height: HEAD + MAP_HEIGHT + FOOT,
    marginTop: HEAD,
    marginBottom: FOOT,
    marginLeft,
    marginRight: MARGIN_RIGHT,
    x: { ...stepScale(axes[0]), axis: 'bottom', labelOffset: 36 },
    y: { ...stepScale(axes[1]), axis: 'left', labelOffset: marginLeft - 2 },
    overlay,
  });
}
