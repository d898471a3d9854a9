import { type Quantity, quantityOf } from '../../tables/table';
import type { Curves, HeatMap } from '../charts/chart';
import { PLOT_HEIGHT, valueAxis } from '../charts/curves';
import { channelsAt, isDark, MAP_HEIGHT, mapLayout, SCALE_STEPS } from '../charts/heat-map';
import { parameterAxis } from '../charts/parameter-axis';
import { hasInterval, highOf, lowOf, NARROW_WIDTH, WIDTH } from '../charts/plot';
import { tickTextAmong } from '../charts/text';
import * as tex from './tex';
import { axisOf, colour, environment, plot, pt, type Reading, stepAxis, words } from './tex';

/** The stretches of a curve between the points that have no figure. */
function stretchesOf(readings: (Reading | undefined)[]): Reading[][] {
  const stretches: Reading[][] = [[]];
  for (const reading of readings) {
    if (reading) stretches[stretches.length - 1].push(reading);
    else stretches.push([]);
  }
  return stretches.filter(stretch => stretch.length > 1);
}

/** Over all the curves of a chart. Several times as many exhaust TeX's memory. */
const MOST_POINTS = 6000;

function runsOf(readings: Reading[], size: number): Reading[][] {
  return Array.from({ length: Math.ceil(readings.length / size) }, (_, at) =>
    readings.slice(at * size, (at + 1) * size),
  );
}

/** Keeps both ends, and from each run of points those that reach lowest and highest, so that no peak is lost. */
function outline(stretch: Reading[], size: number): Reading[] {
  const extremes = runsOf(stretch, size).flatMap(run =>
    [({ value }: Quantity): number => value, lowOf, highOf].flatMap(read => {
      const sorted = run.toSorted((a, b) => read(a.quantity) - read(b.quantity));
      return [sorted[0], sorted[sorted.length - 1]];
    }),
  );
  const kept = new Set([stretch[0], ...extremes, stretch[stretch.length - 1]]);
  return stretch.filter(reading => kept.has(reading));
}

export function curvePlots(chart: Curves): string[] {
  const { axis, spots, curves } = chart;
  const length = WIDTH - 80;
  const [across, up] = [parameterAxis(axis, length), valueAxis(chart)];
  const tickFormat = tickTextAmong(across.ticks);
  const x = axisOf(
    'x',
    across.domain,
    across.ticks.map(value => ({ value, label: tickFormat(value) })),
    across.type,
  );
  const y = axisOf(
    'y',
    up.domain,
    up.ticks.map(value => ({ value, label: up.tickFormat(value) })),
    up.type,
  );
  const places = spots.map(({ at }) => x.at(at[axis.name]));
  const crowded = length / axis.values.length < 9;
  const total = spots.length * curves.length;
  const run = total > MOST_POINTS ? Math.ceil((4 * total) / MOST_POINTS) : 1;
  const plots = curves.map(({ name, pen, cells }) => {
    const along = cells.map((cell, at) => {
      const quantity = quantityOf(cell);
      return quantity && { place: places[at], quantity };
    });
    const [readings, stretches] = [
      along.filter(reading => reading !== undefined),
      stretchesOf(along).map(stretch => outline(stretch, run)),
    ];
    const through = (stretch: Reading[], read: typeof lowOf): string[] =>
      stretch.map(({ place, quantity }) => `(${place},${y.at(read(quantity))})`);
    const bands = stretches
      .filter(stretch => stretch.some(({ quantity }) => hasInterval(quantity)))
      .map(stretch => [...through(stretch, lowOf), ...through(stretch, highOf).reverse()]);
    // Symbols that would overlap only cost TeX memory, so each run of points gets one of each kind.
    const marked = runsOf(readings, Math.ceil((3 * axis.values.length) / length)).flatMap(run => [
      ...new Map(run.map(reading => [`${reading.quantity.exact} ${reading.quantity.bound}`, reading])).values(),
    ]);
    return {
      under: bands.flatMap(band => plot(`draw=none, fill=${colour(pen.ink)}, fill opacity=0.18`, band, ' -- cycle')),
      over: [
        `% ${words(name).slice(1, -1)}`,
        ...stretches.flatMap(stretch =>
          plot(
            tex.penOptions(pen),
            through(stretch, ({ value }) => value),
          ),
        ),
        ...(crowded ? [] : tex.whiskers(readings, 'y', y, true)),
        ...tex.symbols(marked, y, pen.ink, pen.width / 2 + (crowded ? 0.25 : 1.5)),
      ],
    };
  });
  const options = [tex.VALUE_GRID, `enlarge x limits=0.02, xlabel=${words(across.label)}`];
  return environment([length, PLOT_HEIGHT], [x, y], options, [
    ...(run > 1 ? [`% To fit TeX's memory, a curve keeps only the extremes of every ${run} points.`] : []),
    ...plots.flatMap(({ under }) => under),
    ...plots.flatMap(({ over }) => over),
    ...plot(
      tex.CROSS,
      spots.flatMap(({ reason }, at) => (reason ? `(${places[at]},${y.at(up.domain[0])})` : [])),
    ),
  ]);
}

function fillAt(level: number): string {
  const [red, green, blue] = channelsAt(level);
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

/** The colours above a map, between the words for its lowest and its highest share. */
function scalePlot([from, to]: (string | undefined)[], isFlat: boolean): string[] {
  if (from === undefined || to === undefined) return [];
  const levels = isFlat ? [0.5, 0.5, 0.5] : Array.from({ length: SCALE_STEPS }, (_, step) => step / (SCALE_STEPS - 1));
  return [
    `\\begin{scope}[shift={(${pt(isFlat ? 0 : 50)},${pt(MAP_HEIGHT + 10)})}, x=${pt(5)}, y=${pt(11)}]`,
    ...levels.map((level, step) => `  \\fill[fill=${fillAt(level)}] (${step},0) rectangle +(1.05,1);`),
    ...(isFlat ? [] : [`  \\node[left] at (0,0.5) ${words(from)};`]),
    `  \\node[right] at (${levels.length},0.5) ${words(isFlat ? `${to} throughout` : to)};`,
    '\\end{scope}',
  ];
}

/** The tiles are drawn by TikZ beneath an empty axis, since pgfplots runs out of memory on the largest maps. */
export function mapPlots(map: HeatMap): string[] {
  const { axes, length, tiles, fontSize, ends, isFlat } = mapLayout(map, NARROW_WIDTH);
  const [x, y] = axes.map(({ labels, ticks }, at) => stepAxis(at === 0 ? 'x' : 'y', labels, ticks));
  const marks = tiles.flatMap(({ place, level, text }, at) => {
    if (level === undefined) return map.spots[at].reason ? `\\node[plfault] at (${place}) {$\\times$};` : [];
    return text ? `\\node[${isDark(level) ? 'white' : 'black'}] at (${place}) ${words(text)};` : [];
  });
  return [
    `\\begin{scope}[x=${pt(length)}/${axes[0].labels.length}, y=${pt(MAP_HEIGHT)}/${axes[1].labels.length}, shift={(0.5,0.5)},`,
    `    every node/.style={inner sep=0pt, scale=${(fontSize / 12).toFixed(2)}}]`,
    ...tiles.map(
      ({ place, level }) =>
        `  \\fill[fill=${level === undefined ? 'pltrack' : fillAt(level)}] (${place}) +(-0.5,-0.5) rectangle +(0.5,0.5);`,
    ),
    ...marks.map(mark => `  ${mark}`),
    '\\end{scope}',
    ...environment([length, MAP_HEIGHT], [x, y], [`xlabel=${words(axes[0].name)}, ylabel=${words(axes[1].name)}`], []),
    ...scalePlot(ends, isFlat),
  ];
}
