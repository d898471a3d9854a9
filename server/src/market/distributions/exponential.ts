import { densityAtZero, type Distribution, leastOf } from './distribution';

export const EXPONENTIAL: Distribution = {
  meaning: 'Exponential, with mean 1 / rate.',
  parameters: [{ name: 'rate', domain: 'positive', meaning: 'Positive.', example: 1 }],
  support: [0, Infinity],
  quantile: ([rate], u) => -Math.log1p(-u) / rate,
  law: ([rate]) => ({
    above: x => Math.exp(-rate * x),
    below: x => -Math.expm1(-rate * x),
    excess: x => Math.exp(-rate * x) / rate,
  }),
  directions: [-1],
  mean: ([rate]) => 1 / rate,
  tail: ({ parameters: [rate] }, facts) => facts.tailOfReciprocal(rate),
  tailOfReciprocal: densityAtZero,
  tailOfExp: ({ parameters: [rate], at }, facts) => ({ ...leastOf(rate, facts), at }),
};
