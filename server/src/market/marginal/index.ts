// The distribution of one item's value, finite or continuous.

import type { WorkBudget } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { memoise } from '../../numerics/memo';
import type { Expression } from '../expression';
import { countTypes, listTypes, type Outcome, type Type } from '../outcomes';
import type { Atomless } from './atomless';
import { componentsOf } from './components';
import { focus, itemValue } from './item-value';
import { type Marginal, mixtureOf } from './marginal';

export type { Marginal } from './marginal';

export const MOST_MARGINAL_VALUES = 400_000;

/** From a list in which values may repeat. */
export function marginalOfValues(values: ArrayLike<number>, probabilities: readonly number[]): Marginal {
  const chances = new Map<number, number>();
  probabilities.forEach((probability, at) => chances.set(values[at], (chances.get(values[at]) ?? 0) + probability));
  return mixtureOf(Array.from(chances, ([value, probability]) => ({ value, probability })));
}

function ofTypes(types: Type[], item: number): Marginal {
  const values = types.map(({ valuation }) => valuation.value([item]));
  const probabilities = types.map(({ probability }) => probability);
  return marginalOfValues(values, probabilities);
}

/** For the types of a market with one item. */
export const marginalOfTypes = memoise((types: Type[]) => ofTypes(types, 0));

/** The distribution of a random value, if it is a mixture of constants and transformed families with a finite mean. */
export function marginalOfNumber(number: Expression, spent?: WorkBudget): Marginal | undefined {
  // Rounding can leave a difference just below 0, which a draw takes as 0.
  const value: Expression = { kind: 'operation', operator: 'max', operands: [number, 0], at: { start: 0, end: 0 } };
  const components = componentsOf(value, spent);
  if (!components) return undefined;
  const marginal = mixtureOf(
    components.filter((each): each is Outcome<number> => typeof each.value === 'number'),
    components.filter((each): each is Outcome<Atomless> => typeof each.value !== 'number'),
  );
  return Number.isFinite(unlessTooLarge(() => marginal.excess(0))) ? marginal : undefined;
}

/** The distribution of v({item}), for any buyer. Undefined if it has too many values, or must be sampled. */
export function marginalOf(valuation: Expression, item: number): Marginal | undefined {
  const focused = focus(valuation, item);
  const count = countTypes(focused);
  if (count < Infinity) return count <= MOST_MARGINAL_VALUES ? ofTypes(listTypes(focused, Infinity)!, item) : undefined;
  const value = itemValue(focused, item);
  return value === undefined ? undefined : marginalOfNumber(value);
}
