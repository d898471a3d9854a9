import type { Expression, Index, Node, Span } from '../../market/expression';
import type { Constant } from './constant';

/** What a term stands for. Lowering gives undefined instead for a term whose fault has been reported. */
export type Value = (Constant | { type: 'number' | 'valuation'; node: Node }) & {
  /** An empty `sum`, or a number made of one that would be a valuation if it were. It is 0, and serves as either. */
  isEmptySum?: true;
  /** Only where it is kept for hovers: it is the first of many that `for` writes out, the one at these indexes. */
  indexes?: Index;
};

export function zeroValuation(at: Span): Value {
  return { type: 'valuation', node: { kind: 'valuation', form: 'additive', bundles: [[]], operands: [], at } };
}

export function asValuation(value: Value, at: Span): Value {
  return value.isEmptySum ? zeroValuation({ start: at.start, end: at.end }) : value;
}

/** Beside a valuation, an empty sum is one too. */
export function ofOneType(values: Value[], at: Span): Value[] {
  return values.some(isValuation) ? values.map(value => asValuation(value, at)) : values;
}

export function emptySumIf(holds: boolean, value: Value | undefined): Value | undefined {
  return holds && value ? { ...value, isEmptySum: true } : value;
}

export const isEmptySum = (value: Value): boolean => value.isEmptySum === true;

export function expressionOf(value: Value): Expression {
  return value.type === 'constant' ? value.value : value.node;
}

export function isValuation(value: Value): boolean {
  return value.type === 'valuation';
}

export function allDefined<Entry>(entries: (Entry | undefined)[]): entries is Entry[] {
  return !entries.includes(undefined);
}

/** Equal values are merged; weights are scaled to sum to 1. */
export function listedOf(values: ArrayLike<number>, weights: ArrayLike<number> | undefined, at: Span): Value {
  const sorted = Float64Array.from(values).sort();
  const distinct: number[] = [];
  const masses: number[] = [];
  for (const value of sorted) {
    if (value === distinct.at(-1)) masses[masses.length - 1]++;
    else masses[distinct.push(value + 0) - 1] = 1;
  }
  const probabilities = Float64Array.from(masses);
  let whole = values.length;
  if (weights) {
    const places = new Map(distinct.map((value, place) => [value, place]));
    probabilities.fill(0);
    for (let index = 0; index < values.length; index++) probabilities[places.get(values[index]) ?? 0] += weights[index];
    // The caller has checked that they sum to 1, and dividing by a rounded sum would only disturb them.
    whole = 1;
  }
  if (distinct.length === 1) probabilities[0] = whole;
  for (let place = 0; place < probabilities.length; place++) probabilities[place] /= whole;
  return { type: 'number', node: { kind: 'listed', values: Float64Array.from(distinct), probabilities, at } };
}
