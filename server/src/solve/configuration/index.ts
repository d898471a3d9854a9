import type { Valuation } from '../../model/valuations/valuation';
import { type RungValue, solveByAssignment } from './by-assignment';
import { solveByGlpk } from './by-glpk';
import { solveBySimplex } from './by-simplex';
import { type Configuration, type Party, ScaledProblem } from './problem';

export type { Configuration, Party };

function solveParties(parties: readonly Party[], capacities: Float64Array): Configuration {
  const problem = new ScaledProblem(parties, capacities);
  return solveBySimplex(problem) ?? solveByGlpk(problem);
}

/** The best lottery over bundles for each buyer, with item j given out at most `capacities[j]` times in expectation. */
export function solveConfiguration(valuations: readonly Valuation[], capacities: Float64Array): Configuration {
  return solveParties(valuations.map(valuation => ({ valuation, count: 1 })), capacities);
}

/** f(q) and optimal item duals for each of `capacities`, which must descend and be at most 1. */
export function solveRungs(parties: readonly Party[], itemCount: number, capacities: readonly number[]): RungValue[] {
  const solved: RungValue[] = [];
  capacities.forEach((q, rung) => {
    const above = solved[rung - 1];
    // Once no buyer's own row binds, f is linear in q and the same duals serve all the way down.
    if (above && isLinear(above, capacities[rung - 1])) solved.push({ ...above, value: (above.value * q) / capacities[rung - 1] });
    else solved.push(solveByAssignment(parties, itemCount, q) ?? solveParties(parties, new Float64Array(itemCount).fill(q)));
  });
  return solved;
}

function isLinear({ value, itemDuals }: RungValue, q: number): boolean {
  return value - q * itemDuals.reduce((a, b) => a + b, 0) <= 1e-13 * value;
}
