import { Moments } from '../compute/estimate';
import { exactly, type Figure } from '../compute/figure';
import { randomStream } from '../compute/random';
import { type Run, STEP_BUDGET } from '../compute/run';
import { allItems, maskToBundle } from '../model/bundle';
import type { Outcome, Type } from '../model/outcomes';
import { INSISTENCE } from '../model/plan';
import { bestShare, stepsWithBuyer, withBuyer } from '../solve/allocation/by-subsets';
import type { Economy } from './economy';
import { confidenceOf, nextSampleCount, sampledProfile } from './expectation';

const MOST_ITEMS = 12;
/** What an estimate may spend on its policy, and again on judging it. */
const ESTIMATE_STEPS = 2e8;

/** For each buyer, and after the last, the best expected welfare still to be had from each set of items. */
function backwardInduction(economy: Economy, run: Run, types: Type[][], keepAll: boolean): Float64Array[] {
  const { cohortOf } = economy;
  let tables: Float64Array[] = [new Float64Array(1 << economy.itemCount)];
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

function stepsFor(economy: Economy, types: Type[][], limit: number): number {
  let steps = 0;
  types.every((list, cohort) =>
    list.every(
      ({ valuation }) =>
        (steps += economy.cohorts[cohort].members.length * (300 + stepsWithBuyer(valuation, economy.itemCount))) <=
        limit,
    ),
  );
  return steps;
}

/** Additive buyers: each item is a stopping problem of its own. */
function byItem(economy: Economy, marginals: Outcome<number>[][][]): number {
  const stopping = (byCohort: Outcome<number>[][]): number =>
    economy.cohortOf.reduceRight(
      (later, cohort) =>
        byCohort[cohort].reduce((mean, { value, probability }) => mean + probability * Math.max(value, later), 0),
      0,
    );
  return marginals.reduce((total, byCohort) => total + stopping(byCohort), 0);
}

/** A policy fitted to some samples and judged on others earns no more than the best one, so this estimates a lower bound. */
function estimate(economy: Economy, run: Run, allowed?: number): Figure | undefined {
  const { options } = run;
  const draws = (count: number): Type[][] =>
    economy.cohorts.map((_, cohort) => {
      const random = randomStream(options.seed, 'online', cohort);
      const listed = economy.fewTypesOf(cohort);
      return listed && listed.length <= count
        ? listed
        : allItems(count).map(() => ({ valuation: economy.draw(cohort, random), probability: 1 / count }));
    });
  const count = Math.floor(Math.min(2000, (4 * ESTIMATE_STEPS) / stepsFor(economy, draws(4), Infinity)));
  if (count < 30 || economy.cohortOf.length * 2 ** economy.itemCount > 1e7) return undefined;
  const tables = backwardInduction(economy, run, draws(count), true);
  const items = allItems(economy.itemCount);
  const moments = new Moments(1);
  const affordable = ESTIMATE_STEPS / (economy.cohortOf.length * (300 + 10 * 2 ** items.length));
  for (
    let target = Math.ceil(Math.min(economy.plan(options).samples, Math.max(30, affordable)));
    moments.count < target;
  ) {
    let available = tables[0].length - 1;
    const welfare = sampledProfile(economy, options.seed, 'judging', moments.count).reduce(
      (total, valuation, buyer) => {
        const share = bestShare(tables[buyer + 1], valuation, available);
        available ^= share;
        return total + valuation.value(maskToBundle(share, items));
      },
      0,
    );
    moments.add([welfare]);
    if (moments.count === target)
      target = nextSampleCount(target, moments.halfWidth(0, confidenceOf(options)) / (allowed ?? Infinity));
  }
  return { ...moments.figure(0, confidenceOf(options)), bound: 'lower' };
}

/** The best policy that sees one buyer at a time, or the reason why there is no figure. */
export function onlineOptimum(
  economy: Economy,
  run: Run,
  optimum: Figure,
  allowed?: number,
): { figure: Figure | null; notes: string[] } {
  const known = (value: number): ReturnType<typeof onlineOptimum> => ({ figure: exactly(value), notes: [] });
  // Foresight is worth nothing when no later buyer can surprise.
  const foreseen = economy.cohortOf.every((cohort, buyer) => buyer === 0 || economy.fewTypesOf(cohort)?.length === 1);
  if (foreseen && optimum.exact && !optimum.bound) return { figure: optimum, notes: [] };
  const marginals = economy.marginals();
  if (marginals) return known(byItem(economy, marginals));
  if (economy.itemCount <= MOST_ITEMS) {
    const types = economy.allTypes();
    const budget = STEP_BUDGET * (run.options.method === 'exact' ? INSISTENCE : 1);
    if (types && stepsFor(economy, types, budget) <= budget)
      return known(backwardInduction(economy, run, types, false)[0].at(-1) as number);
  }
  if (foreseen) return { figure: optimum, notes: [] };
  if (economy.itemCount > MOST_ITEMS) {
    return {
      figure: null,
      notes: [
        `There is no online optimum: it is computed for up to ${MOST_ITEMS} items, and this market has ${economy.itemCount}.`,
      ],
    };
  }
  const figure = run.options.method === 'exact' ? undefined : estimate(economy, run, allowed);
  if (figure)
    return {
      figure,
      notes: ['The online optimum is that of a policy fitted to samples, so the best policy earns at least as much.'],
    };
  return {
    figure: null,
    notes: ['There is no online optimum: the buyers have too many types for backward induction on this many items.'],
  };
}
