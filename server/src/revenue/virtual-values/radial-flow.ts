// The flow that carries each type's probability straight to the lowest corner of its cube (Cai, Devanur and Weinberg's
// duality, with rays as the chains).

import { gaussLegendre } from '../../numerics/gauss-legendre';
import { type Cell, cellOf, type CubePoint, stepped } from './cube';

/**
 * The constraint that the type at `point` does not envy the drawn one, with its multiplier for each unit of the drawn
 * one's probability. The virtual value is v − Σ rate·(v at the point − v). That bounds Rev if no type sends on more
 * than it receives and has.
 */
export interface Inflow {
  point: number[];
  rate: number;
}

/**
 * One inflow, from the next of `steps` equally likely types on the ray. With s the greatest of d coordinates, s^d is
 * uniform along every ray.
 */
export function alongRay({ point }: CubePoint, steps: number): Inflow[] {
  const level = point.reduce((a, b) => Math.max(a, b), 0) ** point.length;
  const above = steps - 1 - Math.floor(level * steps);
  if (above <= 0) return [];
  const stretch = (1 + 1 / (level * steps)) ** (1 / point.length);
  return [{ point: point.map(coordinate => Math.min(1 - 2 ** -53, coordinate * stretch)), rate: above }];
}

/**
 * For each axis, the probability that a uniform point's ray passes down through the cell's upper face, for each unit
 * of the face's area. With y the factor by which the point lies further out, that is high·∫ Π y·share(y) dy over the
 * other axes, where the share is the part of a side that y keeps inside the cube. Between the sides' upper ends the
 * integrand is a polynomial, so the rule is exact.
 */
export function radialFluxes(cells: Cell[]): number[] {
  const { nodes, weights } = gaussLegendre(Math.ceil(cells.length / 2));
  const inner = cells.reduce((most, { low }) => Math.max(most, low), 0);
  const fluxes = cells.map(() => 0);
  for (let level = 1, integral = 0; level > inner;) {
    const next = cells.reduce((most, { high }) => (high < level && high > most ? high : most), inner);
    const length = 1 / next - 1 / level;
    for (let node = 0; next > 0 && node < nodes.length; node++) {
      const y = 1 / level + length * nodes[node];
      let product = 1 / y;
      for (const { low, high } of cells) product *= Math.min(y, (1 - low * y) / (high - low));
      integral += length * weights[node] * product;
    }
    for (let axis = 0; axis < cells.length; axis++)
      if (cells[axis].high <= next) fluxes[axis] = cells[axis].high * integral;
    level = next;
  }
  return fluxes;
}

/** The same flow as an inflow through each upper face. It is averaged over a whole cell, which suits finite draws. */
export function throughFaces({ point, axes }: CubePoint): Inflow[] {
  const cells = axes.map((axis, at) => cellOf(axis, point[at]));
  return radialFluxes(cells).flatMap((flux, at) => {
    const { low, high } = cells[at];
    return flux > 0 ? { point: point.with(at, stepped(axes[at], point[at], 1)), rate: flux / (high - low) } : [];
  });
}
