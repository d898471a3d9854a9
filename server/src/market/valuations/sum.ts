import { memoise } from '../../numerics/memo';
import type { Terms } from '../../numerics/program';
import { ascending, connectedGroups, union, unionOf } from '../bundle';
import type { Bundle } from '../expression';
import { clauseSourceOf, totalOfClauses } from './clause';
import type { Encoder } from './encoder';
import { isAdditive, KDemand } from './k-demand';
import { type KindBase, tailOfEntries, type ValuationKind } from './kind';
import { combineTables } from './tables';
import type { ChoiceOracle, ClausePicker, ClauseSource, DemandOracle, Slot, Valuation } from './valuation';

const MOST_ALTERNATIVES = 64;

abstract class Sum implements Valuation {
  readonly items: Bundle;

  constructor(readonly parts: Valuation[]) {
    this.items = unionOf(parts.map(part => part.items));
  }

  value(bundle: Bundle): number {
    return this.parts.reduce((total, part) => total + part.value(bundle), 0);
  }

  tabulate(): Float64Array {
    return combineTables(this.parts, this.items, (total, table) => {
      for (let mask = 0; mask < total.length; mask++) total[mask] += table[mask];
    });
  }

  clauses(pick: ClausePicker): ClauseSource {
    const sources = this.parts.map(part => clauseSourceOf(part, pick));
    return totalOfClauses(this.items, sources);
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return this.parts.flatMap(part => part.encode(encoder, holds));
  }
}

/** Parts that share no item, so that a demand query can be put to each alone. */
class DisjointSum extends Sum {
  bestBundle(prices: Float64Array, ask: DemandOracle): Bundle {
    return ascending(this.parts.flatMap(part => ask(part, prices)));
  }

  chooseBundle(prices: Float64Array, tolerance: number, ask: ChoiceOracle): Bundle {
    return this.bestBundle(prices, part => ask(part, prices, tolerance));
  }

  alternatives(): Slot[][] | undefined {
    let combined: Slot[][] = [[]];
    for (const part of this.parts) {
      const options = part.alternatives?.();
      if (!options || options.length * combined.length > MOST_ALTERNATIVES) return undefined;
      if (options.length === 1) combined.forEach(slots => slots.push(...options[0]));
      else combined = combined.flatMap(slots => options.map(option => [...slots, ...option]));
    }
    return combined;
  }
}

class OverlappingSum extends Sum {}

/** An additive part acts on the other as a discount. */
class DiscountedSum extends Sum {
  constructor(
    private readonly bonus: KDemand,
    private readonly rest: Valuation,
  ) {
    super([bonus, rest]);
  }

  bestBundle(prices: Float64Array, ask: DemandOracle): Bundle {
    const { items, weights } = this.bonus;
    const discounted = prices.slice();
    items.forEach((item, at) => (discounted[item] = Math.max(0, prices[item] - weights[at])));
    const worthAlone = items.filter((item, at) => weights[at] > prices[item]);
    return union(worthAlone, ask(this.rest, discounted));
  }
}

function mergeAdditive(parts: KDemand[]): KDemand {
  const totals = new Map<number, number>();
  for (const { items, weights } of parts)
    items.forEach((item, at) => totals.set(item, (totals.get(item) ?? 0) + weights[at]));
  const items = ascending([...totals.keys()]);
  const merged = items.map(item => totals.get(item) as number);
  return new KDemand(items, merged);
}

function connectedSum(parts: Valuation[]): Valuation {
  return parts.length === 1 ? parts[0] : new OverlappingSum(parts);
}

export function disjointSum(parts: Valuation[]): Valuation {
  return parts.length === 1 ? parts[0] : new DisjointSum(parts);
}

/** Finds the structure that lets a sum answer demand queries part by part. */
export function sumOf(terms: Valuation[]): Valuation {
  const flatten = (part: Valuation): Valuation[] => (part instanceof Sum ? part.parts.flatMap(flatten) : [part]);
  const parts = terms.flatMap(flatten);
  const bonus = mergeAdditive(parts.filter(isAdditive));
  const others = parts.filter(part => !isAdditive(part));
  const groups = connectedGroups(others.map(part => part.items)).map(group =>
    connectedSum(group.map(at => others[at])),
  );
  if (groups.length === 0) return bonus;
  const rest = disjointSum(groups);
  if (bonus.items.length === 0) return rest;
  const overlaps = union(bonus.items, rest.items).length < bonus.items.length + rest.items.length;
  return overlaps ? new DiscountedSum(bonus, rest) : new DisjointSum([bonus, ...groups]);
}

const componentsOf = memoise((bundles: readonly Bundle[]) =>
  connectedGroups(bundles).map(positions => {
    const rows = positions.map(at => bundles[at]);
    return { positions, rows, items: unionOf(rows) };
  }),
);

/** Builds a kind whose rows add up when they share no item, even through others. That keeps their tables small. */
export function byComponent(Part: new (items: Bundle, rows: Bundle[], of: number[]) => Valuation): KindBase['build'] {
  return (bundles, numbers) =>
    disjointSum(
      componentsOf(bundles).map(({ items, rows, positions }) => {
        const values = positions.map(at => numbers[at]);
        return new Part(items, rows, values);
      }),
    );
}

export const SUM: ValuationKind = {
  meaning: 'A bundle is worth the sum of what the parts give it.',
  parameters: [],
  layout: 'parts',
  isMaxOfSums: true,
  isSeparable: true,
  build: (_, __, parts) => sumOf(parts),
  classOf: () => 'additive',
  tail: tailOfEntries,
  formula: ({ entries: [parts] }, { total }) => total(parts),
};
