import type { Bundle } from '../../model/expression';
import { maskToBundle } from '../../model/bundle';
import { tableOver } from '../../model/valuations/tables';
import { nestedLottery, type Lottery } from '../lottery';
import type { Population } from '../priors';

/** One type of one prior, as the revenue programs see it. Values are shares of the market's largest. */
export interface TypeRow {
  prior: number;
  /** How many buyers share the prior. Some optimal mechanism treats them alike. */
  copies: number;
  probability: number;
  /** The value of each lot. */
  worth: Float64Array;
  /** The size of this type's numbers, by which its variables and rows are scaled. */
  scale: number;
  /** The types that it could claim to be are those from `first` up to, but not including, `end`. */
  first: number;
  end: number;
}

/** A lot is what a type can be granted: one of `items` when all buyers are additive, else a bit mask over them. */
export interface TypeSpace {
  types: TypeRow[];
  items: Bundle;
  additive: boolean;
  /** Multiply by this to return to the market's own units. */
  largest: number;
  /** The greatest expected value of any buyer, to which errors are compared. */
  typical: number;
}

/** Rounding away the last bits gives a solver the same program, and so the same vertex, in any unit of money. */
function settled(share: number): number {
  if (share === 0) return 0;
  const grid = 2 ** (44 - Math.floor(Math.log2(share)));
  return Number.isFinite(grid) ? Math.round(share * grid) / grid : 0;
}

export function typeSpaceOf({ priors, valued: items, largest, m }: Population, additive: boolean): TypeSpace {
  const typical = settled(Math.max(...priors.map(prior => prior.meanWhole)) / largest);
  const types: TypeRow[] = [];
  priors.forEach((prior, index) => {
    const first = types.length;
    prior.types.forEach((valuation, type) => {
      const values = additive ? Float64Array.from(items, item => prior.singles[type * m + item]) : tableOver(valuation, items);
      types.push({
        prior: index,
        copies: prior.buyers.length,
        probability: prior.probabilities[type],
        worth: values.map(value => settled(value / largest)),
        scale: Math.max(typical, settled(prior.wholes[type] / largest)),
        first,
        end: first + prior.types.length,
      });
    });
  });
  return { types, items, additive, largest, typical };
}

/** The expected number of buyers who have this type. */
export function massOf(type: TypeRow): number {
  return type.copies * type.probability;
}

/** Only the marginals matter to an additive buyer. */
export function lotteryOf({ additive, items }: TypeSpace, chances: ReadonlyMap<number, number>): Lottery {
  if (additive) return nestedLottery(items, (_, lot) => chances.get(lot) ?? 0);
  return [...chances].map(([mask, weight]) => ({ bundle: maskToBundle(mask, items), weight }));
}
