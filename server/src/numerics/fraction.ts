const LARGEST_DENOMINATOR = 2000;
/** Past this product of its two terms, a fraction may be close to a number by mere chance. */
const LARGEST_PRODUCT = 1e7;
/** Relative, and far below the margin within which a buyer is indifferent. */
const NOISE = 1e-11;

/** The small fraction that a number of 0 or more equals but for rounding errors, in lowest terms. */
export function smallFraction(value: number): { numerator: number; denominator: number } | undefined {
  for (let denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
    const numerator = Math.round(value * denominator);
    if (numerator * denominator > LARGEST_PRODUCT) break;
    if (Math.abs(numerator / denominator - value) <= NOISE * value) return { numerator, denominator };
  }
  return undefined;
}
