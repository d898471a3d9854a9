// The prices with the highest worst case, and a bound on the worst case of any prices.

import type { Options } from '../../market/options';
import { type Run, startRun, type Task } from '../../market/run';
import { ALLOWANCES, allowanceUnder, WorkBudget } from '../../numerics/budget';
import { isPast, shareOfTime } from '../../numerics/clock';
import { ACCURACY, tidy } from '../../numerics/figure';
import { bestOf } from '../../numerics/search';
import { addsUp, blocksOf, isSplit } from '../../sale/blocks';
import { type TypeSpace, typeSpaceOf } from '../../sale/type-space';
import { proveCeiling, stepsToProve } from '../ceiling';
import { improveInGaps } from '../search/break-points';
import { levelled } from '../search/level';
import { type FoundPrices, type SearchContext, searchPrices } from '../search/space';
import { worstCaseEstimators } from '../search/worst-cases';

export interface Robust extends FoundPrices {
  /** No prices have a higher worst case. Infinite where nothing is known. */
  bound: number;
  /** These prices reach the bound. */
  proved: boolean;
  /** False when samples chose the prices. */
  exact: boolean;
}

export interface RobustContext extends SearchContext {
  /** What no prices can earn more than, or infinity. The search ends when it gets there. */
  most: number;
}

/** A stage that cannot pay for this many worst cases is left out. */
const FEWEST_TURNS = 8;
export const STAGE = 'Searching for the robust prices';

function proofSteps(run: Run): number {
  return allowanceUnder(run.options, ALLOWANCES.robust.proof);
}

/** The estimate is a median, so it needs some room. */
function isSmall(space: TypeSpace, steps: number): boolean {
  return stepsToProve(space) <= steps / 2;
}

/** Whether the search is likely to end in a proof, after which no other pricing can improve on it. */
export function mayBeProved(space: TypeSpace, run: Run): boolean {
  // Integrated markets have searches of their own, which are quick enough to run together.
  if (space.isIntegrated(run.options)) return false;
  const spaces = addsUp(space) ? new Set(blocksOf(space).map(block => block.space)) : [space];
  return [...spaces].every(own => own.itemCount === 1 || isSmall(own, proofSteps(run)));
}

/** `share` is its part of the allowances. Undefined where no worst case can be had. */
function searchAsOne(space: TypeSpace, run: Run, context: RobustContext, share: number): Robust | undefined {
  const { rivals, scale, deadline } = context;
  const { search, bounding } = ALLOWANCES.robust;
  const estimators = worstCaseEstimators(space, run, rivals[0], share);
  if (!estimators) return undefined;
  const { quick, careful } = estimators;
  const { exact } = careful;
  const scoring = { score: careful.worstCase, stepsEach: careful.steps, tolerance: 1e-10 * scale, exact };
  const shortest = (found: Float64Array): Float64Array =>
    bestOf([...[3, 6].map(digits => found.map(price => tidy(price, digits))), found], careful.worstCase);
  let prices = shortest(bestOf(rivals, careful.worstCase));
  let [bound, cutShort] = [exact ? context.most : Infinity, false];
  const isProved = (): boolean => bound < Infinity && bound <= careful.worstCase(prices) * (1 + ACCURACY);

  /** Each stage leaves some of the time to those after it. */
  const stage = (steps: number, work: (budget: WorkBudget) => void): void => {
    if (isProved() || FEWEST_TURNS * quick.steps > share * steps) return;
    const budget = new WorkBudget(share * steps, shareOfTime(deadline, 0.7), done => run.progress(STAGE, done));
    work(budget);
    cutShort ||= isPast(budget.deadline);
  };
  const explore = (budget: WorkBudget): void => {
    const starts = [prices, ...rivals];
    const effort = { stepsEach: quick.steps, steps: budget.limit, deadline: budget.deadline };
    const found = searchPrices(space, run, { name: 'robust', starts, score: quick.worstCase, scale, ...effort });
    prices = bestOf([prices, shortest(found.prices)], careful.worstCase);
  };
  const scan = (budget: WorkBudget): void => {
    const scanned = improveInGaps(space, prices, scoring, budget);
    prices = scanned.prices;
    // A tie can only hurt, so one item's best price lies in a gap.
    if (scanned.isComplete && space.itemCount === 1) bound = careful.worstCase(prices);
  };
  const branch = (budget: WorkBudget): void => {
    const ceiling = proveCeiling(space, { prices, value: careful.worstCase(prices) }, budget);
    if (ceiling) [prices, bound] = [ceiling.prices, Math.min(bound, ceiling.bound)];
  };

  const triesProof = exact && isSmall(space, share * proofSteps(run));
  const hasOneClass = space.identicalItems().length === 1;
  if (exact && hasOneClass) stage(ALLOWANCES.gaps, scan);
  if (triesProof) stage(proofSteps(run), branch);
  stage(search, explore);
  if (exact && !hasOneClass) stage(ALLOWANCES.gaps, scan);
  if (exact && !triesProof) stage(bounding, branch);
  prices = levelled(space, prices, scoring, new WorkBudget((share * search) / 4, deadline));
  const proved = isProved();
  return { prices, bound, proved, exact, cutShort: cutShort && !proved };
}

/** Each block on its own. Undefined if one of them has no worst case. */
function searchByBlocks(space: TypeSpace, run: Run, context: RobustContext, share: number): Robust | undefined {
  const blocks = blocksOf(space);
  const count = new Set(blocks.map(block => block.space)).size;
  const found = new Map<TypeSpace, Robust | undefined>();
  const prices = context.rivals[0].slice();
  const parts = blocks.map(({ items, space: own }) => {
    if (!found.has(own)) {
      const rivals = context.rivals.map(rival => Float64Array.from(items, item => rival[item]));
      const deadline = shareOfTime(context.deadline, 1 / (count - found.size));
      found.set(
        own,
        searchAsOne(
          own,
          run,
          { rivals, deadline, scale: context.scale / blocks.length, most: Infinity },
          share / count,
        ),
      );
    }
    found.get(own)?.prices.forEach((price, at) => (prices[items[at]] = price));
    return found.get(own);
  });
  if (!parts.every(part => part !== undefined)) return undefined;
  return {
    prices,
    bound: addsUp(space) ? parts.reduce((total, part) => total + part.bound, 0) : Infinity,
    proved: addsUp(space) && parts.every(part => part.proved),
    exact: parts.every(part => part.exact),
    cutShort: parts.some(part => part.cutShort),
  };
}

export function robustPrices(space: TypeSpace, run: Run, context: RobustContext): Robust | undefined {
  run.progress(STAGE, 0);
  if (!isSplit(space)) return searchAsOne(space, run, context, 1);
  if (addsUp(space)) return searchByBlocks(space, run, context, 1);
  const byBlocks = searchByBlocks(space, run, { ...context, deadline: shareOfTime(context.deadline, 0.3) }, 0.3);
  const rivals = [...context.rivals, ...(byBlocks ? [byBlocks.prices] : [])];
  return searchAsOne(space, run, { ...context, rivals }, 1) ?? byBlocks;
}

/** Without `robust` where no worst case can be had. */
export interface Sought {
  robust?: Robust;
}

/** The same on any thread. */
export const ROBUST: Task<RobustContext & { options: Options }, undefined, Sought> = {
  name: 'robust',
  prepare:
    (market, { options, ...context }) =>
    () => ({
      robust: robustPrices(typeSpaceOf(market), startRun(market, options, { deadline: context.deadline }), context),
    }),
};
