// Changes to the radial flow that leave every type's balance as it was, so that any amounts of them give a valid bound.

import { range } from '../../market/bundle';
import type { Terms } from '../../numerics/program';
import { type Cell, cellOf, type CubePoint, stepped } from './cube';
import { type Inflow, radialFluxes } from './radial-flow';

/** An inflow whose rate is moved by some of the amounts. Below 0 the flow runs the other way, and is the neighbour's. */
export interface AdjustableInflow extends Inflow {
  terms: Terms;
}

/** A cube, with each of its axes cut into equal parts. */
export interface Grid {
  dimension: number;
  parts: number;
}

/** By dimension. Beyond two it gains too little for its cost. */
const IRONING_DIRECTIONS = [
  [],
  [[1]],
  [
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -1],
  ],
];

/**
 * How many amounts a grid has. First come the circulations: for each pair of axes, a stream function that is bilinear
 * between the inner nodes and 0 on the boundary. Then the ironing, which may not be negative: for each direction and
 * part, an equal flow each way between types that lie one part apart.
 */
export function amountsOf({ dimension, parts }: Grid): { circulations: number; ironing: number } {
  const size = parts ** dimension;
  return {
    circulations: (size * dimension * (dimension - 1)) / 2,
    ironing: size * (IRONING_DIRECTIONS[dimension]?.length ?? 0),
  };
}

function indexOf({ parts }: Grid, table: number, place: number[]): number {
  return place.reduce((index, part) => index * parts + part, table);
}

/** The inner nodes whose interpolation weights differ between two coordinates, or are not 0 at one, with that change. */
function nodeWeights({ parts }: Grid, high: number, low = 0): Terms {
  const weightAt = (node: number, coordinate: number): number => Math.max(0, 1 - Math.abs(parts * coordinate - node));
  const [above, below] = [Math.floor(parts * high), Math.floor(parts * low)];
  const weights: Terms = [];
  for (const node of above === below ? [above, above + 1] : new Set([below, below + 1, above, above + 1])) {
    const weight = weightAt(node, high) - weightAt(node, low);
    if (node > 0 && node < parts && weight !== 0) weights.push([node, weight]);
  }
  return weights;
}

/** The circulations' flux down through a face, times `scale`: the stream functions' mean slopes across it. */
function curl(grid: Grid, cells: Cell[], axis: number, level: number, scale: number): Terms {
  const terms: Terms = [];
  const place = cells.map(({ low, high }) => Math.min(grid.parts - 1, Math.floor((grid.parts * (low + high)) / 2)));
  const nodes = nodeWeights(grid, level);
  cells.forEach(({ low, high }, other) => {
    if (other === axis) return;
    const later = Math.max(axis, other);
    const plane = (later * (later - 1)) / 2 + Math.min(axis, other);
    const factor = (axis < other ? scale : -scale) / (high - low);
    const corner = [...place];
    for (const [across, rise] of nodeWeights(grid, high, low)) {
      for (const [node, weight] of nodes) {
        corner[axis] = node;
        corner[other] = across;
        terms.push([indexOf(grid, plane, corner), factor * weight * rise]);
      }
    }
  });
  return terms;
}

const SIDES = [1, -1] as const;

export function adjustableInflows(grid: Grid, { point, axes }: CubePoint): AdjustableInflow[] {
  const inflows: AdjustableInflow[] = [];
  const cells = axes.map((axis, at) => cellOf(axis, point[at]));
  const upper = radialFluxes(cells);
  for (const axis of range(grid.dimension)) {
    const { low, high } = cells[axis];
    for (const side of SIDES) {
      const level = side > 0 ? high : low;
      if (level === 0 || level === 1) continue;
      const next = stepped(axes[axis], point[axis], side);
      const flux = (side > 0 ? upper : radialFluxes(cells.with(axis, cellOf(axes[axis], next))))[axis];
      const scale = side / (high - low);
      inflows.push({ point: point.with(axis, next), rate: scale * flux, terms: curl(grid, cells, axis, level, scale) });
    }
  }
  const { circulations } = amountsOf(grid);
  IRONING_DIRECTIONS[grid.dimension]?.forEach((direction, table) => {
    for (const side of SIDES) {
      const next = point.map((coordinate, axis) => coordinate + (side * direction[axis]) / grid.parts);
      if (next.some(coordinate => coordinate <= 0 || coordinate >= 1)) continue;
      const start = (side > 0 ? point : next).map(coordinate => Math.floor(grid.parts * coordinate));
      inflows.push({ point: next, rate: 0, terms: [[circulations + indexOf(grid, table, start), 1]] });
    }
  });
  return inflows;
}
