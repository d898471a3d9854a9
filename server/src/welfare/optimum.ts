import type { Moments } from '../compute/estimate';
import { exactly, type Figure, lowEnd } from '../compute/figure';
import type { Run } from '../compute/run';
import { type Allocation, bestAllocation } from '../solve/allocation';
import { supportingPrices } from '../solve/supporting';
import type { Economy } from './economy';
import { average, expectation, figureOf, type SampleSet, widest } from './expectation';
import { classMeans, expectedHighestValues, type MeanPrices, meanPrices } from './item-means';
import type { Profile } from './profiles';

interface Question {
  /** Given when balanced prices are wanted too. */
  classes?: number[][];
  /** For each MILP. */
  seconds: number;
}

export interface Optimum {
  figure: Figure;
  notes: string[];
}

// Where each measurement stands.
const [UPPER, FOUND, UNPROVED, PRICES] = [0, 1, 2, 3];

function allocate(
  { parties }: Profile,
  itemCount: number,
  seconds: number,
): Allocation & { owners: Profile['parties'] } {
  // No more buyers of one type can get an item than there are items that it values.
  const owners = parties.flatMap(party =>
    new Array<typeof party>(Math.min(party.count, party.valuation.items.length)).fill(party),
  );
  return {
    ...bestAllocation(
      owners.map(owner => owner.valuation),
      itemCount,
      seconds,
    ),
    owners,
  };
}

export const OPTIMUM = expectation('optimum', (economy, { classes, seconds }: Question) => profile => {
  const { value, upper, exact, bundles, owners } = allocate(profile, economy.itemCount, seconds);
  if (!classes) return [upper, value, Number(!exact)];
  const contributions = new Array<number>(economy.itemCount).fill(0);
  owners.forEach(({ valuation, cohort }, at) => {
    const submodular = economy.cohorts[cohort].buyer.class === 'submodular';
    supportingPrices(valuation, bundles[at], submodular).forEach(
      (price, position) => (contributions[bundles[at][position]] = price),
    );
  });
  return [upper, value, Number(!exact), ...classMeans(classes, contributions, 1 / 2)];
});

/** All MILPs together get about this long, unless a time limit asks for less. */
const MILP_SECONDS = 40;

export function milpSeconds(run: Run, profiles: number): number {
  return Math.max(
    Math.min(1, (run.options.timeLimit ?? 1) / 4),
    Math.min(MILP_SECONDS, (run.options.timeLimit ?? Infinity) / 2) / profiles,
  );
}

function solveProfiles(economy: Economy, run: Run, set: SampleSet, withPrices: boolean): Promise<Moments> {
  const { exact, profiles, samples, steps } = economy.plan(run.options);
  const { epsilon } = run.options;
  // While supporting prices are cheap, one pass over listed profiles serves both the optimum and the balanced prices.
  const classes = withPrices || (exact && economy.itemCount <= 12) ? economy.itemClasses() : undefined;
  return economy.remember(`allocations ${exact || set} ${!classes}`, run, () =>
    average(economy, run, {
      task: OPTIMUM,
      question: { classes, seconds: milpSeconds(run, exact ? profiles : samples) },
      stage: 'Finding optimal allocations',
      set: exact ? undefined : set,
      steps,
      excess:
        epsilon === undefined
          ? undefined
          : moments =>
              widest(
                moments,
                1,
                epsilon * Math.max(moments.mean(FOUND) / 2, lowEnd(figureOf(moments, FOUND, false, run.options))),
                run.options,
              ),
    }),
  );
}

/** E OPT, on the samples that pricings are judged on, so that their shares of it are not blurred. */
export async function optimumOf(economy: Economy, run: Run): Promise<Optimum> {
  const highest = expectedHighestValues(economy, run.options);
  if (highest) return { figure: exactly(highest.reduce((a, b) => a + b, 0)), notes: [] };
  const moments = await solveProfiles(economy, run, 'judging', false);
  const figure = figureOf(moments, UPPER, economy.plan(run.options).exact, run.options);
  if (moments.mean(UNPROVED) === 0) return { figure, notes: [] };
  const found = Number(moments.mean(FOUND).toPrecision(6));
  return {
    figure: { ...figure, bound: 'upper' },
    notes: [
      `The search for an optimal allocation ran out of time, so the optimum shown is an upper bound from the LP. The best allocations found average about ${found}.`,
    ],
  };
}

/** Half of each item's expected contribution to the optimum, after Feldman, Gravin and Lucier. */
export async function balancedPrices(economy: Economy, run: Run): Promise<MeanPrices> {
  const highest = expectedHighestValues(economy, run.options);
  if (highest) return { prices: highest.map(value => value / 2) };
  const moments = await solveProfiles(economy, run, 'choosing', true);
  return meanPrices(economy, moments, PRICES, economy.plan(run.options).exact, run.options);
}

/** How wide an interval may be under `epsilon`; undefined when none was asked for. */
export async function allowedError(economy: Economy, run: Run): Promise<number | undefined> {
  const { epsilon } = run.options;
  if (epsilon === undefined) return undefined;
  const { figure } = await optimumOf(economy, run);
  return epsilon * Math.max(lowEnd(figure), figure.value / 2);
}
