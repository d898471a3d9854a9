import jStat from 'jstat';
import { UNKNOWN } from '../tail';
import { type Distribution, type Law, tailOfParameters } from './distribution';

/** From this many deviations out, differences of the normal distribution function lose their digits. */
const FAR_TAIL = 3;

export function standardNormal(u: number): number {
  // jStat's erf is accurate near 1 only absolutely, so the tails are solved for directly.
  const tail = Math.min(u, 1 - u);
  if (tail > 1e-6) return jStat.normal.inv(u, 0, 1);
  const start = 4;
  const depth = start + tailOffset(start, (tail * hazard(start)) / density(start));
  return u < 0.5 ? -depth : depth;
}

function density(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** Pr[Z > x] for a standard normal Z. */
export function normalTail(x: number): number {
  if (Math.abs(x) < FAR_TAIL) return jStat.normal.cdf(-x, 0, 1);
  return x < 0 ? 1 - normalTail(-x) : density(x) / hazard(x);
}

/** The density at x over the mass beyond x. */
function hazard(x: number): number {
  return x < FAR_TAIL ? density(x) / jStat.normal.cdf(-x, 0, 1) : x + meanOvershoot(x);
}

/** E[Z − x | Z > x]; far out, by Laplace's continued fraction. */
function meanOvershoot(x: number): number {
  if (x < FAR_TAIL) return hazard(x) - x;
  let fraction = x;
  for (let term = 60; term > 1; term--) fraction = x + term / fraction;
  return 1 / fraction;
}

/** How far past `start` the normal tail has shrunk to `share` of its mass there, by Newton's method. */
function tailOffset(start: number, share: number): number {
  const first = hazard(start);
  let offset = 0;
  for (let round = 0; round < 12; round++) {
    const slope = hazard(start + offset);
    offset += (Math.log(first / slope / share) - offset * (start + offset / 2)) / slope;
  }
  return offset;
}

function truncatedNormal([mean, sd]: readonly number[], u: number): number {
  if (sd === 0) return mean;
  const cut = -mean / sd;
  if (cut >= FAR_TAIL) return sd * tailOffset(cut, 1 - u);
  return Math.max(0, mean - sd * standardNormal((1 - u) * jStat.normal.cdf(-cut, 0, 1)));
}

function truncatedLaw([mean, sd]: readonly number[]): Law {
  const cut = -mean / sd;
  const [kept, lost, hazardAtCut] = [normalTail(cut), normalTail(-cut), hazard(cut)];
  const score = (x: number): number => (x - mean) / sd;
  // Far out both masses underflow, so their ratio is taken from the densities.
  const above = (x: number): number =>
    cut < FAR_TAIL
      ? normalTail(score(x)) / kept
      : (Math.exp((-x / sd) * (cut + x / sd / 2)) * hazardAtCut) / hazard(score(x));
  return {
    above,
    below: x => (cut < 0 ? (normalTail(-score(x)) - lost) / kept : 1 - above(x)),
    excess: x => above(x) * sd * meanOvershoot(score(x)),
  };
}

export const NORMAL: Distribution = {
  meaning: 'Normal, conditioned on being at least 0.',
  parameters: [
    { name: 'mean', domain: 'finite', meaning: 'The mean before conditioning.', example: 10 },
    {
      name: 'standard deviation',
      label: 'sd',
      domain: 'positive',
      meaning: 'The standard deviation before conditioning. Positive.',
      example: 2,
    },
  ],
  support: [0, Infinity],
  quantile: truncatedNormal,
  law: truncatedLaw,
  directions: [1, 0],
  mean: ([mean, sd]) => (sd === 0 ? mean : mean + sd * hazard(-mean / sd)),
  tail: tailOfParameters,
  // A normal far from 0 has, in theory, some density there; no computation will meet it.
  tailOfReciprocal: ({ at }) => ({ order: 1, sure: false, at }),
  tailOfExp: ({ parameters: [mean, sd], at }, facts) =>
    facts.rangeOf(sd).high < Infinity ? facts.tailOfExp(mean) : { ...UNKNOWN, at },
};
