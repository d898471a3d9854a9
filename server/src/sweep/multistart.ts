// A global search of the unit cube for costly functions: a scatter of points, then descents from the best of them.
// What is evaluated depends on the values alone, and not on the order in which they arrive.

import { range } from '../market/bundle';
import { haltonStreams, randomStream } from '../numerics/random';
import { byValue, descend, type Objective, type Vertex } from './nelder-mead';

export interface Multistart {
  objective: Objective;
  /** For each axis, the step from one listed value to the next; 0 for an interval. */
  grains: number[];
  /** Points that have been evaluated already. */
  known: Vertex[];
  evaluations: number;
  seed: number;
}

/** Descents that run side by side. It is fixed, so that the result does not depend on the threads. */
const DESCENTS = 4;
const SCATTERED_SHARE = 0.25;
/** The search ends after this many rounds in a row that gain less than `GAIN`. */
const PATIENCE = 2;
const GAIN = 1e-7;

/** Evenly spread, but for some that crowd towards the faces and some on the corners, where hard markets often are. */
function scatter(dimensions: number, count: number, seed: number): number[][] {
  const random = randomStream(seed, 'scatter');
  const corners = range(Math.min(2 ** dimensions, Math.floor(count / 3))).map(corner =>
    range(dimensions).map(axis => (2 ** dimensions <= count / 3 ? (corner >> axis) & 1 : Math.round(random()))),
  );
  const nearFace = (unit: number): number => (unit < 0.5 ? (2 * unit) ** 6 / 2 : 1 - (2 - 2 * unit) ** 6 / 2);
  const inner = haltonStreams(count - corners.length, random).map((stream, at) =>
    range(dimensions).map(() => (at % 2 === 1 && random() < 0.7 ? nearFace(stream()) : stream())),
  );
  return [...corners, ...inner];
}

/** The best few that lie apart, and so are likely to be in different basins. */
function bestApart(vertices: Vertex[], count: number): Vertex[] {
  const chosen: Vertex[] = [];
  for (const vertex of vertices.filter(({ value }) => value < Infinity).sort(byValue)) {
    const isApart = ({ point }: Vertex): boolean => point.some((unit, at) => Math.abs(unit - vertex.point[at]) > 0.1);
    if (chosen.length < count && chosen.every(isApart)) chosen.push(vertex);
  }
  return chosen;
}

/** The next listed value on either side, along each axis that has a list. */
function neighbours({ point }: Vertex, grains: number[]): number[][] {
  return grains.flatMap((grain, axis) =>
    [point[axis] - grain, point[axis] + grain]
      .filter(unit => grain > 0 && unit >= 0 && unit <= 1)
      .map(unit => point.with(axis, unit)),
  );
}

/** Undefined if no point has a value. */
export async function minimise({
  grains,
  known,
  evaluations,
  seed,
  ...search
}: Multistart): Promise<Vertex | undefined> {
  let left = evaluations;
  const objective: Objective = point => {
    left--;
    return search.objective(point);
  };
  const evaluate = (points: number[][]): Promise<Vertex[]> =>
    Promise.all(points.map(async point => ({ point, value: await objective(point) })));

  const seen = [...known, ...(await evaluate(scatter(grains.length, Math.ceil(SCATTERED_SHARE * evaluations), seed)))];
  let starts = bestApart(seen, DESCENTS);
  let [best] = starts;
  if (!best) return undefined;
  for (let round = 0, idle = 0; idle < PATIENCE && left > 2 * grains.length; round++) {
    // A small budget is better spent on one descent that gets somewhere.
    const each = Math.min(left, Math.max(15 * grains.length, left / (3 * DESCENTS)));
    const descents = starts.slice(0, Math.max(1, Math.floor(left / each))).map((start, at) => {
      const reach = grains.map((grain, axis) => {
        const toFace = Math.min(start.point[axis], 1 - start.point[axis]) || 1;
        // Every other restart is in proportion to the distance from the face, which suits a very small value.
        const size = round === 0 ? 0.15 : 0.2 / 4 ** (at >> 1);
        return Math.max(grain, at % 2 === 1 && round > 0 ? 2 * size * Math.min(0.5, toFace) : size);
      });
      return descend(objective, start, reach, each, randomStream(seed, 'descent', round * DESCENTS + at));
    });
    const ends = (await Promise.all(descents)).sort(byValue);
    const beside = (await evaluate(neighbours([best, ends[0]].sort(byValue)[0], grains))).sort(byValue);
    const [leader] = [best, ...ends, ...beside].sort(byValue);
    idle = leader.value < best.value - GAIN ? 0 : idle + 1;
    best = leader;
    const rivals = [...beside, ...bestApart([best, ...ends], 2).slice(1)].filter(({ value }) => value < Infinity);
    starts = range(DESCENTS).map(at => (at === DESCENTS - 1 && rivals[round % 2]) || best);
  }
  return best;
}
