import { unsure } from '../tail';
import { densityAtZero, type Distribution, tailOfParameters } from './distribution';

export const UNIFORM: Distribution = {
  meaning: 'A real number, spread evenly between two ends.',
  parameters: [
    { name: 'low end', label: 'low', domain: 'finite', meaning: 'The low end.', example: 0 },
    { name: 'high end', label: 'high', domain: 'finite', meaning: 'The high end.', example: 10 },
  ],
  support: [{ parameter: 0 }, { parameter: 1 }],
  quantile: ([low, high], u) => low + (high - low) * u,
  law: ([low, high]) => ({
    above: x => (high - x) / (high - low),
    below: x => (x - low) / (high - low),
    excess: x => ((high - x) / (high - low)) * ((high - x) / 2),
  }),
  directions: [1, 1],
  mean: ([low, high]) => (low + high) / 2,
  hasLinearMean: true,
  tail: tailOfParameters,
  tailOfReciprocal: densityAtZero,
  tailOfExp: ({ parameters: [, high] }, facts) => unsure(facts.tailOfExp(high)),
};
