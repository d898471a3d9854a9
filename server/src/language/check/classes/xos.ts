import { maskToBundle, range, totalOver } from '../../../market/bundle';
import type { CheckBudget } from '../budget';

const ROUNDING = 1e-11;

/** Parts of a bundle, by mask, with their weights. */
export type Cover = [part: number, weight: number][];

/**
 * Undefined if some prices on the bundle's items add up to its value while no part of it costs more than it is worth.
 * Otherwise the dual solution: a fractional cover of the bundle that is worth less than it.
 *
 * This is a packing LP of at most a few hundred rows. It runs as the user types, before any solver is loaded,
 * so it has a simplex of its own, on the condensed tableau and with Bland's rule.
 */
export function cheaperCover(values: Float64Array, bundle: number, budget: CheckBudget): Cover | undefined {
  const bits: number[] = [];
  for (let rest = bundle; rest > 0; rest &= rest - 1) bits.push(rest & -rest);
  const last = bits.length;
  const width = last + 1;
  const height = (1 << last) - 1;
  // A row for each non-empty part, then the objective. Variables are numbered: prices first, then slacks.
  const tableau = new Float64Array((height + 1) * width);
  for (let part = bundle, row = 0; part > 0; part = (part - 1) & bundle, row++) {
    for (let column = 0; column < last; column++) tableau[row * width + column] = part & bits[column] ? 1 : 0;
    tableau[row * width + last] = values[part] / values[bundle];
  }
  const objective = tableau.subarray(height * width).fill(-1, 0, last);
  const free = bits.map((_, column) => column);
  const basic = new Int32Array(height).map((_, row) => last + row);
  while (objective[last] < 1 - ROUNDING) {
    budget.spend(2 * tableau.length + 100);
    let entering = -1;
    for (let column = 0; column < last; column++)
      if (objective[column] < -1e-9 && (entering < 0 || free[column] < free[entering])) entering = column;

    if (entering < 0) {
      // Row r is for the part whose items are the binary digits of `height` − r.
      const partOf = (row: number): number => totalOver(maskToBundle(height - row, range(last)), bits);
      return free.flatMap((variable, column): Cover =>
        variable >= last && objective[column] > 1e-9 ? [[partOf(variable - last), objective[column]]] : [],
      );
    }
    let leaving = -1;
    let step = Infinity;
    for (let row = 0; row < height; row++) {
      if (tableau[row * width + entering] < 1e-9) continue;
      const ratio = Math.max(0, tableau[row * width + last]) / tableau[row * width + entering];
      if (ratio < step || (ratio === step && basic[row] < basic[leaving])) [leaving, step] = [row, ratio];
    }
    pivot(tableau, width, leaving, entering);
    [free[entering], basic[leaving]] = [basic[leaving], free[entering]];
  }
  return undefined;
}

function pivot(tableau: Float64Array, width: number, row: number, column: number): void {
  const start = row * width;
  const divisor = tableau[start + column];
  tableau[start + column] = 1;
  for (let at = 0; at < width; at++) tableau[start + at] /= divisor;
  for (let other = 0; other < tableau.length; other += width) {
    const factor = tableau[other + column];
    if (other === start || factor === 0) continue;
    tableau[other + column] = 0;
    for (let at = 0; at < width; at++) tableau[other + at] -= factor * tableau[start + at];
  }
}
