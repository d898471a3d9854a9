import { LIGHT } from '../tail';
import type { Distribution } from './distribution';
import { standardNormal } from './normal';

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
  directions: [1, 0],
  mean: ([mu, sigma]) => Math.exp(mu + (sigma * sigma) / 2),
  tail({ parameters, at }, facts) {
    const [mu, sigma] = parameters.map(parameter => facts.rangeOf(parameter).high);
    if (mu + (sigma * sigma) / 2 > Math.log(Number.MAX_VALUE))
      return { order: 0, sure: Number.isFinite(mu + sigma), at };
    return sigma >= WILD_SIGMA ? { order: 2, sure: false, at } : LIGHT;
  },
  tailOfReciprocal: () => LIGHT,
};
