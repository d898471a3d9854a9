import { boundOfShare, type Figure, highEnd, lowEnd, marginOf } from '../numerics/figure';
import * as numbers from './numbers';
import { DEFAULT_DIGITS } from './numbers';
import type { Rounding } from './numbers';

/** A bound is rounded outwards, so that it stays true as printed. */
const BOUNDS = {
  upper: { words: 'at most ', rounding: 'up' },
  lower: { words: 'at least ', rounding: 'down' },
  none: { words: '', rounding: 'nearest' },
} as const satisfies Record<string, { words: string; rounding: Rounding }>;

/** What a floor or a certificate lets us promise: the low end of its interval, and never less than nothing. */
export function guaranteedValue(guarantee: Figure): number {
  return Math.max(0, lowEnd(guarantee));
}

export function inBrackets(text: string | undefined): string {
  return text === undefined ? '' : ` (${text})`;
}

/** Every figure that users see is written by one of these. */
export const format = {
  number: numbers.formatNumber,
  percent: numbers.formatPercent,
  level: numbers.formatLevel,
  capacity: numbers.formatCapacity,

  /** `≈ 13.0 ± 0.1`. The margin is rounded up at the value's last digit, so a real one never reads 0. */
  estimate(value: number, margin: number, digits = DEFAULT_DIGITS): string {
    if (!Number.isFinite(value) || !Number.isFinite(margin))
      return `≈ ${format.number(value, digits)} ± ${format.number(margin, digits)}`;

    if (margin === 0) return `≈ ${format.number(value, digits)} ± 0`;
    const notation = numbers.notationFor(Math.abs(value) >= margin ? value : margin, digits);
    return `≈ ${numbers.writeNumber(value, notation, 'nearest')} ± ${numbers.writeNumber(margin, notation, 'up')}`;
  },

  /** `13.0`, `≈ 13.0 ± 0.1`, `at most 13.4`, `at least ≈ 6.00 ± 0.02`. */
  figure(figure: Figure, digits = DEFAULT_DIGITS): string {
    const { words, rounding } = BOUNDS[figure.bound ?? 'none'];
    if (figure.exact) return words + format.number(figure.value, digits, rounding);
    return words + format.estimate(figure.value, marginOf(figure), digits);
  },

  /** A probability: `75%`, `≈ 75% ± 2%`. */
  chance(figure: Figure, digits = DEFAULT_DIGITS): string {
    const percent = format.percent(figure.value, digits);
    if (figure.exact) return percent;
    return `≈ ${percent} ± ${format.number(100 * marginOf(figure), 1, 'up')}%`;
  },

  /**
   * `97%`; `≈ 97%` when either is an estimate; `at least 97%` of an upper bound. Undefined when there is no share to
   * state: the whole is 0, or both are bounds on the same side.
   */
  share(part: Figure, whole: Figure, digits = DEFAULT_DIGITS): string | undefined {
    const bound = boundOfShare(part.bound, whole.bound);
    if (bound === null || !(whole.value > 0)) return undefined;
    const { words, rounding } = BOUNDS[bound ?? 'none'];
    // A part can pass its whole only by rounding or by the luck of a sample.
    const share = Math.min(1, part.value / whole.value);
    return (
      words +
      (part.exact && whole.exact ? format.percent(share, digits, rounding) : `≈ ${format.percent(share, digits)}`)
    );
  },

  /** `13.0 (97%)`, or the figure alone where it has no share. */
  withShare(part: Figure, whole: Figure, digits = DEFAULT_DIGITS): string {
    return format.figure(part, digits) + inBrackets(format.share(part, whole, digits));
  },

  /** `13.0 of 13.4 (97%)`. */
  outOf(part: Figure, whole: Figure, digits = DEFAULT_DIGITS): string {
    return `${format.figure(part, digits)} of ${format.figure(whole, digits)}${inBrackets(format.share(part, whole, digits))}`;
  },

  /** `6.00`, rounded down. A sampled one is its lower confidence bound alone, marked: `≈ 5.87`. */
  guarantee(guarantee: Figure, digits = DEFAULT_DIGITS): string {
    return `${guarantee.exact ? '' : '≈ '}${format.number(guaranteedValue(guarantee), digits, 'down')}`;
  },

  /** `44%`, rounded down and taken against the high end of the optimum; `≈ 43%`; `44% or more` of an upper bound. */
  guaranteedShare(guarantee: Figure, optimum: Figure, digits = DEFAULT_DIGITS): string | undefined {
    if (optimum.bound === 'lower' || !(optimum.value > 0)) return undefined;
    const percent = format.percent(Math.min(1, guaranteedValue(guarantee) / highEnd(optimum)), digits, 'down');
    return `${guarantee.exact && optimum.exact ? '' : '≈ '}${percent}${optimum.bound === 'upper' ? ' or more' : ''}`;
  },

  /** `at least 6.00 (44%)`; without an optimum, `at least 6.00`. */
  atLeast(guarantee: Figure, optimum?: Figure, digits = DEFAULT_DIGITS): string {
    const share = optimum && format.guaranteedShare(guarantee, optimum, digits);
    return `at least ${format.guarantee(guarantee, digits)}${inBrackets(share)}`;
  },

  /** An exact certificate is a guarantee, so it is rounded down. A sampled one is only an estimate. */
  certificate(certificate: Figure, digits = DEFAULT_DIGITS): string {
    return certificate.exact ? format.guarantee(certificate, digits) : format.figure(certificate, digits);
  },

  /** The share that a theorem with this approximation factor promises: `8.3%` for 12. */
  theoremShare(factor: number, digits = DEFAULT_DIGITS): string {
    return format.percent(1 / factor, digits, 'down');
  },

  /** `between 0.833 and 0.922`: the outer ends of both intervals, rounded outwards. `mark` goes before a sampled end. */
  between(lower: Figure, upper: Figure, digits = DEFAULT_DIGITS, mark = ''): string {
    const end = ({ exact }: Figure, value: number, rounding: Rounding): string =>
      (exact ? '' : mark) + format.number(value, digits, rounding);
    return `between ${end(lower, guaranteedValue(lower), 'down')} and ${end(upper, highEnd(upper), 'up')}`;
  },

  /** For a number that rounding could take off a tie: `2.5` or `7/3`, and failing those its first digits, `1.41…`. */
  unrounded(value: number, prefer: 'decimals' | 'fractions', digits = DEFAULT_DIGITS): string {
    return numbers.formatUnrounded(value, prefer) ?? format.number(value, digits, 'down').replace(/(?=e)|$/, '…');
  },

  /** A price, marked `≈` when it is a mean over samples. */
  price(price: number, exact = true, digits = DEFAULT_DIGITS): string {
    return `${exact ? '' : '≈ '}${format.number(price, digits)}`;
  },
};
