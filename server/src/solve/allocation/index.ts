import type { Bundle } from '../../market/expression';
import { oracleWork } from '../../market/valuations/oracle-work';
import type { Valuation } from '../../market/valuations/valuation';
import { ALLOWANCES, OVER_BUDGET, type WorkBudget } from '../../numerics/budget';
import { solveConfiguration } from '../configuration';
import { solveByGreedyPartition } from '../configuration/by-greedy-partition';
import { allocateByMilp, isHeavyInMilp } from '../integer';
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
/** What any method spends on setting up. */
const STEPS_PER_BUYER = 500;

function provedBy(valuations: Valuation[], bundles: Bundle[]): Allocation {
  const { value } = valued(valuations, bundles);
  return { value, bundles, exact: true, upper: value };
}

/**
 * The allocation with the greatest total value. A MILP gets `seconds`. Exact prices depend on which of several such
 * allocations comes back, so the order of these methods must stay.
 */
export function bestAllocation(valuations: Valuation[], itemCount: number, seconds = 40): Allocation {
  const bundles =
    allocateDirectly(valuations, itemCount) ??
    allocateByRelaxation(valuations, itemCount) ??
    (subsetsAreQuicker(valuations, itemCount) ? allocateBySubsets(valuations, itemCount) : undefined);
  return bundles ? provedBy(valuations, bundles) : searchAllocation(valuations, itemCount, seconds, 0);
}

/** Any allocation within about the share `gap` of the optimum, which is quicker to find even at a gap of 0. */
export function goodAllocation(valuations: Valuation[], itemCount: number, seconds: number, gap: number): Allocation {
  const bundles = allocateDirectly(valuations, itemCount);
  return bundles ? provedBy(valuations, bundles) : searchAllocation(valuations, itemCount, seconds, gap);
}

/** Throws `OVER_BUDGET` unless it proves an allocation optimal. It uses no MILP, so the clock plays no part. */
export function provedAllocation(valuations: Valuation[], itemCount: number, budget: WorkBudget): Allocation {
  const before = oracleWork.spent;
  const bundles = allocateDirectly(valuations, itemCount, budget);
  const found = bundles
    ? provedBy(valuations, bundles)
    : branchAndPrice(valuations, itemCount, { gap: 0, steps: budget.left });
  budget.spend(oracleWork.spent - before + STEPS_PER_BUYER * (1 + valuations.length));
  if (found.upper > found.value * (1 + NO_GAP)) throw OVER_BUDGET;
  return { ...found, exact: true, upper: found.value };
}

function searchAllocation(valuations: Valuation[], itemCount: number, seconds: number, gap: number): Allocation {
  const optimal = (bundles: Bundle[]): Allocation => provedBy(valuations, bundles);
  const isWithin = (share: number, { value, upper }: BoundedAllocation): boolean => upper <= value * (1 + share);
  const search = (steps: number, known?: BoundedAllocation): Allocation => {
    const found = branchAndPrice(valuations, itemCount, { gap, steps }, known);
    return isWithin(NO_GAP, found) ? optimal(found.bundles) : { ...found, exact: false };
  };
  const { firstSearch, searchPerSecond } = ALLOWANCES.allocation;
  const found = search(firstSearch);
  if (isWithin(MISSED_GAP * gap, found)) return found;
  if (subsetSteps(valuations, itemCount) <= ALLOWANCES.exactFigure)
    return optimal(allocateBySubsets(valuations, itemCount));

  // A MILP does better on lists of bids, and a longer search on budgets and on values of very different sizes.
  const milp = allocateByMilp(valuations, new Float64Array(itemCount), seconds / 2);
  const rival = valued(valuations, milp.bundles);
  if (milp.proved && found.value <= rival.value * (1 + NO_GAP)) return optimal(milp.bundles);
  return search(seconds * searchPerSecond, rival.value > found.value ? { ...rival, upper: found.upper } : found);
}

/** By a method that needs no LP, where one is quick. */
function allocateDirectly(valuations: Valuation[], itemCount: number, budget?: WorkBudget): Bundle[] | undefined {
  if (valuations.length <= 1) return valuations.map(valuation => valuation.items);
  const steps = valuations.length * 3 ** itemCount;
  const fewSubsets = steps <= 2e6;
  const alternatives = valuations.map(valuation => valuation.alternatives?.());
  if (alternatives.every(options => options !== undefined)) {
    // Its bound is weak, so it runs without a limit on nodes only where it is sure to finish.
    const finishes = !fewSubsets && alternatives.reduce((leaves, options) => leaves * options.length, 1) <= 1000;
    const bundles = allocateBySlots(alternatives, itemCount, finishes ? Infinity : 30, budget);
    if (bundles) return bundles;
  }
  if (fewSubsets) {
    oracleWork.charge(steps);
    return allocateBySubsets(valuations, itemCount);
  }
  const singletonGroups = valuations.map(valuation => ({ valuation, count: 1 }));
  return solveByGreedyPartition(singletonGroups, itemCount, 1)?.bundles.map(own => own[0] ?? []);
}

/** The configuration LP's own solution, if that is whole. */
function allocateByRelaxation(valuations: Valuation[], itemCount: number): Bundle[] | undefined {
  const relaxed = solveConfiguration(valuations, new Float64Array(itemCount).fill(1));
  const bundles = valuations.map((): Bundle => []);
  for (const { buyer, bundle, weight } of relaxed.columns) if (weight > 0.6) bundles[buyer] = bundle;
  return valued(valuations, bundles).value >= relaxed.value * (1 - 1e-10) ? bundles : undefined;
}

/** Infinite where the tables would take too much memory. */
function subsetSteps(valuations: readonly Valuation[], itemCount: number): number {
  if (itemCount > MOST_SUBSET_ITEMS || valuations.length * 2 ** itemCount > 2e7) return Infinity;
  return valuations.slice(1, -1).reduce((total, valuation) => total + stepsWithBuyer(valuation, itemCount), 0);
}

/** Than a MILP. */
function subsetsAreQuicker(valuations: readonly Valuation[], itemCount: number): boolean {
  if (itemCount > MOST_SUBSET_ITEMS) return false;
  if (valuations.some(isHeavyInMilp)) return subsetSteps(valuations, itemCount) <= ALLOWANCES.exactFigure;
  return itemCount <= 14 && subsetSteps(valuations, itemCount) <= 2e7;
}
