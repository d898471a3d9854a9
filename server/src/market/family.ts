// A file with parameters stands for a family of markets.

import type { Span } from './expression';

/** The values to try: a real interval with its ends, or a list in ascending order. */
export type ParameterRange = ({ low: number; high: number } | { values: Float64Array }) & {
  /** For each value or end that no decimal gives exactly: the fraction, such as `1/3`. */
  fractions: Map<number, string>;
};

/** A `let` with a range. */
export interface MarketParameter {
  name: string;
  /** Its value now. */
  value: number;
  range: ParameterRange;
  /** Its name, and the text of its value. */
  at: Span;
  valueAt: Span;
}

/** New values for constant `let` names. A text is a constant as a file would write it, such as `1/3` or `5%`. */
export type Assignments = Readonly<Record<string, number | string>>;

export function endsOf(range: ParameterRange): [low: number, high: number] {
  return 'values' in range ? [range.values[0], range.values.at(-1)!] : [range.low, range.high];
}

/** A value as a file or `--set` must spell it to mean what the range does. */
export function spellValue({ fractions }: ParameterRange, value: number): string {
  return fractions.get(value) ?? String(value);
}
