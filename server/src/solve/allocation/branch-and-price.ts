// Branch and price on the configuration LP. A branch gives an item to one buyer, or bars that buyer from it.
// Bounds come from demand queries and allocations are valued directly, so no solver's tolerance enters either.

import { oracleWork } from '../../market/valuations/oracle-work';
import type { Purchase } from '../../market/valuations/ties';
import type { Valuation } from '../../market/valuations/valuation';
import { ColumnGeneration } from '../configuration/by-simplex';
import { ScaledProblem, type Share } from '../configuration/problem';
import { demand } from '../demand';
import { improveLocally, roundShares, type ValuedBundles } from './local-search';

/** The optimum lies from `value` to `upper`. */
export interface BoundedAllocation extends ValuedBundles {
  upper: number;
}

/** A gap below this share of the value is rounding error. */
export const NO_GAP = 1e-11;
/** A proof is sought for this long, even where a gap would do. */
const CHEAP_PROOF_STEPS = 2e6;
/** A rounded solution this close to the best so far is worth a local search. */
const PROMISING = 0.98;

/** The configuration LP at capacity 1, in which buyers may be barred from items. */
class BarredProblem extends ScaledProblem {
  /** By buyer and then by item: how many of the branches in force bar it. */
  readonly bars: Int32Array[];

  constructor(valuations: readonly Valuation[], itemCount: number) {
    const groups = valuations.map(valuation => ({ valuation, count: 1 }));
    super(groups, new Array<number>(itemCount).fill(1));
    this.bars = valuations.map(() => new Int32Array(itemCount));
  }

  override demands(itemDuals: Float64Array): Purchase[] {
    const prices = itemDuals.slice();
    return this.groups.map(({ valuation }, buyer) => {
      const bars = this.bars[buyer];
      for (const item of valuation.items) prices[item] = bars[item] > 0 ? Infinity : itemDuals[item];
      return demand(valuation, prices);
    });
  }
}

export interface Effort {
  /** The search may stop once its bound is within this share of its allocation's value... */
  gap: number;
  /** ...and it stops after this much work, though not before the first LP is solved. */
  steps: number;
}

/** The best allocation that the effort finds, which is no worse than `known`, and a bound on all others. */
export function branchAndPrice(
  valuations: readonly Valuation[],
  itemCount: number,
  effort: Effort,
  known: BoundedAllocation = { bundles: valuations.map(() => []), value: 0, upper: Infinity },
): BoundedAllocation {
  const problem = new BarredProblem(valuations, itemCount);
  const { bars } = problem;
  const relaxation = new ColumnGeneration(problem);
  const start = oracleWork.spent;
  let best: ValuedBundles = known;
  const gap = (): number => (oracleWork.spent - start < CHEAP_PROOF_STEPS ? NO_GAP : Math.max(NO_GAP, effort.gap));
  const cutoff = (): number => best.value * (1 + gap());
  const isSettled = (bound: number): boolean => bound <= cutoff() || oracleWork.spent - start > effort.steps;

  /** Returns a bound on every allocation that the bars allow. */
  const explore = (inherited: number): number => {
    relaxation.ruleOut((buyer, bundle) => bundle.some(item => bars[buyer][item] > 0));
    // The last rounds of column generation gain little, so they are left out where the gap can absorb them.
    relaxation.optimise(
      (bound, value) => bound <= cutoff() || (value > cutoff() && bound < value * (1 + effort.gap / 2)),
    );
    const bound = Math.min(inherited, relaxation.bound);
    if (bound <= cutoff()) return bound;

    const shares = relaxation.shares().filter(share => share.value > 0);
    let found = roundShares(valuations, shares);
    if (found.value > PROMISING * best.value && found.value * (1 + NO_GAP) < bound)
      found = improveLocally(valuations, found, itemCount);
    if (found.value > best.value) best = found;

    const split = !isSettled(bound) && contestedItem(shares);
    if (!split) return bound;
    const branch = (barred: Int32Array[]): number => {
      if (isSettled(bound)) return bound;
      for (const own of barred) own[split.item]++;
      const below = explore(bound);
      for (const own of barred) own[split.item]--;
      return below;
    };
    return Math.max(branch(bars.toSpliced(split.buyer, 1)), branch([bars[split.buyer]]));
  };

  const upper = explore(known.upper);
  return { bundles: best.bundles, value: best.value, upper: Math.max(upper, best.value) };
}

/** An item that the LP divides among buyers, and the buyer to try first. A share just over a half settles most. */
function contestedItem(shares: Share[]): { buyer: number; item: number } | undefined {
  const holders: Map<number, number>[] = [];
  for (const { buyer, bundle, weight } of shares)
    for (const item of bundle) (holders[item] ??= new Map()).set(buyer, (holders[item].get(buyer) ?? 0) + weight);
  let best: { buyer: number; item: number; distance: number } | undefined;
  holders.forEach((weights, item) => {
    if (weights.size < 2) return;
    for (const [buyer, weight] of weights) {
      const distance = Math.abs(weight - 0.6);
      if (!best || distance < best.distance) best = { buyer, item, distance };
    }
  });
  return best;
}
