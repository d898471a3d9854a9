import { ALLOWANCES, WorkBudget } from '../numerics/budget';
import { CONFIDENCE } from '../numerics/estimate';
import { tidy } from '../numerics/figure';
import { getOrCompute, memoise } from '../numerics/memo';
import type { Cohort } from './cohorts';
import type { Node, Span } from './expression';
import type { Choice, Site, WeightedDraw } from './importance-sampler';
import type { Note, RareOutcome } from './notes';
import { isWellSampled } from './rarity';
import { type Excess, excessOver, isSettled, levelOf, NEGLIGIBLE, probeTail, type TailProbe } from './tail-probe';

export type RareEvent = RareOutcome & { at: Span };

/** A loss below this share of a buyer's mean is not worth a warning. */
const MATERIAL = 0.01;
/** The relative error of an excess: what a run aims at, and the most that a bound or a warning can do with. */
const PRECISION = { wanted: 0.05, enough: 0.2 };
const MOST_NAMED = 5;

/** An outcome expected ln(2/ζ) times is absent with probability ζ/2, and a little more often it is still undercounted. */
export function fewHits(confidence: number): number {
  return 1.5 * Math.log(2 / (1 - confidence));
}

function isPrecise({ mean, error }: Excess, noise: number): boolean {
  return error <= PRECISION.enough * mean || mean + error <= noise;
}

/**
 * Whether the excess weighs on the mean, and the sample's interval would not show the loss. The part that lies far
 * above the usual values is held against one item's mean and interval, since it may be all that an item is worth.
 */
function matters(probe: TailProbe): boolean {
  const { excess, noise, mean, level, median, itemShare } = probe;
  const outweighs = (loss: number, share: number): boolean =>
    loss > noise * Math.sqrt(share) && loss > MATERIAL * (share * mean + loss);
  return outweighs(excess.mean, 1) || outweighs(excessOver(level + 2 * (level - median), probe).mean, itemShare);
}

/** The choice that the excess leans on most, against how often an ordinary draw makes it. */
function culpritOf({ tail, level, excess, count }: TailProbe): Choice | undefined {
  const shares = new Map<Site, number[]>();
  for (const { value, weight, choices } of tail) {
    for (const { site, cell } of choices) {
      if (site.kind === 'term') continue;
      getOrCompute(shares, site, () => site.probabilities.map(() => 0))[cell] +=
        (weight * (value - level)) / (excess.mean * count);
    }
  }
  let [culprit, most]: [Choice | undefined, number] = [undefined, -Infinity];
  for (const [site, byCell] of shares) {
    const divergence = byCell.reduce(
      (sum, share, cell) => sum + (share * Math.log(share / site.probabilities[cell]) || 0),
      0,
    );
    if (divergence > most)
      [culprit, most] = [{ site, cell: byCell.indexOf(byCell.reduce((a, b) => Math.max(a, b))) }, divergence];
  }
  return culprit;
}

/** The event behind most of the excess. */
function eventOf(probe: TailProbe): RareEvent | undefined {
  const { tail, count, level, excess } = probe;
  const culprit = culpritOf(probe);
  if (!culprit) return undefined;
  const { site, cell } = culprit;
  // Where half of the excess lies higher, less a margin so that the spread around one outcome stays together.
  const parts = tail.map(({ value, weight }) => ({ value, weight: weight * (value - level) }));
  const from = (level + levelOf(parts, (excess.mean * count) / 2)!) / 2;
  const high = tail.filter(draw => draw.value >= from);
  const total = (of: (draw: WeightedDraw) => number): number => high.reduce((sum, draw) => sum + of(draw), 0);
  const mass = total(draw => draw.weight);
  const value = total(draw => draw.weight * draw.value) / mass;
  // The file gives the probability when these values are just those of one outcome, of a choice that every draw makes.
  const isOutcome = ({ choices }: WeightedDraw): boolean =>
    choices.some(each => each.site === site && each.cell === cell);
  const stated =
    site.kind === 'outcome' &&
    site.picks.reduce((a, b) => a + b) === count &&
    high.every(draw => draw.choices.length === 0 || isOutcome(draw)) &&
    high.length === site.picks[cell];
  if (stated) return { at: site.at, value, probability: site.probabilities[cell], estimated: false };
  return { at: site.at, value: tidy(value, 2), probability: mass / count, estimated: true };
}

/** The main outcome that weighs on the mean but is too rare for `draws` of the valuation to be sure of meeting. */
export function rareEvent(valuation: Node, draws: number, budget: WorkBudget): RareEvent | undefined {
  const probe = probeTail(valuation, { draws, hits: fewHits(CONFIDENCE), precision: PRECISION.enough }, budget);
  return matters(probe) ? eventOf(probe) : undefined;
}

type CohortProbe = TailProbe & { buyer: string; buyers: number };

const probes = memoise<Node, Map<string, TailProbe>>(() => new Map());

/** Of the cohorts that the sample may not show in full. Those that need more work share a second allowance. */
function probesOf(cohorts: Cohort[], samples: number, confidence: number): CohortProbe[] {
  const { all, each } = ALLOWANCES.tailProbe.run;
  const probe = ({ buyer, members }: Cohort, sharing: number): CohortProbe => {
    const valuation = buyer.valuation as Node;
    const request = { draws: samples * members.length, hits: fewHits(confidence), precision: PRECISION.wanted };
    const steps = Math.min(each, all / sharing);
    const found = getOrCompute(probes(valuation), `${request.draws} ${confidence} ${steps}`, () =>
      probeTail(valuation, request, new WorkBudget(steps)),
    );
    return { ...found, buyer: buyer.name, buyers: members.length };
  };
  const open = cohorts.filter(
    ({ buyer, members }) => !isWellSampled(buyer.valuation as Node, samples * members.length),
  );
  const first = open.map(cohort => probe(cohort, open.length));
  const hard = new Set(first.filter(found => !isSettled(found, PRECISION.wanted)));
  return first.map((found, at) => (hard.has(found) ? probe(open[at], hard.size) : found));
}

function notesOn(probed: CohortProbe[], samples: number, inBound: boolean): Note[] {
  return probed.slice(0, MOST_NAMED).flatMap((probe): Note[] => {
    const event = eventOf(probe);
    return event ? [{ ...event, code: 'rare-event', buyer: probe.buyer, samples, inBound }] : [];
  });
}

/** A note for each of the first few cohorts with an outcome that so many sampled profiles may miss. */
export function rareEventNotes(cohorts: Cohort[], samples: number): Note[] {
  return notesOn(probesOf(cohorts, samples, CONFIDENCE).filter(matters), samples, false);
}

export interface MissableExcess extends Excess {
  /** Given when the excess is too uncertain to support a bound, and says whose. */
  doubts?: Note[];
}

/** The part of E[Σ v(M)], over all buyers, that so many sampled profiles may miss beyond what their variance shows. */
export function missableExcess(cohorts: Cohort[], samples: number, confidence: number): MissableExcess {
  const probed = probesOf(cohorts, samples, confidence);
  // A rise that is rare for each buyer shows in the variance if it is common among all, so they share one level.
  const rises = probed.flatMap(({ tail, count, median, buyers }) =>
    tail.map(({ value, weight }) => ({ value: value - median, weight: (buyers * weight) / count })),
  );
  rises.sort((a, b) => b.value - a.value);
  const rise = levelOf(rises, fewHits(confidence) / samples) ?? 0;
  let [mean, error, variance] = [0, 0, 0];
  for (const probe of probed) {
    const excess = excessOver(Math.max(probe.level, probe.median + rise), probe);
    mean += probe.buyers * excess.mean;
    error += probe.buyers * excess.error;
    variance += (probe.buyers * probe.noise) ** 2;
  }
  const noise = Math.sqrt(variance);
  if (mean + error <= NEGLIGIBLE * noise) return { mean: 0, error: 0 };
  const doubtful = probed.filter(probe => !isPrecise(probe.excess, noise / probe.buyers));
  return { mean, error, doubts: doubtful.length > 0 ? notesOn(doubtful, samples, true) : undefined };
}

/** What to add to the upper end of an interval for welfare or revenue from so many sampled profiles. */
export function missableValue(cohorts: Cohort[], samples: number, confidence: number): number {
  const { mean, error } = missableExcess(cohorts, samples, confidence);
  return mean + error;
}
