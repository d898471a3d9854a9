// The blocks whose floor, or a bound on it, comes from listed types alone.

import { type BlockFloor, exactFloor } from './exact';
import type { BlockPlan } from './plan';
import { RuleFitter } from './rule';

/** Cohorts that are not listed are left out, which can only lower the floor. `steps` are for fitting a rule. */
export function listedFloor(
  { space, prices, listed, sampled, method }: BlockPlan,
  steps: number,
  progress?: (done: number) => void,
): BlockFloor {
  if (method === 'rule') return new RuleFitter(space, prices).floor(listed, steps, sampled.length === 0);
  const floor = exactFloor(space, listed, prices, progress);
  return sampled.length === 0 ? floor : { value: floor.value };
}
