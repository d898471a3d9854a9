import type { Listed, Span } from '../expression';
import type { Interval } from '../interval';
import type { Parameter } from '../parameter';
import { LIGHT, unsure } from '../tail';
import type { Distribution, SupportTerms } from './distribution';
import { standardNormal } from './normal';

/** Outcomes less likely than this are not listed. No value may pass 1e150, so they change no digit of a figure. */
const LEAST_LISTED = 1e-300;
/** No uniform number is this near to 0 or 1. */
const LEAST_DRAWN = 1e-20;
/** From this variance on, the chances of a normal with a correction for skew are within 1e-6, which no sample can tell. */
const NEARLY_NORMAL = 2e4;

/** The chances from `first` successes on, without those below `least` times the mode's. */
function chancesOf(trials: number, chance: number, least: number): { first: number; chances: number[] } {
  const [n, p] = [Math.round(trials), Math.max(0, Math.min(1, chance))];
  const mode = Math.min(n, Math.floor((n + 1) * p));
  const outwards = (ratioAt: (step: number) => number): number[] => {
    const weights: number[] = [];
    for (let weight = ratioAt(0); weight >= least; weight *= ratioAt(weights.length)) weights.push(weight);
    return weights;
  };
  const lower = outwards(step => ((mode - step) * (1 - p)) / ((n - mode + step + 1) * p));
  const upper = outwards(step => ((n - mode - step) * p) / ((mode + step + 1) * (1 - p)));
  const weights = lower.toReversed().concat(1, upper);
  const total = weights.reduce((a, b) => a + b);
  return { first: mode - lower.length, chances: weights.map(weight => weight / total) };
}

function binomialQuantile([n, p]: readonly number[], u: number): number {
  const variance = n * p * (1 - p);
  if (variance >= NEARLY_NORMAL) {
    const z = standardNormal(u);
    return Math.round(n * p + z * Math.sqrt(variance) + ((1 - 2 * p) * (z * z - 1)) / 6);
  }
  const { first, chances } = chancesOf(n, p, LEAST_DRAWN);
  // Counting from the nearer end keeps the rare outcomes.
  const direction = u < 0.5 ? 1 : -1;
  let at = u < 0.5 ? 0 : chances.length - 1;
  for (let left = Math.min(u, 1 - u); left > chances[at]; at += direction) left -= chances[at];
  return first + at;
}

function listed(n: number, p: number, at: Span): Listed {
  const { first, chances } = chancesOf(n, p, LEAST_LISTED);
  const values = Float64Array.from(chances, (_, place) => first + place);
  return { kind: 'listed', values, probabilities: Float64Array.from(chances), at };
}

function mostOutcomes([n, p]: readonly Interval[]): number {
  if (p.high <= 0 || p.low >= 1) return 1;
  const deviation = Math.sqrt(n.high * Math.min(1 / 4, p.high, 1 - p.low));
  // By Bernstein's inequality, the outcomes that are listed span no more than this.
  return Math.ceil(Math.min(n.high + 1, 76 * deviation + 1000));
}

/** A chance of 0 or 1 leaves one outcome. */
function successes<T>(n: T | number, p: T, { apply, wholeUpTo }: SupportTerms<T>): T {
  const [least, most] = [apply('product', n, apply('floor', p)), apply('product', n, apply('ceil', p))];
  return apply('max', least, apply('min', most, wholeUpTo(n)));
}

const CHANCE: Parameter = {
  name: 'probability',
  label: 'p',
  domain: 'probability',
  meaning: 'The chance of a success, from 0 to 1.',
  example: 0.5,
};

export const BINOMIAL: Distribution = {
  meaning: 'The number of successes in n independent trials.',
  parameters: [
    { name: 'number of trials', label: 'n', domain: 'whole', meaning: 'A whole number, 0 or more.', example: 10 },
    CHANCE,
  ],
  support: [0, { parameter: 0 }],
  atoms: {
    areWhole: true,
    most: mostOutcomes,
    support: ([n, p], terms) => successes(n, p, terms),
    expand: ([n, p], at) => listed(n, p, at),
  },
  quantile: binomialQuantile,
  directions: [1, 1],
  mean: ([n, p]) => n * p,
  tail({ parameters: [n, p] }, facts) {
    // A chance that falls as the trials grow can make up for them.
    return facts.shareVariables([n, p]) ? unsure(facts.tailOf(n)) : facts.tailOf(n);
  },
  tailOfReciprocal: () => LIGHT,
  tailOfExp: ({ parameters: [n] }, facts) => unsure(facts.tailOfExp(n)),
};

export const BERNOULLI: Distribution = {
  meaning: '1 with probability p, and otherwise 0.',
  parameters: [CHANCE],
  support: [0, 1],
  atoms: {
    areWhole: true,
    most: ([p]) => (p.high <= 0 || p.low >= 1 ? 1 : 2),
    support: ([p], terms) => successes(1, p, terms),
    // The chances are those of the mixture that it stands for, to the last digit.
    expand: ([p], at) =>
      p > 0 && p < 1
        ? { kind: 'listed', values: Float64Array.of(0, 1), probabilities: Float64Array.of(1 - p, p), at }
        : Math.round(p),
  },
  quantile: ([p], u) => Number(1 - u < p),
  directions: [1],
  mean: ([p]) => p,
  hasLinearMean: true,
  tail: () => LIGHT,
  tailOfReciprocal: () => LIGHT,
  tailOfExp: () => LIGHT,
};
