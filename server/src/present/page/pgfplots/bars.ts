import { spellForPdfLatex } from '../../escape';
import { barLayout, ticksOf, topOf } from '../charts/bar-layout';
import type { Bar, Bars } from '../charts/chart';
import { hasInterval, highOf, lowOf, WIDTH } from '../charts/plot';
import { rangeOf, STRIP_HEIGHT } from '../charts/strips';
import { axisLabel, roomFor } from '../charts/text';
import { spaced } from '../charts/ticks';
import { axisOf, colour, environment, plot, plotsBy, pt, stepAxis, VALUE_GRID, whiskers, words } from './tex';

export const ARROW = 'only marks, mark=triangle*, mark size=2.2pt, mark options={pltext, rotate=-90, yshift=1.1pt}';
export const SPAN = 'only marks, mark=diamond*, mark size=2pt, mark options={draw=pltext, fill=white}';

export const barOptions = (ink: string, isHollow: boolean): string =>
  isHollow ? `draw=${colour(ink)}, fill=${colour(ink)}!25` : `draw=none, fill=${colour(ink)}`;

const placed = (bars: (Bar | undefined)[]): (Bar & { place: number })[] =>
  bars.flatMap((bar, place) => (bar ? { ...bar, place } : []));

/** A name grows when its characters are spelt out, so that comes before it is given room. */
function spelt(chart: Bars): Bars {
  return {
    ...chart,
    rows: chart.rows.map(({ label }) => ({ label: spellForPdfLatex(label) })),
    panels: chart.panels.map(({ heading, bars }) => ({ heading: heading && spellForPdfLatex(heading), bars })),
  };
}

export function barPlots(chart: Bars): string[] {
  const { panels, rows, track } = chart;
  const { labels, headings, linesOf, corners, length, rowHeight, ticks } = barLayout(spelt(chart), WIDTH);
  const top = topOf(chart);
  const x = axisOf('x', [0, top], ticks);
  const y = axisOf('y', [-0.5, rows.length - 0.5], []);
  const shape = `xbar, bar width=${pt(15)}, bar shift=0pt`;
  return panels.flatMap((panel, at) => {
    const bars = placed(panel.bars);
    const corner = corners[at];
    const endOf = ({ quantity, span }: Bar): number => (track ? top : Math.max(highOf(quantity), span?.[1] ?? 0));
    const tip = ({ quantity, place }: (typeof bars)[number]): string => `(${x.at(quantity.value)},${place})`;
    const options = [
      `at={(${pt(corner.x)},${pt(-corner.y)})}, anchor=north west, y dir=reverse, x axis line style={draw=none}`,
      ...(track ? ['y axis line style={draw=none}'] : []),
      ...(headings[at].length > 0 ? [`title=${words(...headings[at])}`] : []),
    ];
    return environment([length, rows.length * rowHeight], [x, y], options, [
      ...(track
        ? plot(
            `${shape}, draw=none, fill=pltrack`,
            bars.map(({ place }) => `(${x.at(track.value)},${place})`),
          )
        : []),
      ...plotsBy(bars, ({ ink, quantity }) => `${shape}, ${barOptions(ink, quantity.bound === 'upper')}`, tip),
      ...whiskers(bars, 'x', x),
      ...plot(ARROW, bars.filter(({ quantity }) => quantity.bound === 'lower').map(tip)),
      ...plot(
        SPAN,
        bars.flatMap(({ span = [], place }) => span.map(end => `(${x.at(end)},${place})`)),
      ),
      ...(corner.hasLabels
        ? labels.map((lines, row) => `\\node[left, align=right] at (0,${row}) ${words(...lines)};`)
        : []),
      ...panel.bars.map(
        (bar, row) =>
          `\\node[right=1pt, align=left] at (${bar ? x.at(endOf(bar)) : 0},${row}) ${words(...(bar ? linesOf(bar) : ['–']))};`,
      ),
    ]);
  });
}

/** More whiskers than this in one picture would exhaust TeX's memory, so two lines show the ends of the intervals. */
const MOST_WHISKERS = 600;

export function stripPlots(chart: Bars): string[] {
  const { rows, panels } = spelt(chart);
  const length = WIDTH - 70;
  const labels = rows.map(({ label }) => axisLabel(label, 20));
  const y = axisOf('y', [0, topOf(chart)], ticksOf(chart, 3));
  return panels.flatMap(({ heading = '', bars: all }, at) => {
    const bars = placed(all);
    const x = stepAxis('x', labels, at === panels.length - 1 ? spaced(rows.length, length, roomFor(labels) + 8) : []);
    const steps = (valueOf: (bar: Bar) => number): string[] => [
      ...bars.map(bar => `(${bar.place - 0.5},${y.at(valueOf(bar))})`),
      `(${rows.length - 0.5},0)`,
    ];
    const isCrowded = rows.length * panels.length > MOST_WHISKERS;
    const edges = isCrowded && bars.some(({ quantity }) => hasInterval(quantity)) ? [lowOf, highOf] : [];
    const options = [
      `at={(0,${pt(-at * (STRIP_HEIGHT + 34))})}, anchor=north west`,
      VALUE_GRID,
      `title=${words(axisLabel(heading, 48))}`,
    ];
    return environment([length, STRIP_HEIGHT], [x, y], options, [
      ...plot(
        `const plot, ${barOptions(bars[0].ink, false)}`,
        steps(bar => bar.quantity.value),
        ' \\closedcycle',
      ),
      ...edges.flatMap(edge =>
        plot(
          'const plot, pltext, very thin',
          steps(bar => edge(bar.quantity)),
        ),
      ),
      ...(isCrowded ? [] : whiskers(bars, 'y', y, rows.length > 32)),
      `\\node[above left, plfaint] at (rel axis cs:1,1) ${words(rangeOf(all))};`,
    ]);
  });
}
