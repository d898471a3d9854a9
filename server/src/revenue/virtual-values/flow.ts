import type { Direction } from '../../market/monotonicity';
import { evaluate } from '../../numerics/program';
import { adjustableInflows, type Grid } from './adjustments';
import type { CubePoint } from './cube';
import { alongRay, type Inflow, throughFaces } from './radial-flow';

/** One cohort's flow, as plain data. */
export interface Flow {
  /** Into how many types each ray is cut; or the flow comes through every face, which costs a draw for each axis. */
  raySteps: number | 'faces';
  /** The way to turn the draws in which the valuation is not monotone, or 0 to tell them to the seller. */
  unordered: Direction;
  /** For the branches that were fitted. */
  adjusted: Map<string, Grid & { amounts: Float64Array }>;
}

export function inflowsOf({ raySteps, adjusted }: Flow, type: CubePoint): Inflow[] {
  if (type.point.length === 0) return [];
  const grid = adjusted.get(type.branch);
  if (!grid) return raySteps === 'faces' ? throughFaces(type) : alongRay(type, raySteps);
  const inflows = adjustableInflows(grid, type);
  for (const inflow of inflows) inflow.rate += evaluate(inflow.terms, grid.amounts);
  return inflows.filter(({ rate }) => rate > 0);
}
