import { logGamma, lowerGammaRatio, upperGammaRatio } from '../../numerics/incomplete-gamma';
import { heaviest, tailOfProduct, UNKNOWN } from '../tail';
import { ACCURATE_SHAPES, type Distribution, type Law, leastOf } from './distribution';
import { standardNormal } from './normal';

/** For a rate of 1: x times the density, and the chances of less and of more than x. */
function standardGamma(shape: number): (x: number) => { front: number; below: number; above: number } {
  // Measured from the mean, the exponent keeps its digits for a large shape.
  const atMean = shape * Math.log(shape) - shape - logGamma(shape);
  return x => {
    const logRatio = x > shape / 2 ? Math.log1p((x - shape) / shape) : Math.log(x / shape);
    const front = Math.exp(atMean + shape * logRatio - (x - shape)) || 0;
    const isLow = x < shape + 1;
    const nearer = front && Math.min(1, front * (isLow ? lowerGammaRatio : upperGammaRatio)(shape, x));
    return { front, below: isLow ? nearer : 1 - nearer, above: isLow ? 1 - nearer : nearer };
  };
}

const MOST_ROUNDS = 40;

/** By Newton's method on the logarithm of the nearer tail, which is concave in log x. */
function standardQuantile(shape: number, u: number): number {
  const wilsonHilferty = shape * (1 - 1 / (9 * shape) + standardNormal(u) / (3 * Math.sqrt(shape))) ** 3;
  // Its chances are then within 1e-7, which no sample can tell.
  if (shape > ACCURATE_SHAPES.most) return wilsonHilferty;
  const fromZero = Math.exp((Math.log(u) + logGamma(shape + 1)) / shape);
  if (fromZero < 1e-16) return fromZero;
  const chancesAt = standardGamma(shape);
  let x = Math.max(fromZero, wilsonHilferty);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { front, below, above } = chancesAt(x);
    const step = (u < 0.5 ? below * Math.log(u / below) : above * Math.log(above / (1 - u))) / front;
    if (Number.isNaN(step)) break;
    x *= Math.exp(Math.max(-1, Math.min(1, step)));
    if (Math.abs(step) < 1e-8) break;
  }
  return x;
}

function gammaLaw([shape, rate]: readonly number[]): Law | undefined {
  if (shape < ACCURATE_SHAPES.least || shape > ACCURATE_SHAPES.most) return undefined;
  const chancesAt = standardGamma(shape);
  return {
    above: x => chancesAt(rate * x).above,
    below: x => chancesAt(rate * x).below,
    excess(x) {
      const { front, above } = chancesAt(rate * x);
      return (shape / rate - x) * above + front / rate;
    },
  };
}

export const GAMMA: Distribution = {
  meaning: 'Gamma, with mean shape / rate. For a whole shape, it is the sum of that many exponentials.',
  parameters: [
    { name: 'shape', domain: 'positive', meaning: 'Positive. A shape of 1 gives the exponential.', example: 2 },
    { name: 'rate', domain: 'positive', meaning: 'Positive. It is one over the scale.', example: 1 },
  ],
  support: [0, Infinity],
  // A small shape has draws that underflow, and they are still not 0.
  quantile: ([shape, rate], u) => (shape > 0 ? Math.max(Number.MIN_VALUE, standardQuantile(shape, u) / rate) : NaN),
  law: gammaLaw,
  directions: [1, -1],
  mean: ([shape, rate]) => shape / rate,
  tail: ({ parameters: [shape, rate] }, facts) =>
    tailOfProduct([facts.tailOf(shape), facts.tailOfReciprocal(rate)], facts.shareVariables([shape, rate])),
  tailOfReciprocal: ({ parameters: [shape, rate], at }, facts) =>
    heaviest([{ ...leastOf(shape, facts), at }, facts.tailOf(rate)]),
  tailOfExp: ({ parameters: [shape, rate], at }, facts) =>
    facts.rangeOf(shape).high < Infinity ? { ...leastOf(rate, facts), at } : { ...UNKNOWN, at },
};
