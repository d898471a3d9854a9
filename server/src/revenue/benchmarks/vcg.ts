import { range } from '../../market/bundle';
import { ALLOWANCES, allowanceBy, allowanceUnder, WorkBudget } from '../../numerics/budget';
import { unlessItFails } from '../../numerics/failure';
import { exactly } from '../../numerics/figure';
import { getOrCompute, memoise } from '../../numerics/memo';
import { average, FEWEST_SAMPLES } from '../../sale/average';
import { expectation } from '../../sale/expectation';
import { asProfile, listedProfiles, type Profile, sampledProfile } from '../../sale/profiles';
import { typeSpaceOf } from '../../sale/type-space';
import { type Allocation, provedAllocation } from '../../solve/allocation';
import type { RevenueContext } from '../context';
import { costOfPath } from '../search/paths';
import { type BenchmarkKind, REVENUE, totalOverItems, WELFARE } from './kind';
import { sampleAuction } from './sample';
import { secondPriceEarnings } from './second-price';

/** A payment is a difference of welfares, so one below this share of them is 0. */
const ROUNDING = 1e-13;

/** Throws `OVER_BUDGET` unless every allocation is proved optimal within the budget. */
function runVcg({ groups }: Profile, itemCount: number, budget: WorkBudget): number[] {
  const solve = (bidders: Profile['groups']): Allocation =>
    provedAllocation(
      bidders.map(bidder => bidder.valuation),
      itemCount,
      budget,
    );
  const bidders = groups.flatMap(group => range(Math.min(group.count, group.valuation.items.length)).map(() => group));
  const { value: welfare, bundles } = solve(bidders);
  const utilities = new Map<Profile['groups'][number], number>();
  let revenue = 0;
  bidders.forEach((group, at) => {
    const value = group.valuation.value(bundles[at]);
    if (value === 0) return;
    // A buyer keeps what it adds to welfare, which is nothing if others of its type could take all that it values.
    const utility = getOrCompute(utilities, group, () =>
      group.count > group.valuation.items.length ? 0 : welfare - solve(bidders.toSpliced(at, 1)).value,
    );
    if (value - utility > ROUNDING * welfare) revenue += value - utility;
  });
  return [revenue, welfare];
}

/** `steps` is the most work that one profile may take. */
export const VCG_AUCTION = expectation('vcg', ({ itemCount }, { steps }: { steps: number }) => {
  return profile => runVcg(profile, itemCount, new WorkBudget(steps));
});

const TRIAL_PROFILES = 3;
/** One profile may cost this many times what the trials may on average. */
const HARD_PROFILE = 10;

/** The work of a profile, from a few trials. Undefined when even the fewest samples would cost too much. */
const trialOf = memoise(({ market, catalog, run, searchPrior }: RevenueContext) =>
  unlessItFails(() => {
    const space = typeSpaceOf(market);
    const allowance = allowanceBy(run.deadline, allowanceUnder(run.options, ALLOWANCES.revenue.benchmark.usual));
    const profiles = space.allTypes() ? listedProfiles(space).count : Infinity;
    const [trials, each] = [Math.min(profiles, TRIAL_PROFILES), allowance / Math.min(profiles, FEWEST_SAMPLES)];
    // A search for an allocation cannot stop before its first demand queries.
    if (costOfPath(searchPrior) > each) return undefined;
    const budget = new WorkBudget(trials * each);
    for (let trial = 0; trial < trials; trial++)
      runVcg(asProfile(space, sampledProfile(space, 0, 'choosing', trial)), catalog.m, budget);
    const cost = budget.spent / trials;
    return { cost, affordsListing: profiles * cost <= allowance, question: { steps: HARD_PROFILE * each } };
  }),
);

/** The optimal allocation, where each buyer pays the loss that it causes the others. */
export const VCG: BenchmarkKind = {
  async exact(context) {
    const { counts } = context.catalog;
    const byItem = totalOverItems(context, (marginals, budget) => secondPriceEarnings(marginals, counts, budget));
    if (byItem) return byItem;
    const { lot } = context.market.buyers.length === 1 ? context.marginals : {};
    if (lot) return { revenue: 0, welfare: lot[0].excess(0) };
    const trial = await trialOf(context);
    if (!trial?.affordsListing) return undefined;
    const job = { task: VCG_AUCTION, question: trial.question, stage: 'Measuring vcg', steps: trial.cost };
    const moments = await unlessItFails(() => average(typeSpaceOf(context.market), context.run, job));
    return moments && { revenue: moments.mean(REVENUE), welfare: moments.mean(WELFARE) };
  },
  async sampled(context) {
    const trial = await trialOf(context);
    // This set draws from the lists of types, so that buyers of one type share an allocation.
    const job = {
      name: 'vcg',
      task: VCG_AUCTION,
      set: 'judging',
      isEfficient: true,
      mostSteps: ALLOWANCES.revenue.benchmark.requested,
    } as const;
    const earnings = trial && (await unlessItFails(() => sampleAuction(context, { ...job, ...trial })));
    if (!earnings) context.notes.push({ code: 'no-benchmark', name: 'vcg', why: 'allocations' });
    // A lone buyer harms nobody.
    return earnings && context.market.buyers.length === 1 ? { ...earnings, revenue: exactly(0) } : earnings;
  },
};
