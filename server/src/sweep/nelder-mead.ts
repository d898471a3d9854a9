// Nelder and Mead's simplex method, in the unit cube. It needs few evaluations, and can follow the valley along a kink.

import type { Random } from '../numerics/random';

/** Lower is better, and infinite where there is no value. */
export type Objective = (point: number[]) => Promise<number>;

export interface Vertex {
  point: number[];
  value: number;
}

export const byValue = (a: Vertex, b: Vertex): number => (a.value === b.value ? 0 : a.value < b.value ? -1 : 1);

/** A simplex this small, beside its distance from the nearest face, has converged. */
const TOLERANCE = 3e-7;
/** Stops the approach to an end where the market has an error, before rounding errors take over. */
const NEAREST = 1e-9;

/** A step that would leave the cube stops on its face, so that the ends of a range are reached exactly. */
const clamped = (unit: number): number => (unit < NEAREST ? 0 : unit > 1 - NEAREST ? 1 : unit);

function hasConverged([best, ...others]: Vertex[]): boolean {
  return best.point.every((unit, axis) => {
    const slack = NEAREST + TOLERANCE * Math.min(unit, 1 - unit);
    return others.every(({ point }) => Math.abs(point[axis] - unit) <= slack);
  });
}

/** `reach` is the size of the first simplex along each axis. Its shape is random, so that a restart sees new ground. */
export async function descend(
  objective: Objective,
  start: Vertex,
  reach: number[],
  evaluations: number,
  random: Random,
): Promise<Vertex> {
  let left = evaluations;
  const vertexAt = async (units: number[]): Promise<Vertex> => {
    const point = units.map(clamped);
    left--;
    return { point, value: await objective(point) };
  };
  const corner = (axis: number): Promise<Vertex> =>
    vertexAt(
      start.point.map((unit, at) => {
        const step = reach[at] * (at === axis ? 1 : 0.7 * random()) * (random() < 0.5 ? -1 : 1);
        return unit + step < 0 || unit + step > 1 ? unit - step : unit + step;
      }),
    );
  let simplex = [start, ...(await Promise.all(reach.map((_, axis) => corner(axis))))].sort(byValue);

  while (left > 0 && !hasConverged(simplex)) {
    const [best, worst, kept] = [simplex[0], simplex.at(-1)!, simplex.slice(0, -1)];
    const centre = reach.map((_, axis) => kept.reduce((total, { point }) => total + point[axis], 0) / kept.length);
    const beyond = (factor: number): Promise<Vertex> =>
      vertexAt(centre.map((unit, axis) => unit + factor * (unit - worst.point[axis])));
    let next = await beyond(1);
    if (next.value < best.value) next = [next, await beyond(2)].sort(byValue)[0];
    else if (next.value >= kept.at(-1)!.value) {
      const toBeat = Math.min(next.value, worst.value);
      next = await beyond(next.value < worst.value ? 0.5 : -0.5);
      if (next.value >= toBeat) {
        const halfway = ({ point }: Vertex): Promise<Vertex> =>
          vertexAt(point.map((unit, axis) => (unit + best.point[axis]) / 2));
        simplex = [best, ...(await Promise.all(simplex.slice(1).map(halfway)))].sort(byValue);
        continue;
      }
    }
    simplex = [...kept, next].sort(byValue);
  }
  return simplex[0];
}
