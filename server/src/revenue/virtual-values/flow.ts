import { evaluate } from '../../numerics/program';
import { adjustableInflows, type Grid } from './adjustments';
import type { CubePoint } from './cube';
import { alongRay, type Inflow, throughFaces } from './radial-flow';

/** One cohort's flow, as plain data. */
export interface Flow {
  /** Whether the radial flow comes through each face, which costs a draw for each axis. */
  byFaces: boolean;
  /** For the branches that were fitted. */
  adjusted: Map<string, Grid & { amounts: Float64Array }>;
}

export function inflowsOf({ byFaces, adjusted }: Flow, type: CubePoint): Inflow[] {
  if (type.point.length === 0) return [];
  const grid = adjusted.get(type.branch);
  if (!grid) return byFaces ? throughFaces(type) : alongRay(type);
  const inflows = adjustableInflows(grid, type);
  for (const inflow of inflows) inflow.rate += evaluate(inflow.terms, grid.amounts);
  return inflows.filter(({ rate }) => rate > 0);
}
