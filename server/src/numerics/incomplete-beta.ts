// jStat's beta functions stop at about seven digits, too few for an exact figure.

import { logGamma } from './incomplete-gamma';

export function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** Far more than shapes of 1e5 need. */
const MOST_TERMS = 5000;

/**
 * The regularised incomplete beta function I_x(a, b), divided by x^a (1 − x)^b / B(a, b). It is a continued fraction,
 * evaluated by Lentz's method, which converges quickly for x up to (a + 1)/(a + b + 2).
 */
export function betaFraction(a: number, b: number, x: number): number {
  let [c, d, fraction] = [Infinity, 1, 1];
  for (let term = 1; term <= MOST_TERMS; term++) {
    const m = term >> 1;
    const numerator = (x * (term % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + term - 1) * (a + term));
    d = 1 / (1 + numerator * d || 1e-300);
    c = 1 + numerator / c || 1e-300;
    fraction *= c * d;
    if (term % 2 && Math.abs(c * d - 1) < 1e-15) return fraction / a;
  }
  return NaN;
}
