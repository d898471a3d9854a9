import jStat from 'jstat';
import { betaFraction, logBeta } from '../../numerics/incomplete-beta';
import { LIGHT } from '../tail';
import { ACCURATE_SHAPES, type Distribution, type Law } from './distribution';

/** jStat fails very near either end, which small shapes reach. There the leading term of the series is accurate. */
function betaQuantile([a, b]: readonly number[], u: number): number {
  const fromEnd = (mass: number, shape: number): number =>
    Math.exp((Math.log(mass * shape) + jStat.betaln(a, b)) / shape);
  if (fromEnd(u, a) * (1 + b) < 1e-7) return fromEnd(u, a);
  if (fromEnd(1 - u, b) * (1 + a) < 1e-7) return 1 - fromEnd(1 - u, b);
  return jStat.beta.inv(u, a, b);
}

function betaLaw([a, b]: readonly number[]): Law | undefined {
  if (Math.min(a, b) < ACCURATE_SHAPES.least || Math.max(a, b) > ACCURATE_SHAPES.most) return undefined;
  const logScale = logBeta(a, b);
  const front = (x: number): number => Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logScale);
  const isLow = (x: number): boolean => x < (a + 1) / (a + b + 2);
  const nearerTail = (x: number): number => front(x) * (isLow(x) ? betaFraction(a, b, x) : betaFraction(b, a, 1 - x));
  const above = (x: number): number => (isLow(x) ? 1 - nearerTail(x) : nearerTail(x));
  return {
    above,
    below: x => (isLow(x) ? nearerTail(x) : 1 - nearerTail(x)),
    excess: x => (a / (a + b) - x) * above(x) + front(x) / (a + b),
  };
}

export const BETA: Distribution = {
  meaning: 'Between 0 and 1, with mean a / (a + b).',
  parameters: [
    { name: 'parameter a', label: 'a', domain: 'positive', meaning: 'Positive.', example: 2 },
    { name: 'parameter b', label: 'b', domain: 'positive', meaning: 'Positive.', example: 2 },
  ],
  support: [0, 1],
  quantile: betaQuantile,
  law: betaLaw,
  directions: [1, -1],
  mean: ([a, b]) => a / (a + b),
  tail: () => LIGHT,
  tailOfReciprocal: ({ parameters: [a], at }, facts) => ({ order: facts.rangeOf(a).low, sure: true, at }),
  tailOfExp: () => LIGHT,
};
