// What a sample of v(M) may miss: the excess E[(v(M) − t)+] over the level t that it passes only a few times.
import { Moments } from '../numerics/estimate';
import { randomStream } from '../numerics/random';
import type { Expression } from './expression';
import { ImportanceSampler, isAtEndOfTail, type WeightedDraw } from './importance-sampler';
import { sizeOf } from './outcomes';
import { wellSampledBy } from './rarity';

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
}

/** An excess below this share of an interval's half-width hardly changes how often the interval holds. */
export const NEGLIGIBLE = 0.15;
const PRECISION = 0.05;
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

function summarise(ranked: WeightedDraw[], draws: number, hits: number): TailProbe {
  const count = ranked.length;
  const [median, level] = [1 / 2, Math.min(1 / 2, hits / draws)].map(share => levelOf(ranked, share * count) ?? 0);
  const body = new Moments(1);
  for (const { value, weight } of ranked) body.add([Math.min(value, level)], weight);
  const tail = ranked.filter(draw => draw.value > level);
  const noise = 2 * Math.sqrt(body.variance(0) / draws);
  return { tail, count, level, excess: excessOver(level, { tail, count }), median, mean: body.mean(0), noise };
}

/**
 * Most of the credit goes to the draws by their part of the excess. The rest is spread evenly over the logarithm of
 * the tail's probability, so that a high value first met by an unlikely route leads to the likelier ones.
 */
function giveCredit({ tail, count, level, excess }: TailProbe): void {
  let above = 0;
  const steps = tail.map(({ weight }) => weight / (above += weight) || 0);
  const total = steps.reduce((a, b) => a + b, 0);
  tail.forEach(({ value, weight, choices }, rank) => {
    const credit = (2 * weight * (value - level)) / (excess.mean * count) + steps[rank] / total;
    for (const { site, cell } of choices) site.credit[cell] += credit;
  });
}

/**
 * For a sample of `draws`, with the level that it expects to pass `hits` times. Undefined when the form of the
 * valuation shows that nothing is missed. It takes about `steps` at most, and depends on no seed of the user's.
 */
export function probeTail(valuation: Expression, draws: number, hits: number, steps: number): TailProbe | undefined {
  const isWellSampled = wellSampledBy(draws);
  if (isWellSampled(valuation)) return undefined;
  const sampler = new ImportanceSampler(valuation, randomStream(0, 'tail probe'), isWellSampled);
  const { width, cases } = sampler.root;
  const affordable = steps / (200 + 30 * sizeOf(valuation));
  // Each further site of a product may take a round to find its likeliest large values.
  const searching = Math.min(width, 4);
  let count = Math.max(
    DRAWS.least,
    Math.min(Math.max(DRAWS.usual, DRAWS.perCase * cases), affordable / (searching + 2)),
  );
  for (let [round, total] = [1, 0]; ; round++) {
    const ranked = Array.from({ length: count }, () => sampler.draw()).sort((a, b) => b.value - a.value);
    const probe = summarise(ranked, draws, hits);
    total += ranked.length;
    const { mean, error } = probe.excess;
    if (round >= searching) {
      const settled = mean + error <= NEGLIGIBLE * probe.noise || error <= PRECISION * Math.max(mean, probe.noise);
      count = Math.min(2 * count, affordable - total);
      if (settled || round === MOST_ROUNDS || count < ranked.length) return probe;
    }
    giveCredit(probe);
    sampler.refit(probe.tail.length > 0 ? 1 / 5 : 3 / 4);
  }
}
