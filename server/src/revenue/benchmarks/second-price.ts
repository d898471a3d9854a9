import type { Marginal } from '../../market/marginal';
import { expectedHighest, integrateTails } from '../../market/marginal/integrals';
import type { WorkBudget } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import type { Expected } from '../../sale/remaining-set-dp';

/** The chances that none, one, or more of some buyers pass a value. Nothing is subtracted, so rare values keep their digits. */
type Passing = readonly [none: number, one: number, more: number];

const NOBODY: Passing = [1, 0, 0];
/** For each cohort, between two breakpoints. */
const STEPS = 60;

function together(a: Passing, b: Passing): Passing {
  return [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[2] + a[1] * (b[1] + b[2]) + a[0] * b[2]];
}

function repeated(each: Passing, count: number): Passing {
  if (count === 1) return each;
  const pairs = repeated(together(each, each), count >> 1);
  return count % 2 ? together(pairs, each) : pairs;
}

/** VCG for one item: the highest value wins, and pays the second highest. Undefined if the budget is too small. */
export function secondPriceEarnings(marginals: Marginal[], counts: number[], budget: WorkBudget): Expected | undefined {
  const twoPass = (chances: readonly number[]): number =>
    chances.reduce((all, chance, k) => together(all, repeated([1 - chance, chance, 0], counts[k])), NOBODY)[2];
  return unlessTooLarge(() => {
    const pieces = new Set(marginals.flatMap(own => own.breakpoints)).size;
    // The type space has already afforded the continuous part of such an integral, for the optimum.
    budget.spend(pieces * marginals.length * STEPS);
    return { revenue: integrateTails(marginals, twoPass), welfare: expectedHighest(marginals, counts) };
  });
}
