import { LIGHT } from '../tail';
import { type Distribution, subexponential } from './distribution';
import { normalTail, standardNormal } from './normal';

/** From here on, the largest 1% of the draws carry three quarters of the mean. */
const WILD_SIGMA = 3;

export const LOGNORMAL: Distribution = {
  meaning: 'A number whose logarithm is normal.',
  parameters: [
    { name: 'mu', domain: 'finite', meaning: 'The mean of the logarithm.', example: 0 },
    { name: 'sigma', domain: 'positive', meaning: 'The standard deviation of the logarithm. Positive.', example: 1 },
  ],
  support: [0, Infinity],
  quantile: ([mu, sigma], u) => Math.exp(mu + sigma * standardNormal(u)),
  law([mu, sigma]) {
    const score = (x: number): number => (Math.log(x) - mu) / sigma;
    const mean = LOGNORMAL.mean([mu, sigma]);
    return {
      above: x => normalTail(score(x)),
      below: x => normalTail(-score(x)),
      excess: x => mean * normalTail(score(x) - sigma) - x * normalTail(score(x)),
    };
  },
  directions: [1, 0],
  mean: ([mu, sigma]) => Math.exp(mu + (sigma * sigma) / 2),
  tail({ parameters, at }, facts) {
    const [mu, sigma] = parameters.map(parameter => facts.rangeOf(parameter).high);
    if (mu + (sigma * sigma) / 2 > Math.log(Number.MAX_VALUE))
      return { order: 0, sure: Number.isFinite(mu + sigma), at };
    return sigma >= WILD_SIGMA ? { order: 2, sure: false, at } : LIGHT;
  },
  tailOfReciprocal: () => LIGHT,
  tailOfExp: subexponential,
};
