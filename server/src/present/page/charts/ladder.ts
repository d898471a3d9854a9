import { type GameResult, gFigure, type MarketGameResult, type Theorem } from '../../../api/records';
import { exactly, type Figure } from '../../../numerics/figure';
import { format } from '../../figures';
import type { Html } from '../html';
import { draw, errorBars, extentOf, highOf, INK, roomFor, tickText, withoutMargin } from './plot';
import * as Plot from '@observablehq/plot';

interface Point {
  q: number;
  quantity: Figure;
}

const valueOf = (point: Point): number => point.quantity.value;

/** Each rung is the square of the one before, so rungs are set at equal steps and not to scale. */
function overRungs(points: Point[], digits: number, height: number): Plot.PlotOptions {
  const domain = extentOf(points.map(point => point.quantity));
  return {
    height,
    marginTop: 28,
    marginBottom: 44,
    marginLeft: 60,
    marginRight: 12,
    x: {
      type: 'point',
      domain: [...new Set(points.map(point => point.q))].sort((a, b) => a - b),
      padding: 0.7,
      label: 'capacity q',
      labelOffset: 40,
      tickFormat: (q: number) => format.capacity(q, digits),
    },
    y: { domain, label: null, ticks: 4, tickSize: 0, tickFormat: tickText, grid: true },
    color: { type: 'identity' },
  };
}

const BAND = { stroke: INK.benchmark, strokeOpacity: 0.55, strokeWidth: 18 };
const HALO = { stroke: INK.paper, strokeWidth: 4, fill: INK.text };

/** f(q), with the certificate as the rise into the chosen rung. `caption` words the certificate. */
export function ladderChart({ ladder, q: chosen }: Theorem, caption: string, digits: number): Html {
  const points = ladder.map(({ q, f }) => ({ q, quantity: f }));
  const at = (q: number): number => ladder.find(rung => rung.q === q)?.f.value ?? 0;
  const inkOf = ({ q }: Point): string => (q === chosen ? INK.guarantee : INK.faint);
  const rise = [
    { from: chosen ** 2, to: chosen, lower: at(chosen ** 2), upper: at(chosen), text: `certificate\n${caption}` },
  ];
  return draw('The value f(q) of the configuration LP on each rung of the ladder', {
    ...overRungs(points, digits, 270),
    marginRight: Math.max(12, roomFor(rise[0].text.split('\n')) - 70),
    marks: [
      Plot.ruleY([0], { stroke: INK.faint }),
      Plot.link(rise, { x1: 'from', x2: 'to', y: 'lower', stroke: INK.guarantee, strokeDasharray: '3 3' }),
      Plot.ruleX(rise, { x: 'to', y1: 'lower', y2: 'upper', stroke: INK.guarantee, strokeWidth: 5 }),
      Plot.text(rise, {
        x: 'to',
        y: [(rise[0].lower + rise[0].upper) / 2],
        text: 'text',
        lineHeight: 1.25,
        textAnchor: 'start',
        dx: 12,
        fontWeight: 600,
        ...HALO,
        fill: INK.guarantee,
      }),
      Plot.line(points, { x: 'q', y: valueOf, stroke: INK.faint }),
      Plot.dot(points, { x: 'q', y: valueOf, r: 3.5, fill: inkOf }),
      errorBars(points, 'y', { x: 'q' }),
      Plot.text(points, {
        x: 'q',
        y: ({ quantity }: Point) => highOf(quantity),
        dy: -14,
        dx: -12,
        ...HALO,
        text: ({ quantity }: Point) => withoutMargin(format.figure(quantity, digits)),
      }),
    ],
  });
}

/** From f(q) − f(q²) to f(q), where they are known. */
function bandsOf(result: GameResult | MarketGameResult): { q: number; from: number; to: number }[] {
  return 'buyer' in result
    ? result.points.map(({ q, f, fSquared }) => ({ q, from: f - fSquared, to: f }))
    : result.points.flatMap(({ q, f, drop }) => (f && drop ? { q, from: drop.value, to: f.value } : []));
}

/** g(q), against the range from f(q) − f(q²) to f(q). */
export function gameChart(result: GameResult | MarketGameResult, digits: number): Html {
  const points = result.points.map(rung => ({ q: rung.q, quantity: gFigure(rung) })).sort((a, b) => a.q - b.q);
  const labels = points.map(({ quantity }) => format.figure(quantity, digits));
  const bands = bandsOf(result);
  const ceilings = bands.map(({ q, to }) => ({ q, quantity: exactly(to) }));
  return draw('The value g(q) of the game, against the range from f(q) − f(q²) to f(q)', {
    ...overRungs([...ceilings, ...points], digits, 210),
    marks: [
      Plot.ruleY([0], { stroke: INK.faint }),
      Plot.ruleX(bands, { x: 'q', y1: 'from', y2: 'to', ...BAND }),
      Plot.line(points, { x: 'q', y: valueOf, stroke: INK.guarantee }),
      Plot.dot(points, { x: 'q', y: valueOf, r: 4.5, fill: INK.guarantee }),
      Plot.text(points, { x: 'q', y: valueOf, text: labels, textAnchor: 'end', dx: -14, dy: -10, ...HALO }),
    ],
  });
}
