import { maskToBundle, range } from '../market/bundle';
import type { ItemMarket } from '../market/marginal/by-item';
import type { Note } from '../market/notes';
import type { Type } from '../market/outcomes';
import type { Run } from '../market/run';
import { ALLOWANCES, allowanceUnder, WorkBudget } from '../numerics/budget';
import { exactly, type Figure } from '../numerics/figure';
import { memoise } from '../numerics/memo';
import { randomStream } from '../numerics/random';
import { average, FEWEST_SAMPLES } from '../sale/average';
import { pricedBlocks, sumOverBlocks } from '../sale/blocks';
import { sampleMean } from '../sale/expectation';
import { Intervals } from '../sale/intervals';
import { drawProfile } from '../sale/profiles';
import type { TypeSpace } from '../sale/type-space';
import { bestShare, stepsWithBuyer, withBuyer } from '../solve/allocation/by-subsets';
import { onlineByCounts } from './online-by-counts';
import { toleranceOf } from './optimum';

const MOST_ITEMS = 12;

/** For each buyer, and after the last, the best expected welfare still to be had from each set of items. */
function backwardInduction(space: TypeSpace, run: Run, types: Type[][], keepAll: boolean): Float64Array[] {
  const { cohortOf } = space;
  let tables: Float64Array[] = [new Float64Array(1 << space.itemCount)];
  for (let buyer = cohortOf.length - 1; buyer >= 0; buyer--) {
    const table = new Float64Array(tables[0].length);
    for (const { valuation, probability } of types[cohortOf[buyer]]) {
      const best = withBuyer(tables[0], valuation);
      for (let mask = 0; mask < table.length; mask++) table[mask] += probability * best[mask];
    }
    tables = keepAll ? [table, ...tables] : [table];
    run.progress('Finding the online optimum', 1 - buyer / cohortOf.length);
  }
  return tables;
}

function stepsFor(space: TypeSpace, types: Type[][], limit: number): number {
  let steps = 0;
  types.every((list, cohort) =>
    list.every(
      ({ valuation }) =>
        (steps += space.cohorts[cohort].members.length * (300 + stepsWithBuyer(valuation, space.itemCount))) <= limit,
    ),
  );
  return steps;
}

/** Additive buyers: each item is a stopping problem of its own. */
function byItem(space: TypeSpace, markets: ItemMarket[]): number {
  const stopping = memoise(({ marginals }: ItemMarket) =>
    space.cohortOf.reduceRight((later, cohort) => later + marginals[cohort].excess(later), 0),
  );
  return markets.reduce((total, market) => total + stopping(market), 0);
}

/** The welfare of the policy that follows the tables of a backward induction. */
export const ONLINE_POLICY = sampleMean('online policy', (space, tables: Float64Array[]) => {
  const items = range(space.itemCount);
  return (random, set) => {
    let available = tables[0].length - 1;
    const welfare = drawProfile(space, set, random).reduce((total, valuation, buyer) => {
      const share = bestShare(tables[buyer + 1], valuation, available);
      available ^= share;
      return total + valuation.value(maskToBundle(share, items));
    }, 0);
    return [welfare];
  };
});

/** A policy fitted to some samples and measured on others cannot beat the best one, so this estimates a lower bound. */
async function estimate(space: TypeSpace, run: Run): Promise<Figure | undefined> {
  const tolerance = await toleranceOf(space, run);
  const { options } = run;
  const draws = (count: number): Type[][] =>
    space.cohorts.map((_, cohort) => {
      const random = randomStream(options.seed, 'online', cohort);
      const listed = space.fewTypesOf(cohort);
      return listed && listed.length <= count ? listed : space.drawTypes(cohort, count, random);
    });
  const count = Math.floor(Math.min(2000, (4 * ALLOWANCES.welfare.onlinePolicy) / stepsFor(space, draws(4), Infinity)));
  if (count < 30 || space.cohortOf.length * 2 ** space.itemCount > 1e7) return undefined;
  const steps = space.cohortOf.length * (300 + 10 * 2 ** space.itemCount);
  const affordable = Math.max(FEWEST_SAMPLES, ALLOWANCES.welfare.onlinePolicy / steps);
  const moments = await average(space, run, {
    task: ONLINE_POLICY,
    question: backwardInduction(space, run, draws(count), true),
    stage: 'Measuring the online policy',
    set: 'judging',
    samples: Math.ceil(Math.min(space.plan(options).samples, affordable)),
    steps,
    excess: tolerance && (sofar => new Intervals(space, sofar, options).excess([{ at: 0 }], tolerance(sofar.mean(0)))),
  });
  return { ...new Intervals(space, moments, options).estimate({ at: 0 }), bound: 'lower' };
}

function asOneMarket(space: TypeSpace, run: Run, bySets: WorkBudget, byCounts: WorkBudget): number | undefined {
  const types = space.itemCount <= MOST_ITEMS ? space.allTypes() : undefined;
  const steps = types ? stepsFor(space, types, bySets.left) : Infinity;
  if (steps > bySets.left) return onlineByCounts(space, byCounts);
  bySets.charge(steps);
  return backwardInduction(space, run, types!, false)[0].at(-1);
}

/** A policy can treat each block on its own, so their optima add up. */
function exactOnlineOptimum(space: TypeSpace, run: Run): number | undefined {
  const markets = space.itemMarkets(run.options);
  if (markets) return byItem(space, markets);
  const bySets = new WorkBudget(allowanceUnder(run.options));
  const byCounts = new WorkBudget(allowanceUnder(run.options, ALLOWANCES.welfare.onlineByCounts));
  return sumOverBlocks(pricedBlocks(space, new Float64Array(space.itemCount)), block =>
    asOneMarket(block.space, run, bySets, byCounts),
  );
}

interface OnlineOptimum {
  figure: Figure | null;
  notes: Note[];
}

/** The best policy that sees one buyer at a time, or the reason why there is no figure. */
export function onlineOptimum(space: TypeSpace, run: Run, optimum: Figure): Promise<OnlineOptimum> {
  return space.remember('online', run, () => findOnlineOptimum(space, run, optimum));
}

async function findOnlineOptimum(space: TypeSpace, run: Run, optimum: Figure): Promise<OnlineOptimum> {
  // When no later buyer is random, the online optimum equals the offline one.
  const foreseen = space.cohortOf.every((cohort, buyer) => buyer === 0 || space.fewTypesOf(cohort)?.length === 1);
  if (foreseen && optimum.exact && !optimum.bound) return { figure: optimum, notes: [] };
  const exact = exactOnlineOptimum(space, run);
  if (exact !== undefined) return { figure: exactly(exact), notes: [] };
  if (foreseen) return { figure: optimum, notes: [] };
  if (space.itemCount > MOST_ITEMS)
    return { figure: null, notes: [{ code: 'online-too-many-items', items: space.itemCount, limit: MOST_ITEMS }] };
  const figure = run.options.method === 'exact' ? undefined : await estimate(space, run);
  return { figure: figure ?? null, notes: [{ code: figure ? 'online-policy-sampled' : 'online-too-many-types' }] };
}
