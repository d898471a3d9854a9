import type { Bundle } from '../market/expression';
import type { Note } from '../market/notes';
import { PRECISION } from '../market/plan';
import type { Run } from '../market/run';
import { classMeans } from '../market/symmetry/classes';
import type { Valuation } from '../market/valuations/valuation';
import { Moments } from '../numerics/estimate';
import { exactly, type Figure, lowEnd, widened } from '../numerics/figure';
import { getOrCompute } from '../numerics/memo';
import { average } from '../sale/average';
import { expectation } from '../sale/expectation';
import { Intervals, type Tolerance } from '../sale/intervals';
import { asProfile, type Profile, type SampleSet } from '../sale/profiles';
import type { TypeSpace } from '../sale/type-space';
import { type Allocation, bestAllocation, goodAllocation } from '../solve/allocation';
import { supportingPrices } from '../solve/supporting';
import { expectedHighestValues } from './item-means';

interface Question {
  /** Given when balanced prices are wanted too. */
  classes?: number[][];
  /** For each MILP. */
  seconds: number;
  /** By what share an allocation may fall short of its bound. Absent when exact prices depend on its bundles. */
  gap?: number;
}

export interface Optimum {
  figure: Figure;
  notes: Note[];
}

// Where each measurement stands.
const [MIDDLE, HALF_GAP] = [0, 1];
export const BALANCED_PRICES = 2;

/** With a wider mean gap between the allocations and their bounds, the optimum is given as a bound. */
const WIDEST_GAP = 0.04;

/** An allocation, with the group that gets each bundle. */
type GroupAllocation = Allocation & { owners: Profile['groups'] };

function allocate({ groups }: Profile, itemCount: number, seconds: number, gap?: number): GroupAllocation {
  // No more buyers of one type can get an item than there are items that it values.
  const owners = groups.flatMap(group =>
    new Array<typeof group>(Math.min(group.count, group.valuation.items.length)).fill(group),
  );
  const valuations = owners.map(owner => owner.valuation);
  const found =
    gap === undefined
      ? bestAllocation(valuations, itemCount, seconds)
      : goodAllocation(valuations, itemCount, seconds, gap);
  return { ...found, owners };
}

function measure(space: TypeSpace, allocation: GroupAllocation, classes?: number[][]): number[] {
  const { value, upper, bundles, owners } = allocation;
  const bounds = [(value + upper) / 2, (upper - value) / 2];
  if (!classes) return bounds;
  const contributions = new Array<number>(space.itemCount).fill(0);
  owners.forEach(({ valuation, cohort }, at) => {
    const submodular = space.cohorts[cohort].buyer.class === 'submodular';
    const prices = supportingPrices(valuation, bundles[at], submodular);
    bundles[at].forEach((item, position) => (contributions[item] = prices[position]));
  });
  return [...bounds, ...classMeans(classes, contributions, 1 / 2)];
}

export const OPTIMUM = expectation('optimum', (space, { classes, seconds, gap }: Question) => {
  return profile => measure(space, allocate(profile, space.itemCount, seconds, gap), classes);
});

/** All MILPs together get about this long, unless a time limit asks for less. */
const MILP_SECONDS = 40;

export function milpSeconds({ options: { timeLimit = Infinity } }: Run, profiles: number): number {
  return Math.max(Math.min(1, timeLimit / 4), Math.min(MILP_SECONDS, timeLimit / 2) / profiles);
}

const STAGE = 'Finding optimal allocations';

/** When nothing is random, one allocation serves the optimum and two pricings. It may have taken a long MILP. */
function knownAllocation(space: TypeSpace, run: Run, profile: Valuation[]): Promise<GroupAllocation> {
  return space.remember('known allocation', run, () => {
    run.progress(STAGE, 0);
    return allocate(asProfile(space, profile), space.itemCount, milpSeconds(run, 1));
  });
}

/** Each buyer's bundle in that allocation. */
export async function knownBundles(space: TypeSpace, run: Run, profile: Valuation[]): Promise<Bundle[]> {
  const { owners, bundles } = await knownAllocation(space, run, profile);
  const waiting = new Map<Valuation, Bundle[]>();
  owners.forEach(({ valuation }, at) => getOrCompute(waiting, valuation, () => []).push(bundles[at]));
  return profile.map(valuation => waiting.get(valuation)?.shift() ?? []);
}

/** The measurements of `OPTIMUM`, over listed profiles if the plan is exact and otherwise over a set of samples. */
export function solveProfiles(space: TypeSpace, run: Run, set: SampleSet, withPrices: boolean): Promise<Moments> {
  const { options } = run;
  const { exact, profiles, samples, adaptive, steps } = space.plan(options);
  // While supporting prices are cheap, one pass over listed profiles serves both the optimum and the balanced prices.
  const classes = withPrices || (exact && space.itemCount <= 12) ? space.itemClasses() : undefined;
  const { epsilon = PRECISION } = options;
  const gap = !exact ? Math.min(epsilon, PRECISION) / 2 : classes ? undefined : 0;
  const excess = (moments: Moments): number => {
    const intervals = new Intervals(space, moments, options);
    const allowed = shareOf(intervals.estimate({ at: MIDDLE }), epsilon);
    // More samples do not narrow the gap.
    return intervals.excess([{ at: MIDDLE }], Math.max(allowed / 2, allowed - moments.mean(HALF_GAP)));
  };
  return space.remember(`allocations ${exact || set} ${!classes}`, run, async () => {
    const known = exact ? space.knownProfile() : undefined;
    if (!known) {
      return average(space, run, {
        task: OPTIMUM,
        question: { classes, seconds: milpSeconds(run, exact ? profiles : samples), gap },
        stage: STAGE,
        set: exact ? undefined : set,
        steps,
        countsWork: true,
        excess: adaptive || options.epsilon !== undefined ? excess : undefined,
      });
    }
    const values = measure(space, await knownAllocation(space, run, known), classes);
    const moments = new Moments(values.length);
    moments.add(values);
    return moments;
  });
}

/** Of the low end, since the optimum itself may be an estimate. */
function shareOf(optimum: Figure, epsilon: number): number {
  return epsilon * Math.max(lowEnd(optimum), optimum.value / 2);
}

/** E OPT. Its independent samples are those that pricings are measured on, which steadies their shares of it. */
export async function optimumOf(space: TypeSpace, run: Run): Promise<Optimum> {
  const highest = expectedHighestValues(space, run.options);
  if (highest) return { figure: exactly(highest.reduce((a, b) => a + b, 0)), notes: [] };
  const moments = await solveProfiles(space, run, 'judging', false);
  const middle = new Intervals(space, moments, run.options).figure({ at: MIDDLE });
  const halfGap = moments.mean(HALF_GAP);
  if (halfGap === 0) return { figure: middle, notes: [] };
  if (!middle.exact && 2 * halfGap <= WIDEST_GAP * middle.value)
    return { figure: widened(middle, halfGap, halfGap), notes: [] };
  // The interval moves up with the value, from the midpoints to the bounds.
  const upper = middle.exact ? middle : widened(middle, -halfGap, halfGap);
  return {
    figure: { ...upper, value: middle.value + halfGap, bound: 'upper' },
    notes: [{ code: 'optimum-unproved', found: middle.value - halfGap }],
  };
}

/** Undefined when figures take a planned number of samples. Only `epsilon` needs the optimum first. */
export async function toleranceOf(space: TypeSpace, run: Run): Promise<Tolerance | undefined> {
  const { epsilon } = run.options;
  if (epsilon === undefined)
    return space.plan(run.options).adaptive ? (amount): number => PRECISION * amount : undefined;
  const allowed = shareOf((await optimumOf(space, run)).figure, epsilon);
  return () => allowed;
}
