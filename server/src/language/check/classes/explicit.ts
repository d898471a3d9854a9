import { maxOverSubsets } from '../../../market/bundle';
import type { Bundle } from '../../../market/expression';
import type { BuyerClass } from '../../../market/market';
import type { CheckBudget } from '../budget';
import { Box } from '../numbers/box';
import { NEGATIVE, search } from '../numbers/search';
import { difference, formula, formulaOver, isConstant, type Shape, type Symbolic } from '../numbers/term';
import { byMask, layoutOf, stepCount, TABLE_ITEMS } from '../subadditive/layout';
import { classOfTable, everyPair } from './table';

type AtLeast = (more: Symbolic[], less: Symbolic[]) => boolean;

/** By size: linear is additive, concave is submodular, and a falling average is XOS. */
function classOfSteps({ construct, operands }: Shape, atLeast: AtLeast): BuyerClass {
  const steps = stepCount(construct);
  const value = (size: number): Symbolic => (size === 0 ? 0 : operands[Math.min(size, steps) - 1]);
  const sizes = Array.from({ length: Math.min(steps, construct.bundles[0].length - 1) }, (_, place) => place + 1);
  const twice = (size: number): Symbolic[] => [value(size), value(size)];
  const neighbours = (size: number): Symbolic[] => [value(size - 1), value(size + 1)];
  if (sizes.every(size => atLeast(twice(size), neighbours(size))))
    return sizes.every(size => atLeast(neighbours(size), twice(size))) ? 'additive' : 'submodular';

  const averageFalls = (size: number): boolean =>
    atLeast([formula('product', size + 1, value(size))], [formula('product', size, value(size + 1))]);
  return sizes.every(averageFalls) ? 'xos' : 'subadditive';
}

function classOfRandomTable({ construct, operands }: Shape, atLeast: AtLeast): BuyerClass {
  const { rowOfMask } = layoutOf(construct);
  const value = (mask: number): Symbolic => (mask === 0 ? 0 : operands[rowOfMask[mask]]);
  let isAdditive = true;
  const isSubmodular = everyPair(rowOfMask.length, (mask, first, second) => {
    const apart = [value(mask ^ first), value(mask ^ second)];
    const together = [value(mask), value(mask ^ first ^ second)];
    if (!atLeast(apart, together)) return false;
    isAdditive &&= atLeast(together, apart);
    return true;
  });
  return !isSubmodular ? 'subadditive' : isAdditive ? 'additive' : 'submodular';
}

/** Where no bid beats the best single item in it, the bids amount to unit demand. */
function isUnitDemand({ construct: { bundles }, operands }: Shape, atLeast: AtLeast): boolean {
  const singles = new Map(bundles.flatMap((bid, row) => (bid.length === 1 ? [[bid[0], operands[row]]] : [])));
  const singlesIn = (bid: Bundle): Symbolic[] => bid.map(item => singles.get(item) ?? 0);
  return bundles.every((bid, row) => bid.length < 2 || atLeast([formulaOver('max', singlesIn(bid))], [operands[row]]));
}

/** The narrowest class that can be proved for a `table`, `xor` or `symmetric` that is monotone and subadditive. */
export function classOfExplicit(shape: Shape, budget: CheckBudget): BuyerClass {
  const { construct, operands } = shape;
  const box = new Box(budget);
  const atLeast: AtLeast = (more, less) => {
    budget.spend(200);
    return search(difference(more, less), NEGATIVE, box) === 'never';
  };
  if (construct.form === 'symmetric') return classOfSteps(shape, atLeast);
  const layout = layoutOf(construct);
  if (operands.every(isConstant) && layout.items.length <= TABLE_ITEMS)
    return classOfTable(maxOverSubsets(byMask(layout, operands)), 'subadditive', budget).class;

  if (construct.form === 'table') return classOfRandomTable(shape, atLeast);
  return isUnitDemand(shape, atLeast) ? 'submodular' : 'subadditive';
}
