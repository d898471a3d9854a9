// What a function of one number makes of a distribution without atoms.

import type { WorkBudget } from '../../numerics/budget';
import { ceil, floor } from '../../numerics/decimals';
import type { Operator } from '../expression';
import type { Outcome } from '../outcomes';
import { affine, type Atomless, givenAbove, givenBelow, mapped } from './atomless';

/** An endless list stops where the rest is this unlikely. No value may pass 1e150, so that changes no digit of a figure. */
const NEGLIGIBLE = 1e-200;
/** A chance of being this near to 0 is lost if it is a difference of others. */
const NEAR_ZERO = 1e-20;

/** floor(V) + `offset`. */
function rounded(draw: Atomless, offset: number, budget: WorkBudget): Outcome<number>[] | undefined {
  const first = floor(draw.low);
  let length = ceil(draw.high) - first;
  if (draw.high === Infinity)
    for (length = 1; length <= budget.left && draw.above(first + length) > NEGLIGIBLE;)
      length = Math.ceil(1.1 * length);
  if (!(length >= 1 && length * draw.size <= budget.left && Number.isSafeInteger(first + length))) return undefined;
  budget.charge(length * (draw.size - 1));
  let [below, above] = [0, 1];
  return Array.from({ length }, (_, step) => {
    const [from, end] = [{ below, above }, step + 1 < length ? first + step + 1 : Infinity];
    [below, above] = [draw.below(end), draw.above(end)];
    // The difference of the smaller chances keeps its digits.
    return { value: first + step + offset, probability: below < above ? below - from.below : from.above - above };
  });
}

function absolute(draw: Atomless): Outcome<Atomless>[] {
  const [below, above] = [draw.below(0), draw.above(0)];
  return [
    ...(above > 0 ? [{ value: givenAbove(draw, 0), probability: above }] : []),
    ...(below > 0 ? [{ value: affine(givenBelow(draw, 0), -1, 0), probability: below }] : []),
  ];
}

/** Undefined where the result has no such form, or would not be accurate. */
export function applyFunction(
  operator: Operator,
  draw: Atomless,
  budget: WorkBudget,
): Outcome<number | Atomless>[] | undefined {
  if (operator === 'floor' || operator === 'ceil') return rounded(draw, Number(operator === 'ceil'), budget);
  if (operator === 'abs') return absolute(draw);
  if (operator === 'exp') return [{ value: mapped(draw, Math.exp, Math.log), probability: 1 }];
  // A logarithm makes a whole tail of the chances near 0.
  if (draw.low < 0 || (draw.low === 0 && draw.below(NEAR_ZERO) === 0)) return undefined;
  if (operator === 'log') return [{ value: mapped(draw, Math.log, Math.exp), probability: 1 }];
  return operator === 'log2' ? [{ value: mapped(draw, Math.log2, x => 2 ** x), probability: 1 }] : undefined;
}
