import type { SweepAxis } from '../../../api/records';
import { tidy } from '../../../numerics/figure';
import { axisLabel, roomFor, tickTextAmong } from './text';
import { roundTicks } from './ticks';

/** A list that spans less than this factor reads well enough on a plain axis. */
const LEAST_SPAN = 8;

/** The longest step between neighbours, over the shortest. */
function unevenness(values: number[]): number {
  const steps = values.slice(1).map((value, at) => value - values[at]);
  return Math.max(...steps) / Math.min(...steps);
}

function isSpacedByRatio({ values, spacing }: SweepAxis): boolean {
  if (spacing !== 'list') return spacing === 'ratio';
  const isWide = values.length > 2 && values[0] > 0 && values[values.length - 1] >= LEAST_SPAN * values[0];
  return isWide && unevenness(values.map(Math.log)) < unevenness(values);
}

/** Powers of ten between two positive numbers, with 2 and 5 times them where there are few; at most `most`. */
export function logTicks(low: number, high: number, most: number): number[] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, at) => first + at);
  const multiples = (factors: number[]): number[] =>
    powers
      .flatMap(power => factors.map(factor => Number(`${factor}e${power}`)))
      .filter(tick => tick >= tidy(low) && tick <= tidy(high));
  const fine = multiples([1, 2, 5]);
  if (fine.length <= most) return fine;
  const coarse = multiples([1]);
  return coarse.filter((_, at) => at % Math.ceil(coarse.length / most) === 0);
}

export interface Scale {
  type: 'linear' | 'log';
  domain: [number, number];
  ticks: number[];
}

/** For a parameter along the foot of a chart, `length` long. It spans the whole sweep before any point has arrived. */
export function parameterAxis(axis: SweepAxis, length: number): Scale & { label: string } {
  const { name, values, spacing } = axis;
  const [low, high] = [values[0], values[values.length - 1]];
  const log = isSpacedByRatio(axis);
  const spread = (value: number): number => (log ? Math.log(value) : value);
  const named = spacing === 'list' ? values : [low, high];
  const room = roomFor(named.map(tickTextAmong(named)));
  const step = (room / length) * (spread(high) - spread(low));
  const apart = values.every((value, at) => at === 0 || spread(value) - spread(values[at - 1]) >= step);
  const most = Math.max(2, Math.floor(length / Math.max(room + 16, 56)));
  // With no more ticks than whole steps, every tick is whole.
  const count = values.every(Number.isInteger) ? Math.min(most, high - low) : most;
  return {
    type: log ? 'log' : 'linear',
    domain: [low, high],
    ticks:
      spacing === 'list' && apart
        ? values
        : log
          ? logTicks(low, high, Math.floor(length / Math.max(room, 44)))
          : roundTicks(low, high, Math.max(1, count)),
    label: `${axisLabel(name, 24)}${log ? ' (log scale)' : ''}`,
  };
}
