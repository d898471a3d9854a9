import { Moments } from '../compute/estimate';
import { exactly, type Figure, lowEnd } from '../compute/figure';
import { getOrCompute } from '../compute/memo';
import type { Run } from '../compute/run';
import type { Bundle } from '../model/expression';
import type { Valuation } from '../model/valuations/valuation';
import { type Allocation, bestAllocation } from '../solve/allocation';
import { supportingPrices } from '../solve/supporting';
import type { Economy } from './economy';
import { average, expectation, figureOf, type SampleSet, widest } from './expectation';
import { classMeans, expectedHighestValues, type MeanPrices, meanPrices } from './item-means';
import { asProfile, type Profile } from './profiles';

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

/** An allocation, with the party that gets each bundle. */
type Award = Allocation & { owners: Profile['parties'] };

function allocate({ parties }: Profile, itemCount: number, seconds: number): Award {
  // No more buyers of one type can get an item than there are items that it values.
  const owners = parties.flatMap(party =>
    new Array<typeof party>(Math.min(party.count, party.valuation.items.length)).fill(party),
  );
  const valuations = owners.map(owner => owner.valuation);
  return { ...bestAllocation(valuations, itemCount, seconds), owners };
}

function measure(economy: Economy, { value, upper, exact, bundles, owners }: Award, classes?: number[][]): number[] {
  if (!classes) return [upper, value, Number(!exact)];
  const contributions = new Array<number>(economy.itemCount).fill(0);
  owners.forEach(({ valuation, cohort }, at) => {
    const submodular = economy.cohorts[cohort].buyer.class === 'submodular';
    const prices = supportingPrices(valuation, bundles[at], submodular);
    bundles[at].forEach((item, position) => (contributions[item] = prices[position]));
  });
  return [upper, value, Number(!exact), ...classMeans(classes, contributions, 1 / 2)];
}

export const OPTIMUM = expectation('optimum', (economy, { classes, seconds }: Question) => {
  return profile => measure(economy, allocate(profile, economy.itemCount, seconds), classes);
});

/** All MILPs together get about this long, unless a time limit asks for less. */
const MILP_SECONDS = 40;

export function milpSeconds({ options: { timeLimit = Infinity } }: Run, profiles: number): number {
  return Math.max(Math.min(1, timeLimit / 4), Math.min(MILP_SECONDS, timeLimit / 2) / profiles);
}

const STAGE = 'Finding optimal allocations';

/** When nothing is random, one allocation serves the optimum and two pricings. It may have taken a long MILP. */
function knownAward(economy: Economy, run: Run, profile: Valuation[]): Promise<Award> {
  return economy.remember('known allocation', run, () => {
    run.progress(STAGE, 0);
    return allocate(asProfile(economy, profile), economy.itemCount, milpSeconds(run, 1));
  });
}

/** Each buyer's bundle in that allocation. */
export async function knownBundles(economy: Economy, run: Run, profile: Valuation[]): Promise<Bundle[]> {
  const { owners, bundles } = await knownAward(economy, run, profile);
  const waiting = new Map<Valuation, Bundle[]>();
  owners.forEach(({ valuation }, at) => getOrCompute(waiting, valuation, () => []).push(bundles[at]));
  return profile.map(valuation => waiting.get(valuation)?.shift() ?? []);
}

function solveProfiles(economy: Economy, run: Run, set: SampleSet, withPrices: boolean): Promise<Moments> {
  const { options } = run;
  const { exact, profiles, samples, steps } = economy.plan(options);
  // While supporting prices are cheap, one pass over listed profiles serves both the optimum and the balanced prices.
  const classes = withPrices || (exact && economy.itemCount <= 12) ? economy.itemClasses() : undefined;
  const excess = (moments: Moments): number =>
    widest(moments, 1, shareOf(figureOf(moments, FOUND, false, options), options.epsilon ?? Infinity), options);
  return economy.remember(`allocations ${exact || set} ${!classes}`, run, async () => {
    const known = exact ? economy.knownProfile() : undefined;
    if (!known) {
      const question = { classes, seconds: milpSeconds(run, exact ? profiles : samples) };
      return average(economy, run, {
        task: OPTIMUM,
        question,
        stage: STAGE,
        set: exact ? undefined : set,
        steps,
        excess,
      });
    }
    const values = measure(economy, await knownAward(economy, run, known), classes);
    const moments = new Moments(values.length);
    moments.add(values);
    return moments;
  });
}

/** Of the low end, since the optimum itself may be an estimate. */
function shareOf(optimum: Figure, epsilon: number): number {
  return epsilon * Math.max(lowEnd(optimum), optimum.value / 2);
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
  return shareOf((await optimumOf(economy, run)).figure, epsilon);
}
