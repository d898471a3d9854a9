import { areDisjoint, connectedGroups, contains, unionOf } from '../../../market/bundle';
import type { Bundle, Construct, Expression } from '../../../market/expression';
import { KINDS } from '../../../market/valuations';
import { type CheckBudget, TERM_STEPS } from '../budget';
import { classByConstruction, isWithin } from '../classes/construction';
import { rangeOf } from '../numbers/range';
import { itemsOf, partsOf, type Scope } from '../scope';
import { weakSplitsOfBid } from './bid-splits';
import { isExplicit, stepCount } from './layout';
import type { IsSound } from './slack';
import type { Split } from './splits';

/** The bundles of `items` that hold from `least` to `most` of them. */
export interface Region {
  items: Bundle;
  least: number;
  most: number;
}

function anyOf(items: Bundle): Region {
  return { items, least: 2, most: items.length };
}

function regionsOfRows(scope: Scope, construct: Construct, budget: CheckBudget): Region[] {
  const everything = anyOf(itemsOf(scope, construct));
  if (construct.form === 'table') return [everything];
  if (construct.form === 'symmetric') return [{ ...everything, most: stepCount(construct) }];
  const ranges = construct.operands.map(entry => rangeOf(scope, entry));
  const entries = { low: ranges.map(range => Math.max(0, range.low)), high: ranges.map(range => range.high) };
  return construct.bundles
    .filter((_, bid) => !weakSplitsOfBid(construct, entries, bid, budget).next().done)
    .map(items => ({ ...anyOf(items), least: items.length }));
}

/**
 * Where to look: any split with complements shrinks to one, with complements too, whose union lies in a region.
 * If `keepValue`, the union also keeps its value, as a `max` or a sum around this part needs.
 */
export function regionsOf(scope: Scope, valuation: Expression, isSound: IsSound, budget: CheckBudget): Region[] {
  const visit = (node: Expression, keepValue: boolean): Region[] => {
    if (typeof node === 'number' || isSound(node)) return [];
    budget.spend(TERM_STEPS);
    if (isExplicit(node)) return regionsOfRows(scope, node, budget);
    const form = node.kind === 'valuation' ? node.form : undefined;
    const parts = partsOf(scope, node);
    // Which parts count depends on all the items. But on its own items, a part that shares none is the whole.
    if (form === 'best' && (keepValue || !areDisjoint(parts.map(part => itemsOf(scope, part)))))
      return [anyOf(itemsOf(scope, node))];
    if (form !== 'sum') return [...new Set(parts)].flatMap(part => visit(part, keepValue || form === 'max'));
    if (keepValue) return [anyOf(itemsOf(scope, node))];
    // An additive part has no slack that could hide another's complements, and a submodular one has no more when
    // the split shrinks.
    const slackParts = parts.filter(part => classByConstruction(scope, part) !== 'additive');
    return connectedGroups(slackParts.map(part => itemsOf(scope, part))).flatMap(group => {
      const others = group
        .map(place => slackParts[place])
        .filter(part => !isWithin(classByConstruction(scope, part), 'submodular'));
      if (others.every(isSound)) return [];
      return others.length === 1
        ? visit(others[0], group.length > 1)
        : [anyOf(unionOf(others.map(part => itemsOf(scope, part))))];
    });
  };
  return visit(valuation, false).sort((a, b) => a.items.length - b.items.length);
}

/** Groups the items that every part treats alike, so that swapping two of a group changes nothing. */
export function twinsAmong(scope: Scope, valuation: Expression, items: Bundle, budget: CheckBudget): Bundle[] {
  const marks = new Map<number, number[]>(items.map(item => [item, []]));
  const labels = new Map<Expression, number>();
  const seen = new Set<Expression>();
  let rowsSeen = 0;
  const visit = (node: Expression): void => {
    if (typeof node === 'number' || seen.has(node)) return;
    seen.add(node);
    partsOf(scope, node).forEach(visit);
    if (node.kind !== 'valuation') return;
    const weighted = KINDS[node.form].layout === 'weights';
    let position = KINDS[node.form].parameters.length;
    for (const bundle of node.bundles) {
      budget.spend(10 * bundle.length);
      if (node.form === 'xor' && !contains(items, bundle)) continue;
      rowsSeen++;
      for (const item of bundle) {
        const weight = weighted ? node.operands[position++] : 0;
        if (!labels.has(weight)) labels.set(weight, labels.size);
        marks.get(item)?.push(rowsSeen, labels.get(weight)!);
      }
    }
  };
  visit(valuation);
  const groups = new Map<string, number[]>();
  marks.forEach((mark, item) => groups.get(mark.join())?.push(item) ?? groups.set(mark.join(), [item]));
  return [...groups.values()];
}

/** Every split of a bundle of `size` items, up to swaps among twins and of the two sides. */
export function* splitsOfSize(twins: readonly Bundle[], size: number, budget: CheckBudget): Generator<Split> {
  const after = twins.map(group => group.length);
  for (let place = after.length - 2; place >= 0; place--) after[place] += after[place + 1];
  function* extend(from: number, left: number[], right: number[], isEven: boolean): Generator<Split> {
    const needed = size - left.length - right.length;
    budget.spend(TERM_STEPS + 8 * size);
    if (needed === 0 && left.length > 0 && right.length > 0) {
      budget.splits++;
      yield [left.toSorted((a, b) => a - b), right.toSorted((a, b) => a - b)];
    }
    for (let place = from; needed > 0 && after[place] >= needed; place++) {
      const group = twins[place];
      for (
        let taken = Math.max(1, needed - (after[place + 1] ?? 0));
        taken <= Math.min(needed, group.length);
        taken++
      ) {
        for (let lefts = taken; lefts >= (isEven ? taken / 2 : 0); lefts--) {
          const sides = [
            [...left, ...group.slice(0, lefts)],
            [...right, ...group.slice(lefts, taken)],
          ];
          yield* extend(place + 1, sides[0], sides[1], isEven && 2 * lefts === taken);
        }
      }
    }
  }
  // Each group deepens the recursion. So many would take for ever anyway.
  if (Math.min(size, twins.length) > 500) budget.spend(Infinity);
  yield* extend(0, [], [], true);
}
