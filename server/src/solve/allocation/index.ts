import type { Bundle } from '../../market/expression';
import type { Valuation } from '../../market/valuations/valuation';
import { ALLOWANCES } from '../../numerics/budget';
import { solveByGreedyPartition } from '../configuration/by-greedy-partition';
import { oracleWork } from '../demand';
import { allocateByMilp } from '../integer';
import { type BoundedAllocation, branchAndPrice, NO_GAP } from './branch-and-price';
import { allocateBySlots } from './by-slots';
import { allocateBySubsets, stepsWithBuyer } from './by-subsets';
import { valued } from './local-search';

export interface Allocation extends BoundedAllocation {
  /** True when the allocation is proved optimal, and `upper` is its value. */
  exact: boolean;
}

const MOST_SUBSET_ITEMS = 18;
/** Branch and price aims at the gap that it is given. A MILP is worth its time only if it misses by this factor. */
const MISSED_GAP = 8;

/**
 * The allocation with the greatest total value, by the cheapest method that proves it for these buyers.
 * With a `gap`, one within about that share of the optimum will do. A MILP gets `seconds`.
 */
export function bestAllocation(valuations: Valuation[], itemCount: number, seconds = 40, gap = 0): Allocation {
  const optimal = (bundles: Bundle[]): Allocation => {
    const { value } = valued(valuations, bundles);
    return { value, bundles, exact: true, upper: value };
  };
  const bundles = allocateDirectly(valuations, itemCount);
  if (bundles) return optimal(bundles);

  const isWithin = (share: number, { value, upper }: BoundedAllocation): boolean => upper <= value * (1 + share);
  const search = (steps: number, known?: BoundedAllocation): Allocation => {
    const found = branchAndPrice(valuations, itemCount, { gap, steps }, known);
    return isWithin(NO_GAP, found) ? optimal(found.bundles) : { ...found, exact: false };
  };
  const { firstSearch, searchPerSecond } = ALLOWANCES.allocation;
  const found = search(firstSearch);
  if (isWithin(MISSED_GAP * gap, found)) return found;
  if (subsetsAreAffordable(valuations, itemCount)) return optimal(allocateBySubsets(valuations, itemCount));

  // A MILP does better on lists of bids, and a longer search on budgets and on values of very different sizes.
  const milp = allocateByMilp(valuations, new Float64Array(itemCount), seconds / 2);
  const rival = valued(valuations, milp.bundles);
  if (milp.proved && isWithin(NO_GAP, { ...rival, upper: found.value })) return optimal(milp.bundles);
  return search(seconds * searchPerSecond, rival.value > found.value ? { ...rival, upper: found.upper } : found);
}

/** By a method that needs no LP, where one is quick. */
function allocateDirectly(valuations: Valuation[], itemCount: number): Bundle[] | undefined {
  if (valuations.length <= 1) return valuations.map(valuation => valuation.items);
  const subsetSteps = valuations.length * 3 ** itemCount;
  const fewSubsets = subsetSteps <= 2e6;
  const alternatives = valuations.map(valuation => valuation.alternatives?.());
  if (alternatives.every(options => options !== undefined)) {
    // Its bound is weak, so it runs without a limit on nodes only where it is sure to finish.
    const finishes = !fewSubsets && alternatives.reduce((leaves, options) => leaves * options.length, 1) <= 1000;
    const bundles = allocateBySlots(alternatives, itemCount, finishes ? Infinity : 30);
    if (bundles) return bundles;
  }
  if (fewSubsets) {
    oracleWork.charge(subsetSteps);
    return allocateBySubsets(valuations, itemCount);
  }
  const singletonGroups = valuations.map(valuation => ({ valuation, count: 1 }));
  return solveByGreedyPartition(singletonGroups, itemCount, 1)?.bundles.map(own => own[0] ?? []);
}

function subsetsAreAffordable(valuations: readonly Valuation[], itemCount: number): boolean {
  if (itemCount > MOST_SUBSET_ITEMS || valuations.length * 2 ** itemCount > 2e7) return false;
  const steps = valuations.slice(1, -1).reduce((total, valuation) => total + stepsWithBuyer(valuation, itemCount), 0);
  return steps <= ALLOWANCES.exactFigure;
}
