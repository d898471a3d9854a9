import { range } from '../market/bundle';
import { rareEventNotes } from '../market/rare-events';
import { ALLOWANCES } from '../numerics/budget';
import { sampleSales } from '../sale/sampled';
import { typeSpaceOf } from '../sale/type-space';
import type { RevenueContext } from './context';
import { MECHANISM_SALE } from './formats';
import { integratedEarnings } from './integrated';
import type { Built, BuiltMechanism, ByName } from './mechanisms/built';
import { tooLargeToBeExact } from './obstacles';
import type { PriorCatalog } from './priors';
import { type Earnings, exactEarnings, type MechanismName } from './results';
import { sampleSizeFor } from './sample-size';

const MOST_AVERAGED_TYPES = 64;

/** The cohorts with a type that the sample could miss, and so few types that a turn can be averaged over all. */
function averagedCohorts({ listed }: PriorCatalog, samples: number): number[] {
  return range(listed.length).filter(cohort => {
    const prior = listed[cohort];
    return (
      prior &&
      prior.types.length <= MOST_AVERAGED_TYPES &&
      Math.min(...prior.probabilities) * samples * prior.members.length < 10
    );
  });
}

/** Runs all the mechanisms on the same fresh draws of the real market. */
async function sampleMechanisms(context: RevenueContext, mechanisms: BuiltMechanism[]): Promise<Earnings[]> {
  const { market, catalog, run, notes } = context;
  const steps = mechanisms.reduce((total, { cost }) => total + cost, catalog.profileCost);
  const { samples, allowed, mostSamples } = await sampleSizeFor(context, ALLOWANCES.revenue.sampling / steps);
  const averaged = averagedCohorts(catalog, samples);
  const sales = await sampleSales(typeSpaceOf(market), run, {
    task: MECHANISM_SALE,
    question: { trials: mechanisms.map(({ terms }) => ({ terms })), averaged },
    stage: 'Measuring the mechanisms',
    set: 'revenue: judging',
    samples,
    steps,
    highestValue: context.searchPrior.largest,
    tolerance: allowed ? (): number => allowed : undefined,
    mostSamples,
    settle: (reason, taken) => notes.push({ code: 'sampling-stopped', reason, samples: taken }),
  });
  if (sales.some(sale => sale.dominatedByOutlier)) notes.push({ code: 'heavy-tail' });
  const unaveraged = catalog.cohorts.filter((_, cohort) => !averaged.includes(cohort));
  notes.push(...rareEventNotes(unaveraged, sales[0].revenue.samples));
  return sales.map(({ revenue, welfare }) => ({ revenue, welfare }));
}

/** Each mechanism's figures: exact where they could be computed, and otherwise sampled. */
export async function evaluateMechanisms(context: RevenueContext, built: Built): Promise<ByName<Earnings>> {
  const { method } = context.run.options;
  const figures = new Map<MechanismName, Earnings>();
  for (const [name, mechanism] of method === 'sample' ? [] : built) {
    const exact = mechanism.exact ?? integratedEarnings(context, mechanism.terms);
    if (exact) figures.set(name, exactEarnings(exact));
  }
  const names = [...built.keys()].filter(name => !figures.has(name));
  if (names.length === 0) return figures;
  if (method === 'exact') throw tooLargeToBeExact(context.catalog);
  if (context.catalog.real && method !== 'sample') context.notes.push({ code: 'mechanisms-sampled', names });
  if (!context.catalog.real && context.marginals.soleItem === undefined)
    context.notes.push({ code: 'mechanisms-discretised', names: figures.size > 0 ? names : undefined });
  const unmeasured = names.map(name => built.get(name)!);
  const sampled = await sampleMechanisms(context, unmeasured);
  names.forEach((name, rank) => figures.set(name, sampled[rank]));
  return figures;
}
