import { range } from '../market/bundle';
import { rareEventNotes } from '../market/rare-events';
import { ALLOWANCES } from '../numerics/budget';
import { exactly, tidy } from '../numerics/figure';
import { FEWEST_SAMPLES } from '../sale/average';
import { sampleSales } from '../sale/sampled';
import { typeSpaceOf } from '../sale/type-space';
import { expectedOptimum } from '../welfare';
import type { RevenueContext } from './context';
import { MECHANISM_SALE } from './formats';
import type { Built, BuiltMechanism, ByName } from './mechanisms/built';
import { tooLargeToBeExact } from './obstacles';
import type { PriorCatalog } from './priors';
import type { Earnings, MechanismName } from './results';

const MOST_SAMPLES = { byDefault: 50_000, forEpsilon: 2e7 };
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
  const { epsilon } = run.options;
  const allowed = epsilon === undefined ? undefined : epsilon * (await expectedOptimum(market, run)).value;
  const drawing = catalog.cohorts.reduce((total, cohort) => total + cohort.members.length * cohort.drawCost, 0);
  const steps = mechanisms.reduce((total, { cost }) => total + cost, drawing);
  const count = Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES.byDefault, ALLOWANCES.revenue.sampling / steps));
  const affordable = tidy(count, 2);
  const samples = Math.max(2, run.options.samples ?? (allowed ? Math.min(1000, affordable) : affordable));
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
    mostSamples: MOST_SAMPLES.forEpsilon,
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
  for (const [name, { exact }] of built) {
    if (!exact || method === 'sample') continue;
    figures.set(name, { revenue: exactly(tidy(exact.revenue, 11)), welfare: exactly(tidy(exact.welfare, 11)) });
  }
  const names = [...built.keys()].filter(name => !figures.has(name));
  if (names.length === 0) return figures;
  if (method === 'exact') throw tooLargeToBeExact(context.catalog);
  if (context.catalog.real && method !== 'sample') context.notes.push({ code: 'mechanisms-sampled', names });
  const unmeasured = names.map(name => built.get(name)!);
  const sampled = await sampleMechanisms(context, unmeasured);
  names.forEach((name, rank) => figures.set(name, sampled[rank]));
  return figures;
}
