import { contains, range, totalOver } from '../market/bundle';
import type { Bundle } from '../market/expression';
import type { Valuation } from '../market/valuations/valuation';
import { OVER_BUDGET, type WorkBudget } from '../numerics/budget';
import { unlessTooLarge } from '../numerics/failure';
import { CountedItems, groupsOf } from '../sale/counted-items';
import { MOST_ENTRIES, TurnTable } from '../sale/turn-table';
import type { TypeSpace } from '../sale/type-space';

const MOST_STATES = 20_000;

/** The bundles in which every item adds value, for a type that treats the items of each group alike. */
function countedMenu(valuation: Valuation, groups: Bundle[], budget: WorkBudget): { bundle: Bundle; value: number }[] {
  const valued = new Set(valuation.items);
  const own = new CountedItems(groups.filter(([item]) => valued.has(item)));
  budget.spend(own.stateCount * (200 + 10 * valued.size));
  const values = range(own.stateCount).map(state => valuation.value(own.itemsOf(state)));
  return values.flatMap((value, state) =>
    own.strides.every((stride, group) => own.countIn(state, group) === 0 || values[state - stride] < value)
      ? { bundle: own.itemsOf(state), value }
      : [],
  );
}

/** By backward induction over how many of each class are left. Undefined if nothing can be counted, or beyond the budget. */
export function onlineByCounts(space: TypeSpace, budget: WorkBudget): number | undefined {
  const items = new CountedItems(space.identicalItems());
  const { stateCount } = items;
  const types =
    items.classes.length < space.itemCount && stateCount <= MOST_STATES ? space.typesWithin(budget) : undefined;
  if (!types) return undefined;
  let entries = 0;
  // A table takes the least of a type's options, so it is given losses.
  const tableOf = (cohort: number): TurnTable => {
    const groups = groupsOf(space, cohort, items);
    const menus = types[cohort].map(({ valuation }) => countedMenu(valuation, groups, budget));
    budget.spend(stateCount * menus.reduce((steps, menu) => steps + 40 * menu.length, 10 * space.itemCount));
    const table = new TurnTable();
    for (let state = 0; state < stateCount; state++) {
      const left = items.itemsOf(state);
      entries += table.append(
        report =>
          menus.forEach((menu, type) => {
            const offers = menu.filter(({ bundle }) => contains(left, bundle));
            const nexts = offers.map(({ bundle }) => state - totalOver(bundle, items.strideOfItem));
            report(
              types[cohort][type].probability,
              offers.length,
              offers.map(({ value }) => -value),
              nexts,
            );
          }),
        next => next,
      );
      if (entries > MOST_ENTRIES) throw OVER_BUDGET;
    }
    budget.spend(space.cohorts[cohort].members.length * table.steps);
    return table;
  };
  return unlessTooLarge(() => {
    const tables = space.cohorts.map((_, cohort) => tableOf(cohort));
    const losses = space.cohortOf.reduceRight(
      (later, cohort) => later.map((_, state) => tables[cohort].expected(state, later, 0)),
      new Float64Array(stateCount),
    );
    return 0 - losses[items.everything];
  });
}
