import type * as Plot from '@observablehq/plot';
import type { SweepAxis } from '../../../api/records';
import { tidy } from '../../../numerics/figure';
import { type Cell, type Quantity, quantityOf } from '../../tables/table';
import { type Content, type Html, html } from '../html';
import { type LegendEntry, legendOf } from './legend';
import { axisLabel, draw, INK, type Placer, roomFor, tickText } from './plot';
import {
  type Box,
  cross,
  readingText,
  rectangle,
  rounded,
  type Setting,
  type Spot,
  type Target,
  targetsView,
} from './points';

export interface HeatMap {
  /** Along the foot, and up the side. */
  axes: SweepAxis[];
  spots: Spot[];
  name: string;
  /** A share for each spot. */
  cells: Cell[];
}

/** From the lowest share to the highest. Lightness rises throughout, so the order survives printing in grey. */
const RAMP = [
  [48, 32, 104],
  [44, 104, 160],
  [62, 170, 156],
  [168, 214, 118],
  [250, 240, 170],
];

function colourAt(level: number): string {
  const position = level * (RAMP.length - 1);
  const below = Math.min(RAMP.length - 2, Math.floor(position));
  const mixed = RAMP[below].map((from, channel) => from + (position - below) * (RAMP[below + 1][channel] - from));
  return `rgb(${mixed.map(Math.round).join(',')})`;
}

const inkOn = (level: number): string => (level < 0.4 ? '#fff' : '#111');

/** Two fit side by side. */
export const MAP_WIDTH = 340;
const PLOT_HEIGHT = 210;
const FOOT = 44;
const HEAD = 44;
const SCALE_STEPS = 24;
const MEANINGS = { '≈': 'sampled', '≥': 'at least', '≤': 'at most' };

function signsOf({ exact, bound }: Quantity): string {
  return (bound === 'lower' ? '≥' : bound === 'upper' ? '≤' : '') + (exact ? '' : '≈');
}

/** With the fewest digits that tell an interval's values apart. */
function stepLabels({ values, spacing }: SweepAxis): string[] {
  const labels = (digits: number): string[] => values.map(value => tickText(tidy(value, digits)));
  const short = spacing === 'list' ? undefined : [3, 4].map(labels).find(all => new Set(all).size === all.length);
  return short ?? labels(15);
}

/** Values are set at equal steps, and as many are named as fit. */
function stepAxis(axis: SweepAxis, length: number, room: number): Plot.ScaleOptions {
  const { name, values } = axis;
  const labels = stepLabels(axis);
  const every = Math.ceil((values.length * room) / length);
  return {
    domain: [-0.5, values.length - 0.5],
    ticks: [...values.keys()].filter(step => step % every === 0),
    tickFormat: (step: number) => labels[step],
    tickSize: 3,
    label: axisLabel(name, 24),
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

const frame = (box: Box): Content => [
  rectangle(box, html`fill="none" stroke="#fff" stroke-width="3.5"`),
  rectangle(box, html`fill="none" stroke="#111" stroke-width="1.5"`),
];

/** One share against two parameters. Each map has a scale of its own, or most would be of one colour. */
export function heatMap(description: string, map: HeatMap, setting: Setting): Html {
  const { axes, spots, name, cells } = map;
  const { width, current } = setting;
  const quantities = cells.map(quantityOf);
  const shares = quantities.flatMap(quantity => quantity?.value ?? []);
  const [low, high] = [Math.min(...shares), Math.max(...shares)];
  const percents = cells.map(({ text }) => /\d[\d.e-]*%/.exec(text)?.[0] ?? '');
  const ends = [low, high].map(end => quantities.findIndex(quantity => quantity?.value === end));
  // Colours would magnify a difference that is too small to print.
  const isFlat = percents[ends[0]] === percents[ends[1]];
  const levelOf = ({ value }: Quantity): number => (isFlat ? 0.5 : (value - low) / (high - low));

  const signs = quantities.map(quantity => (quantity ? signsOf(quantity) : ''));
  const [column, row] = axes.map(axis => stepOf(axis, current?.[axis.name]));
  const marksCurrent = column !== undefined && row !== undefined;
  const key: LegendEntry[] = [
    ...Object.entries(MEANINGS)
      .filter(([sign]) => signs.some(each => each.includes(sign)))
      .map(([sign, text]) => ({ text, sample: html`<text dy="0.33em">${sign}</text>` })),
    ...(spots.some(({ reason }) => reason) ? [{ text: 'no result', sample: cross(0, 0) }] : []),
    ...(marksCurrent ? [{ text: 'in the file', sample: frame({ x: -5, y: -5, width: 10, height: 10 }) }] : []),
  ];
  const legend = legendOf(key, width);

  const [xRoom, yRoom] = axes.map(axis => roomFor(stepLabels(axis)));
  const [marginLeft, marginRight] = [yRoom + 14, 18];
  const length = width - marginLeft - marginRight;
  const size = { width: length / axes[0].values.length, height: PLOT_HEIGHT / axes[1].values.length };
  const numbers = percents.map((percent, index) => signs[index] + percent);
  const numbered = size.height >= 14 && size.width >= 0.77 * (roomFor(numbers) - 14) + 1;
  const fontSize = numbered ? 10 : rounded(Math.min(10, size.height, size.width / 1.3));

  const overlay = (place: Placer): Content => {
    const boxAt = (x: number, y: number): Box => ({ x: place('x', x - 0.5), y: place('y', y + 0.5), ...size });
    const targets = spots.map((spot, index): Target => {
      const [x, y] = axes.map(axis => axis.values.indexOf(spot.at[axis.name]));
      const quantity = quantities[index];
      const lines = quantity
        ? [readingText(name, cells[index], 'share')]
        : spot.reason
          ? []
          : [`${name}: not available`];
      return { spot, box: boxAt(x, y), place: [x, y], lines, fill: quantity ? colourAt(levelOf(quantity)) : INK.track };
    });
    const labels = targets.map(({ spot, place: [column, row] }, index) => {
      const [x, y, quantity] = [place('x', column), place('y', row), quantities[index]];
      if (!quantity) return spot.reason ? cross(x, y, rounded(0.35 * fontSize)) : null;
      const text = numbered ? numbers[index] : signs[index];
      return text && html`<text x="${x}" y="${y}" dy="0.35em" fill="${inkOn(levelOf(quantity))}">${text}</text>`;
    });
    return [
      scaleView(name, numbers[ends[0]], numbers[ends[1]], isFlat),
      targetsView(targets, 'cells', setting),
      html`<g font-size="${fontSize}" pointer-events="none">${labels}</g>`,
      marksCurrent && html`<g class="current" pointer-events="none">${frame(boxAt(column, row))}</g>`,
      html`<g transform="translate(0,${HEAD + PLOT_HEIGHT + FOOT})">${legend.view}</g>`,
    ];
  };

  return draw(description, {
    width,
    height: HEAD + PLOT_HEIGHT + FOOT + legend.height,
    marginTop: HEAD,
    marginBottom: FOOT + legend.height,
    marginLeft,
    marginRight,
    x: { ...stepAxis(axes[0], length, xRoom), axis: 'bottom', labelOffset: 36 },
    y: { ...stepAxis(axes[1], PLOT_HEIGHT, 17), axis: 'left', labelOffset: marginLeft - 2 },
    overlay,
  });
}
