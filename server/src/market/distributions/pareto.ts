import { heaviest } from '../tail';
import { type Distribution, leastOf, subexponential } from './distribution';

export const PARETO: Distribution = {
  meaning: 'A power-law tail: above x with probability (scale / x)^shape.',
  parameters: [
    { name: 'scale', domain: 'positive', meaning: 'The least value. Positive.', example: 1 },
    { name: 'shape', domain: 'positive', meaning: 'The mean is finite above 1, and the variance above 2.', example: 3 },
  ],
  support: [{ parameter: 0 }, Infinity],
  quantile: ([scale, shape], u) => scale * (1 - u) ** (-1 / shape),
  law: ([scale, shape]) => ({
    above: x => (scale / x) ** shape,
    below: x => -Math.expm1(-shape * Math.log1p((x - scale) / scale)),
    excess: x => (shape > 1 ? (scale * (scale / x) ** (shape - 1)) / (shape - 1) : Infinity),
  }),
  directions: [1, -1],
  mean: ([scale, shape]) => (shape > 1 ? (scale * shape) / (shape - 1) : Infinity),
  tail: ({ parameters: [scale, shape], at }, facts) =>
    heaviest([{ ...leastOf(shape, facts), at }, facts.tailOf(scale)]),
  tailOfReciprocal: ({ parameters }, facts) => heaviest(parameters.map(each => facts.tailOfReciprocal(each))),
  tailOfExp: subexponential,
};
