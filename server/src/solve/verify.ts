import type { LinearSolution, Program } from '../numerics/program';

/** Solvers work to about 1e-7 on scaled data; an answer must pass at this, relative to the numbers in play. */
export const SOLVER_TOLERANCE = 1e-6;

function isFeasible(program: Program, values: Float64Array): boolean {
  const inside = (value: number, lower: number, upper: number, size: number): boolean =>
    value >= lower - SOLVER_TOLERANCE * size && value <= upper + SOLVER_TOLERANCE * size;
  return (
    program.variables.every(({ lower, upper }, index) =>
      inside(values[index], lower, upper, 1 + Math.abs(values[index])),
    ) &&
    program.rows.every(({ terms, lower, upper }) => {
      let total = 0;
      let size = 1;
      for (const [variable, coefficient] of terms) {
        total += coefficient * values[variable];
        size = Math.max(size, Math.abs(coefficient * values[variable]));
      }
      return inside(total, lower, upper, size);
    })
  );
}

/** Checks, outside the solver, that the values are feasible and that the duals prove them optimal. */
export function verifyLinear(program: Program, { objective, values, duals }: LinearSolution): boolean {
  const reduced = Float64Array.from(program.variables, variable => variable.objective);
  const sizes = reduced.map(cost => 1 + Math.abs(cost));
  let primal = 0;
  let dual = 0;
  // A multiplier pushes against one bound. Against a missing bound it must vanish.
  const lean = (multiplier: number, lower: number, upper: number, size: number): void => {
    const bound = multiplier > 0 ? upper : lower;
    if (Number.isFinite(bound)) dual += multiplier * bound;
    else if (!(Math.abs(multiplier) <= SOLVER_TOLERANCE * size)) dual = NaN;
  };
  program.rows.forEach(({ terms, lower, upper }, row) => {
    lean(duals[row], lower, upper, 1);
    for (const [variable, coefficient] of terms) {
      reduced[variable] -= duals[row] * coefficient;
      sizes[variable] = Math.max(sizes[variable], Math.abs(duals[row] * coefficient));
    }
  });
  program.variables.forEach(({ objective: cost, lower, upper }, index) => {
    lean(reduced[index], lower, upper, sizes[index]);
    primal += cost * values[index];
  });
  const slack = SOLVER_TOLERANCE * (1 + Math.abs(primal));
  return Math.abs(dual - primal) <= slack && Math.abs(objective - primal) <= slack && isFeasible(program, values);
}
