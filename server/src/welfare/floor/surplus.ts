// One type's best utility within each set of items that the counts can stand for.

import { areDisjoint, range } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { labelsInEveryType } from '../../market/symmetry';
import { partOfSlot } from '../../market/valuations/laminar';
import { MOST_TABULATED } from '../../market/valuations/menu';
import { oracleWork } from '../../market/valuations/oracle-work';
import { reindexed, sumOfHighestTables } from '../../market/valuations/tables';
import type { DemandOracle, Slot, Valuation } from '../../market/valuations/valuation';
import { bySection } from '../../numerics/assignment';
import { memoise } from '../../numerics/memo';
import type { CountedItems } from '../../sale/counted-items';
import { pricesOn } from '../../sale/remaining-items';
import type { TypeSpace } from '../../sale/type-space';
import { surplusTable } from '../../solve/choice';
import { chargeQuery, demand } from '../../solve/demand';
import { MOST_SCANNED } from '../../solve/scan';
import { type CohortType, costsOf } from './cohorts';

interface Method {
  steps: number;
  table(): Float64Array;
}

/** By cohort, whether each of its types, and not only their distribution, treats identical items alike. */
const symmetricCohorts = memoise((space: TypeSpace): boolean[] =>
  space.cohorts.map(({ buyer }) =>
    isConstantOn(space.identicalItems(), labelsInEveryType(buyer.valuation, space.itemCount)),
  ),
);

function isConstantOn(classes: Bundle[], labels: ArrayLike<number>): boolean {
  return classes.every(members => members.every(item => labels[item] === labels[members[0]]));
}

/** The cheapest way to one type's table, by state. Its steps are infinite if there is none. */
export function surplusMethod(space: TypeSpace, counted: CountedItems, prices: Float64Array, type: CohortType): Method {
  const { valuation, cohort } = type;
  const { stateCount, classes } = counted;
  const own = valuation.items.length;
  const bySubsets = {
    steps: own <= MOST_SCANNED ? 30 + own * 2 ** own + stateCount : Infinity,
    table: () => fromSubsets(valuation, counted, prices),
  };
  if (classes.length === prices.length) return bySubsets;

  let best = bySubsets;
  const consider = (steps: number, table: Method['table']): void => {
    if (steps < best.steps) best = { steps, table };
  };
  const alternatives = valuation.alternatives?.();
  if (alternatives?.every(slots => areDisjoint(slots.map(slot => slot.items)))) {
    const stepsOf = ({ capacity, sections }: Slot): number =>
      (sections?.count ?? 1) * (100 + 4 * prices.length + stateCount * (capacity === Infinity ? 3 : 6 + capacity / 2));
    const steps = alternatives.flat().reduce((total, slot) => total + stepsOf(slot), stateCount);
    consider(steps, () => fromSlots(alternatives, counted, prices));
  }
  const valueSteps = stateCount * (costsOf(space)[cohort].value + 10 * prices.length);
  if (valueSteps < best.steps && symmetricCohorts(space)[cohort] && isConstantOn(classes, prices))
    consider(valueSteps, () => fromValues(valuation, counted, prices));
  // About every second state inherits its bundle.
  const queries = stateCount / 2;
  if (queries * 200 * own < best.steps)
    consider(queries * (querySteps(valuation, prices) + 10 * prices.length), () =>
      fromQueries(valuation, counted, prices),
    );
  return best;
}

/** What a demand query costs; infinite if it needs a long table, a long search or a MILP. */
function querySteps(valuation: Valuation, prices: Float64Array): number {
  const before = oracleWork.spent;
  let isQuick = true;
  const ask: DemandOracle = (part, own) => {
    if (part.items.length <= MOST_TABULATED) return demand(part, own).bundle;
    const bundle = part.bestBundle?.(own, ask);
    chargeQuery(part, false);
    isQuick &&= bundle !== undefined;
    return bundle ?? [];
  };
  ask(valuation, prices);
  return isQuick ? oracleWork.spent - before : Infinity;
}

function fromSubsets(valuation: Valuation, counted: CountedItems, prices: Float64Array): Float64Array {
  const { items, table } = surplusTable(valuation, prices);
  if (counted.classes.length === prices.length)
    return items.length === prices.length ? table : reindexed(table, items, counted.classes.flat());
  const bits = new Float64Array(prices.length);
  items.forEach((item, bit) => (bits[item] = 1 << bit));
  return counted.totals(bits).map(mask => table[mask]);
}

function fromSlots(alternatives: Slot[][], counted: CountedItems, prices: Float64Array): Float64Array {
  const tables = alternatives.map(slots => {
    const [total = new Float64Array(counted.stateCount), ...rest] = slots.map(slot => ofSlot(slot, counted, prices));
    for (const table of rest) for (let state = 0; state < total.length; state++) total[state] += table[state];
    return total;
  });
  const [best = new Float64Array(counted.stateCount), ...others] = tables;
  for (const table of others)
    for (let state = 0; state < best.length; state++) if (table[state] > best[state]) best[state] = table[state];
  return best;
}

/** The sum of the `capacity` highest gains, with at most one from each section. */
function ofSlot(slot: Slot, counted: CountedItems, prices: Float64Array): Float64Array {
  const { items, weights, capacity, sections } = slot;
  if (sections) {
    const ofSection = (positions: number[]): Float64Array =>
      ofSlot(partOfSlot({ items, weights, capacity: 1 }, positions), counted, prices);
    return sumOfHighestTables(bySection(sections, range(items.length)), ofSection, counted.stateCount, capacity);
  }
  const gains = new Float64Array(prices.length);
  for (let at = 0; at < items.length; at++) gains[items[at]] = Math.max(0, weights[at] - prices[items[at]]);
  if (capacity >= items.length) return counted.totals(gains);
  const table = new Float64Array(counted.stateCount);
  // By class: the highest gains, ascending, among the items counted in it and in the later classes.
  const highest = counted.classes.map(() => new Float64Array(capacity));
  const fill = (position: number, first: number, inherited: number): void => {
    const [members, stride, kept] = [counted.classes[position], counted.strides[position], highest[position]];
    for (let count = 0, total = inherited; count <= members.length; count++) {
      const gain = count === 0 ? 0 : gains[members[count - 1]];
      if (gain > kept[0]) {
        total += gain - kept[0];
        let place = 0;
        for (; place + 1 < capacity && kept[place + 1] < gain; place++) kept[place] = kept[place + 1];
        kept[place] = gain;
      }
      if (position === 0) table[first + count] = total;
      else {
        highest[position - 1].set(kept);
        fill(position - 1, first + count * stride, total);
      }
    }
  };
  fill(counted.classes.length - 1, 0, 0);
  return table;
}

/** For a type to which, as to the prices, only the counts matter. */
function fromValues(valuation: Valuation, counted: CountedItems, prices: Float64Array): Float64Array {
  const table = counted.totals(prices);
  for (let state = 1; state < table.length; state++) {
    table[state] = valuation.value(counted.itemsOf(state)) - table[state];
    counted.strides.forEach((stride, position) => {
      if (counted.countIn(state, position) > 0) table[state] = Math.max(table[state], table[state - stride]);
    });
  }
  return table;
}

/** A best bundle stays best when an item outside it goes, which saves a query. */
function fromQueries(valuation: Valuation, counted: CountedItems, prices: Float64Array): Float64Array {
  const { classes, strides, stateCount } = counted;
  const table = new Float64Array(stateCount);
  const bundles = new Array<Bundle>(stateCount);
  for (let state = stateCount - 1; state > 0; state--) {
    const position = classes.findIndex((members, at) => {
      const next = members[counted.countIn(state, at)];
      return next !== undefined && !bundles[state + strides[at]].includes(next);
    });
    const larger = state + strides[position];
    const { bundle, utility } =
      position >= 0
        ? { bundle: bundles[larger], utility: table[larger] }
        : demand(valuation, pricesOn(counted.itemsOf(state), prices));
    bundles[state] = bundle;
    table[state] = Math.max(0, utility);
  }
  return table;
}
