import { tidy } from '../../../numerics/figure';

/** The least of 1, 2 and 5 times a power of ten that is no less than a value. */
export function roundAbove(value: number): number {
  if (!(value > 0 && value < Infinity)) return 1;
  const power = Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map(factor => Number(`${factor}e${power}`)).find(round => round >= tidy(value)) ?? value;
}

/** Round numbers from `low` to `high`, with at most `most` steps between them. */
export function roundTicks(low: number, high: number, most: number): number[] {
  if (!(high > low)) return [low];
  const step = roundAbove((high - low) / most);
  const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)];
  return Array.from({ length: last - first + 1 }, (_, at) => tidy((first + at) * step, 15) || 0);
}

/** Of `count` positions along `length`, as many as leave `room` for each label. */
export function spaced(count: number, length: number, room: number): number[] {
  const step = Math.ceil(count / Math.max(1, Math.floor(length / room)));
  return Array.from({ length: Math.ceil(count / step) }, (_, index) => index * step);
}
