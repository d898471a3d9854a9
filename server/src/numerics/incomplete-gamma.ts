// jStat's gamma functions stop at about seven digits, too few for an exact figure, and have none in the upper tail.

/** By Stirling's series, once the recurrence has taken x to 15 or more. */
export function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const series = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188].reduceRight((sum, term) => term + sum / (x * x));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series / x;
}

/** Far more than a shape of 1e5 needs. */
const MOST_TERMS = 10_000;

/** The lower regularised incomplete gamma function P(a, x) over x^a e^−x / Γ(a), by its series. For x below a + 1. */
export function lowerGammaRatio(a: number, x: number): number {
  let [term, sum] = [1 / a, 1 / a];
  for (let k = 1; k <= MOST_TERMS; k++) {
    term *= x / (a + k);
    sum += term;
    if (term < 1e-17 * sum) return sum;
  }
  return NaN;
}

/** The same for the upper one, Q(a, x), by Legendre's continued fraction and Lentz's method. For x from a + 1 on. */
export function upperGammaRatio(a: number, x: number): number {
  let [c, d] = [Infinity, 1 / (x + 1 - a)];
  let fraction = d;
  for (let k = 1; k <= MOST_TERMS; k++) {
    const [numerator, denominator] = [k * (a - k), x + 1 - a + 2 * k];
    d = 1 / (denominator + numerator * d);
    c = denominator + numerator / c;
    fraction *= c * d;
    if (Math.abs(c * d - 1) < 1e-15) return fraction;
  }
  return NaN;
}
