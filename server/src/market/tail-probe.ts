// What a sample of v(M) may miss: the excess E[(v(M) − t)+] over the level t that it passes only a few times.
import type { WorkBudget } from '../numerics/budget';
import { Moments } from '../numerics/estimate';
import { memoise } from '../numerics/memo';
import { randomStream } from '../numerics/random';
import { isFixed } from './draw';
import { folder, type Node, type Plain } from './expression';
import { FEW_SITES, ImportanceSampler, isAtEndOfTail, type WeightedDraw } from './importance-sampler';
import { sizeOf } from './outcomes';
import { KINDS } from './valuations';
import { itemsNamed } from './valuations/kind';

export interface Excess {
  mean: number;
  /** About three standard errors, and an allowance for the part of a tail that is beyond floating point. */
  error: number;
}

export interface TailProbe {
  /** The weighted draws above `level`, from the highest down, out of `count`. */
  tail: WeightedDraw[];
  count: number;
  level: number;
  excess: Excess;
  median: number;
  /** Of v(M) cut off at the level: its mean, and the half-width of the interval that the sample gives it. */
  mean: number;
  noise: number;
  /** The usual share of v(M) that the best single item has. */
  itemShare: number;
}

/** An excess below this share of an interval's half-width hardly changes how often the interval holds. */
export const NEGLIGIBLE = 0.25;
const MOST_ROUNDS = 8;
const DRAWS = { least: 100, usual: 400, perCase: 40 };

/** The least value that is passed with a weight of at most `mass`. `ranked` runs from the highest value down. */
export function levelOf(ranked: Pick<WeightedDraw, 'value' | 'weight'>[], mass: number): number | undefined {
  let above = 0;
  return ranked.find(({ weight }) => (above += weight) > mass)?.value;
}

export function excessOver(level: number, { tail, count }: Pick<TailProbe, 'tail' | 'count'>): Excess {
  const moments = new Moments(2);
  moments.add([0, 0], count - tail.length);
  for (const draw of tail) {
    const excess = draw.weight * Math.max(0, draw.value - level);
    moments.add([excess, isAtEndOfTail(draw) ? excess : 0]);
  }
  return { mean: moments.mean(0), error: 3 * (Math.sqrt(moments.variance(0) / count) + moments.mean(1)) };
}

function summarise(ranked: WeightedDraw[], draws: number, hits: number): Omit<TailProbe, 'itemShare'> {
  const count = ranked.length;
  const [median, level] = [1 / 2, Math.min(1 / 2, hits / draws)].map(share => levelOf(ranked, share * count) ?? 0);
  const body = new Moments(1);
  for (const { value, weight } of ranked) body.add([Math.min(value, level)], weight);
  const tail = ranked.filter(draw => draw.value > level && draw.weight > 0);
  const noise = 2 * Math.sqrt(body.variance(0) / draws);
  return { tail, count, level, excess: excessOver(level, { tail, count }), median, mean: body.mean(0), noise };
}

/**
 * Most of the credit goes to the draws by their part of the excess. The rest is spread evenly over the logarithm of a
 * level, and at each to the draws above it by weight. So a high value first met by an unlikely route leads to the
 * likelier ones.
 */
function giveCredit({ tail, count, level, excess, noise }: TailProbe): void {
  const heights = [...tail.map(({ value }) => Math.log1p((value - level) / (excess.mean + noise))), 0];
  let above = 0;
  const masses = tail.map(({ weight }) => (above += weight));
  let perWeight = 0;
  for (let rank = tail.length - 1; rank >= 0; rank--) {
    const { value, weight, choices } = tail[rank];
    perWeight += (heights[rank] - heights[rank + 1]) / heights[0] / masses[rank];
    const credit = weight * ((2 * (value - level)) / (excess.mean * count) + perWeight);
    for (const { site, cell } of choices) site.credit[cell] += credit;
  }
}

/** Whether more weighted draws would change little, for an excess that is wanted to this relative error. */
export function isSettled({ excess: { mean, error }, noise }: TailProbe, precision: number): boolean {
  return error <= Math.max(precision * mean, NEGLIGIBLE * noise - mean, (NEGLIGIBLE * noise) / 2);
}

/** The kinds' own figures are for the worst case, which a large valuation seldom is. */
const MOST_QUERY_STEPS = 1e6;

function querySteps(node: Plain, ofChildren: number[]): number {
  const own =
    node.kind === 'valuation' && !isFixed(node)
      ? KINDS[node.form].valueSteps?.(itemsNamed(node.bundles).length, node.bundles.length)
      : 0;
  return ofChildren.reduce((a, b) => Math.max(a, b), Math.min(MOST_QUERY_STEPS, own ?? 0));
}

const drawSteps = memoise((valuation: Node) => 300 + 30 * sizeOf(valuation) + folder(() => 0, querySteps)(valuation));

/** What a probe spends even when its budget is smaller. */
export function leastSteps(valuation: Node): number {
  return DRAWS.least * drawSteps(valuation);
}

export interface ProbeRequest {
  /** The size of the sample, and how many of its draws are expected above the level. */
  draws: number;
  hits: number;
  /** The relative error at which to stop. */
  precision: number;
}

/** It depends on no seed of the user's, since it describes the distribution and not one sample. */
export function probeTail(valuation: Node, { draws, hits, precision }: ProbeRequest, budget: WorkBudget): TailProbe {
  const sampler = new ImportanceSampler(valuation, randomStream(0, 'tail probe'));
  const { width, cases } = sampler.root;
  const steps = drawSteps(valuation);
  // Each further site of a product may take a round to find its likeliest large values.
  const searching = Math.min(width, FEW_SITES);
  const wanted = Math.max(DRAWS.usual, DRAWS.perCase * cases);
  let count = Math.max(DRAWS.least, Math.min(wanted, budget.left / steps / (searching + 5)));
  for (let round = 1; ; round++) {
    const ranked = Array.from({ length: count }, () => sampler.draw()).sort((a, b) => b.value - a.value);
    budget.charge(ranked.length * steps);
    const probe = { ...summarise(ranked, draws, hits), itemShare: Math.max(0, ...sampler.itemShares) || 1 };
    if (round >= searching) {
      if (isSettled(probe, precision)) return probe;
      // Only the last round is reported, so it takes all that is left.
      count = 4 * count * steps <= budget.left ? 2 * count : budget.left / steps;
    }
    if (count < ranked.length || budget.left <= 0 || round === MOST_ROUNDS) return probe;
    giveCredit(probe);
    sampler.refit(probe.tail.length > 0 ? 1 / 5 : 3 / 4);
  }
}
