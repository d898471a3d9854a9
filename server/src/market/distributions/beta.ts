import jStat from 'jstat';
import { LIGHT } from '../tail';
import type { Distribution } from './distribution';

/** jStat fails very near either end, which small shapes reach. There the leading term of the series is accurate. */
function betaQuantile([a, b]: readonly number[], u: number): number {
  const fromEnd = (mass: number, shape: number): number =>
    Math.exp((Math.log(mass * shape) + jStat.betaln(a, b)) / shape);
  if (fromEnd(u, a) * (1 + b) < 1e-7) return fromEnd(u, a);
  if (fromEnd(1 - u, b) * (1 + a) < 1e-7) return 1 - fromEnd(1 - u, b);
  return jStat.beta.inv(u, a, b);
}

export const BETA: Distribution = {
  meaning: 'Between 0 and 1, with mean a / (a + b).',
  parameters: [
    { name: 'parameter a', label: 'a', domain: 'positive', meaning: 'Positive.', example: 2 },
    { name: 'parameter b', label: 'b', domain: 'positive', meaning: 'Positive.', example: 2 },
  ],
  support: [0, 1],
  quantile: betaQuantile,
  directions: [1, -1],
  mean: ([a, b]) => a / (a + b),
  tail: () => LIGHT,
  tailOfReciprocal: ({ parameters: [a], at }, facts) => ({ order: facts.rangeOf(a).low, sure: true, at }),
};
