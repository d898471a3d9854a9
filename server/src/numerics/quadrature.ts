// Adaptive Clenshaw–Curtis quadrature. The rule includes both ends of a piece, so a monotone integrand cannot hide a
// narrow step between its nodes, as it can from a Gauss–Kronrod rule. The error is judged by the last Chebyshev
// coefficients, odd ones too, so two steps cannot cancel.

import { Failure } from './failure';

/** Of kind `too-large`, so that `unlessTooLarge` leaves the figure to another method. */
export const NOT_CONVERGED = new Failure('too-large', 'An integral did not reach its accuracy. Use method sample.');

const TOLERANCE = 1e-10;
const MOST_SPLITS = 5000;
const DEGREE = 16;
/** Evaluations of the integrand for each piece. */
export const NODE_COUNT = DEGREE + 1;

const INDICES = Array.from({ length: NODE_COUNT }, (_, k) => k);
const NODES = INDICES.map(k => Math.sin((Math.PI * k) / (2 * DEGREE)) ** 2);
const halvedAtEnds = (k: number): number => (k % DEGREE === 0 ? 0.5 : 1);
/** Row j takes the values at the nodes to the coefficient of the j-th Chebyshev polynomial. */
const COEFFICIENTS = INDICES.map(j =>
  INDICES.map(k => (2 / DEGREE) * halvedAtEnds(j) * halvedAtEnds(k) * Math.cos((Math.PI * j * k) / DEGREE)),
);
const WEIGHTS = INDICES.map(k => COEFFICIENTS.reduce((sum, row, j) => (j % 2 ? sum : sum + row[k] / (1 - j * j)), 0));
const LAST_COEFFICIENTS = COEFFICIENTS.slice(-4);

/** `fromBelow` asks for the limit from the left, at the upper end of a piece. */
export type Integrand = (x: number, fromBelow: boolean) => number;

interface Piece {
  from: number;
  to: number;
  value: number;
  error: number;
}

function measure(f: Integrand, from: number, to: number): Piece {
  const width = to - from;
  const [first, last] = [f(from, false), f(to, true)];
  if (first === last) return { from, to, value: width * first, error: 0 };
  const values = NODES.map((node, k) => {
    const x = from + node * width;
    return k === 0 ? first : k === DEGREE || x >= to ? last : f(x, false);
  });
  const times = (row: number[]): number => row.reduce((sum, weight, k) => sum + weight * values[k], 0);
  const error = width * LAST_COEFFICIENTS.reduce((sum, row) => sum + Math.abs(times(row)), 0);
  // The nodes are themselves rounded, and no splitting removes the error that this makes.
  const rounding = 8 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)) * Math.abs(first - last);
  return { from, to, value: width * times(WEIGHTS), error: error <= rounding ? 0 : error };
}

/**
 * The integral from the first of the ascending `points` to the last, to a relative 1e-10 or to within `slack`.
 * `f` must be monotone between neighbouring points. Throws `NOT_CONVERGED` if that accuracy cannot be confirmed.
 */
export function integrate(f: Integrand, points: readonly number[], slack = 0): number {
  let pieces = points.slice(1).map((to, at) => measure(f, points[at], to));
  while (pieces.length <= points.length + MOST_SPLITS) {
    const total = pieces.reduce((sum, { value }) => sum + value, 0);
    const errors = pieces.reduce((sum, { error }) => sum + error, 0);
    if (!Number.isFinite(total + errors)) break;
    // Numbers near the least double have few digits.
    const allowed = Math.max(TOLERANCE * Math.abs(total), slack, 1e-290);
    if (errors <= allowed) return total;
    const share = allowed / (pieces.length + 1);
    pieces = pieces.flatMap(piece => {
      const middle = (piece.from + piece.to) / 2;
      return piece.error <= share ? piece : [measure(f, piece.from, middle), measure(f, middle, piece.to)];
    });
  }
  throw NOT_CONVERGED;
}
