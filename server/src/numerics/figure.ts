/** A number as users see it. `bound` means that it is not the quantity itself; an estimate has a confidence interval. */
export type Figure = { value: number; bound?: 'upper' | 'lower' } & (
  { exact: true } | { exact: false; low: number; high: number; samples: number }
);

export type Estimate = Figure & { exact: false };

/** Exact figures that differ by no more than this share are the same but for rounding. */
export const ACCURACY = 1e-9;

export function exactly(value: number): Figure {
  return { value, exact: true };
}

/** A one-sided confidence bound, whose `value` is safe to quote. */
export function lowerLimit(value: number, samples: number): Estimate {
  return { value, bound: 'lower', exact: false, low: value, high: value, samples };
}

export function lowEnd(figure: Figure): number {
  return figure.exact ? figure.value : figure.low;
}

export function highEnd(figure: Figure): number {
  return figure.exact ? figure.value : figure.high;
}

/** The greater distance from the value to an end of its interval. */
export function marginOf(figure: Figure): number {
  return Math.max(0, highEnd(figure) - figure.value, figure.value - lowEnd(figure));
}

/** For quantities that cannot be negative. */
export function widened(estimate: Estimate, below: number, above: number): Estimate {
  return { ...estimate, low: Math.max(0, estimate.low - below), high: estimate.high + above };
}

/** An estimate of something that is known to be at least `part`, moved up if the samples put it lower. */
export function noLessThan(whole: Figure, part: Figure): Figure {
  if (whole.exact || part.value <= whole.value) return whole;
  return { ...whole, value: part.value, high: Math.max(whole.high, highEnd(part)) };
}

/** The same for something that is known to be at most `whole`. */
export function noMoreThan(part: Figure, whole: Figure): Figure {
  if (part.exact || whole.bound === 'lower' || part.value <= whole.value) return part;
  return { ...part, value: whole.value, low: Math.min(part.low, lowEnd(whole)) };
}

type Bound = Figure['bound'];

/** The side on which a share is a bound, if any; null when the two bounds leave it open on both. */
export function boundOfShare(part: Bound, whole: Bound): Bound | null {
  if (part !== undefined && part === whole) return null;
  if (whole === undefined) return part;
  return whole === 'upper' ? 'lower' : 'upper';
}

/** Whether a figure is a one-sided confidence bound, as `lowerLimit` makes them. */
export function isLowerLimit(figure: Figure): boolean {
  return !figure.exact && figure.bound === 'lower' && figure.low === figure.high;
}

/**
 * A part over its whole. An interval pairs the opposite ends of theirs, which is wide enough however their samples are
 * correlated. Null when there is no share to state: the whole is 0, or both are bounds on the same side.
 */
export function ratioOf(part: Figure, whole: Figure): Figure | null {
  const side = boundOfShare(part.bound, whole.bound);
  if (side === null || !(whole.value > 0)) return null;
  // A part can pass its whole only by rounding or by the luck of a sample.
  const share = (above: number, below: number): number => (above <= 0 ? 0 : above >= below ? 1 : above / below);
  const bound = side && { bound: side };
  const value = share(part.value, whole.value);
  if (part.exact && whole.exact) return { value, exact: true, ...bound };
  const samples = Math.min(...[part, whole].map(figure => (figure.exact ? Infinity : figure.samples)));
  const low = share(lowEnd(part), highEnd(whole));
  if (isLowerLimit(part)) return lowerLimit(low, samples);
  return { value, exact: false, low, high: share(highEnd(part), lowEnd(whole)), samples, ...bound };
}

/** Drops the noise of floating point, so that 0.1 + 0.2 is printed as 0.3. */
export function tidy(value: number, digits = 12): number {
  return Number(value.toPrecision(digits));
}
