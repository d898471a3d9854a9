import type { Bundle } from '../../market/expression';
import { type Note, noteText, obstacleText } from '../../market/notes';
import type { Run } from '../../market/run';
import { ALLOWANCES, allowanceUnder, WorkBudget } from '../../numerics/budget';
import { deadlineIn } from '../../numerics/clock';
import { Failure, unlessTooLarge } from '../../numerics/failure';
import { exactly, type Figure, tidy } from '../../numerics/figure';
import { bestAllocation } from '../../solve/allocation';
import { loadSessions } from '../../solve/highs';
import { milpSeconds } from '../../welfare/optimum';
import type { RevenueContext } from '../context';
import type { InterimRule } from '../core';
import { obstacleOf, tooLargeToBeExact } from '../obstacles';
import { type JointPrior, totalTypes } from '../priors';
import type { Core, RevenueResult } from '../results';
import { efficientRule } from './efficient';
import type { Solved } from './generate';
import { myersonAuction } from './myerson';
import { optimumSolver, relaxationSolver, type Solver } from './programs';
import { leastOf, type UpperBound, welfareBounds } from './welfare-bounds';

/** Rev or a bound on it, and an allocation rule for the core where one came with it. */
export interface OptimalRevenue {
  optimum: Figure;
  source: RevenueResult['optimumSource'];
  /** Where it is the least of several bounds: all of them. */
  bounds?: UpperBound[];
  /** Why `optimum` is only a bound. */
  note?: Note & { code: 'no-rev' };
  rule?: InterimRule & { allocation: Core['allocation'] };
  /** When `rule` is the optimal mechanism's: the interim payments, by prior and then type. */
  payments?: number[][];
  /** When nothing is random: each buyer's bundle in the best allocation. */
  bundles?: Bundle[];
}

/** Ten times what a step takes, so the clock stops only a solve that runs far longer than its counted work. */
const SECONDS_PER_STEP = 4e-8;
const DISCRETISED_TYPES = 120;
/** More buyers compete further out in the tail. */
const ONE_ITEM_TYPES_PER_BUYER = 256;

const atMost = (value: number): Figure => ({ ...exactly(tidy(value, 11)), bound: 'upper' });

async function attempt(
  context: RevenueContext,
  solver: Solver,
  name: string,
  steps: number,
  share: number,
): Promise<Solved> {
  const open = await loadSessions();
  const { deadline, progress } = context.stage(name, share);
  return solver(open, new WorkBudget(steps, Math.min(deadline, deadlineIn(steps * SECONDS_PER_STEP)), progress));
}

/** With no private information the seller takes all the welfare. */
function withKnownValues(joint: JointPrior, run: Run): OptimalRevenue {
  const { priors, priorOf, m } = joint;
  const valuations = priorOf.map(prior => prior.types[0]);
  const { value, upper, exact, bundles } = bestAllocation(valuations, m, milpSeconds(run, 1));
  if (!exact && run.options.method === 'exact')
    throw new Failure('too-large', `${noteText({ code: 'no-rev', why: 'allocation' })} Use method auto for a bound.`);
  const lotteries = priors.map(({ members }) => [
    members.map(buyer => ({ bundle: bundles[buyer], weight: 1 / members.length })),
  ]);
  return {
    optimum: exact ? exactly(tidy(value, 11)) : atMost(upper),
    source: exact ? 'optimal' : 'welfare',
    note: exact ? undefined : { code: 'no-rev', why: 'allocation', bound: 'configuration-lp' },
    rule: { joint, lotteries, allocation: exact ? 'optimal' : 'efficient' },
    bundles,
  };
}

/** An allocation rule from a discretised market. Its revenue is no bound, since revenue is not monotone in values. */
async function discretisedRule(context: RevenueContext): Promise<OptimalRevenue['rule']> {
  const { catalog, searchPrior } = context;
  if (searchPrior.valued.length <= 1) {
    const size = Math.min(catalog.drawnTypes, ONE_ITEM_TYPES_PER_BUYER * searchPrior.priorOf.length);
    const joint = catalog.discretised(size, Infinity);
    return { joint, lotteries: myersonAuction(joint).lotteries, allocation: 'optimal' };
  }
  const joint = catalog.discretised(Math.max(16, DISCRETISED_TYPES / catalog.cohorts.length));
  const small = totalTypes(joint) <= 2 * DISCRETISED_TYPES && joint.valued.length <= 10 && !joint.exact;
  const optimal = joint.valued.length <= 1 || joint.priorOf.length === 1;
  const solver = small ? (optimal ? optimumSolver : relaxationSolver)(joint) : undefined;
  const solved =
    solver &&
    (await attempt(context, solver, 'Solving a discretised market', ALLOWANCES.revenue.discretisedOptimum, 0.2));
  if (solved?.mechanism)
    return { joint, lotteries: solved.mechanism.lotteries, allocation: optimal ? 'optimal' : 'ex-ante' };

  const efficient = unlessTooLarge(() => efficientRule(context, context.stage('Allocating samples', 0.2)));
  return efficient && { ...efficient, allocation: 'efficient' };
}

/** Refuses `method: exact` at once when the market is too large for it. */
export async function optimalRevenueOf(context: RevenueContext): Promise<OptimalRevenue> {
  const { catalog, run } = context;
  const { real } = catalog;
  const mustBeExact = run.options.method === 'exact';
  if (real && real.valued.length > 1 && totalTypes(real) === real.priors.length) return withKnownValues(real, run);

  const { lot, soleItem } = context.unlisted;
  const auction = lot && soleItem !== undefined ? context.myersonEarnings(lot) : undefined;
  if (auction)
    return { optimum: exactly(tidy(auction.revenue, 11)), source: 'optimal', rule: await discretisedRule(context) };

  const solver = real && optimumSolver(real);
  if (mustBeExact && !solver) throw tooLargeToBeExact(catalog);
  const steps = allowanceUnder(run.options, ALLOWANCES.revenue.optimum);
  const share = mustBeExact ? 1 : 0.4;
  const solved = solver && (await attempt(context, solver, 'Solving for the optimal revenue', steps, share));
  if (real && solved?.mechanism) {
    const { revenue, lotteries, payments } = solved.mechanism;
    const rule = { joint: real, lotteries, allocation: 'optimal' } as const;
    return { optimum: exactly(tidy(revenue, 11)), source: 'optimal', rule, payments };
  }
  const why = solved?.stopped ?? obstacleOf(catalog);
  if (mustBeExact && solved) {
    const kind = ({ work: 'too-large', time: 'out-of-time', precision: 'solver' } as const)[solved.stopped ?? 'work'];
    const message = `${noteText({ code: 'no-rev', why })} It has ${obstacleText(obstacleOf(catalog))}. Use method auto for a bound.`;
    throw new Failure(kind, message);
  }

  const bounds: UpperBound[] = [];
  if (solved && solved.upper < Infinity) bounds.push({ optimum: atMost(solved.upper), source: 'relaxation' });
  const relaxation = real && real.priorOf.length > 1 ? relaxationSolver(real) : undefined;
  const relaxed =
    relaxation && (await attempt(context, relaxation, 'Solving the relaxation', ALLOWANCES.revenue.relaxation, 0.3));
  if (relaxed && relaxed.upper < Infinity)
    bounds.push({ optimum: atMost(relaxed.upper), source: relaxed.mechanism ? 'ex-ante' : 'relaxation' });

  const welfare = await welfareBounds(context, bounds.length === 0);
  bounds.push(...welfare.bounds);

  const lotteries = relaxed?.mechanism?.lotteries;
  const rule =
    real && lotteries ? { joint: real, lotteries, allocation: 'ex-ante' as const } : await discretisedRule(context);
  if (bounds.length === 0) {
    context.notes.push(...welfare.doubts);
    // It is not marked exact, because the searches stop once they earn an exact bound.
    const optimum: Figure = { value: 0, exact: false, low: 0, high: 0, samples: 0, bound: 'lower' };
    return { optimum, source: 'welfare', rule, note: { code: 'no-rev', why } };
  }
  const least = leastOf(bounds);
  return { ...least, bounds, rule, note: { code: 'no-rev', why, bound: least.source } };
}
