// The buyers' types as the floor takes them: listed where that is affordable, and otherwise drawn.

import { type Construct, type Expression, folder } from '../../market/expression';
import { countTypes, sizeOf, type Type } from '../../market/outcomes';
import { KINDS } from '../../market/valuations';
import { KDemand } from '../../market/valuations/k-demand';
import { memoise } from '../../numerics/memo';
import type { Random } from '../../numerics/random';
import type { TypeSpace } from '../../sale/type-space';

/** Its `probability` is its expected number of buyers. */
export type CohortType = Type & { cohort: number };

export interface FloorParts {
  listed: CohortType[];
  /** The cohorts left to sampling. */
  sampled: number[];
  /** What the listed types cost. */
  steps: number;
}

export function forAllMembers({ cohorts }: TypeSpace, cohort: number, types: Type[]): CohortType[] {
  const { length } = cohorts[cohort].members;
  return types.map(({ valuation, probability }) => ({ valuation, probability: probability * length, cohort }));
}

/** Additive buyers with finite values need only their marginals. */
const listsOf = memoise((space: TypeSpace): (CohortType[] | undefined)[] => {
  const marginals = space.isIntegrated() ? undefined : space.marginals();
  return space.cohorts.map((_, cohort) => {
    const types: Type[] | undefined = marginals
      ? marginals.flatMap((byCohort, item) =>
          byCohort[cohort].outcomes!.map(({ value, probability }) => ({
            valuation: new KDemand([item], [value]),
            probability,
          })),
        )
      : space.typesOf(cohort);
    return types && forAllMembers(space, cohort, types);
  });
});

/** The nodes that listing a market's types would build. */
export function listedSize({ cohorts }: TypeSpace): number {
  return cohorts.reduce((total, { buyer: { valuation }, typeLimit }) => {
    const count = countTypes(valuation);
    return count <= typeLimit ? total + count * (sizeOf(valuation) + 30) : total;
  }, 0);
}

/** Lists the cohorts that `budget` steps can pay for, cheapest first. */
export function splitCohorts(space: TypeSpace, budget: number, stepsOf: (type: CohortType) => number): FloorParts {
  const lists = listsOf(space).map((types, cohort) => {
    let steps = types ? 0 : Infinity;
    for (const type of types ?? []) if ((steps += stepsOf(type)) > budget) break;
    return { cohort, types, steps };
  });
  let left = budget;
  const affordable = new Set(
    lists.toSorted((a, b) => a.steps - b.steps || 0).filter(({ steps }) => (left -= steps) >= 0),
  );
  return {
    listed: [...affordable].flatMap(list => list.types ?? []),
    sampled: lists.filter(list => !affordable.has(list)).map(list => list.cohort),
    steps: [...affordable].reduce((total, list) => total + list.steps, 0),
  };
}

/** One draw for each of these cohorts, standing for `share` of its members. */
export function drawCohorts(space: TypeSpace, cohorts: number[], random: Random, share = 1): CohortType[] {
  return cohorts.map(cohort => ({
    valuation: space.draw(cohort, random),
    probability: share * space.cohorts[cohort].members.length,
    cohort,
  }));
}

export function drawSteps(space: TypeSpace, cohorts: number[]): number {
  return cohorts.reduce((total, cohort) => total + 100 + 40 * sizeOf(space.cohorts[cohort].buyer.valuation), 0);
}

/** How often a type names an item, with each construct counted as many `times` as it is gone through. */
function entriesOf(valuation: Expression, times: (node: Construct) => number): number {
  return folder<number>(
    () => 0,
    (node, parts) => {
      if (node.kind !== 'valuation') return parts.reduce((a, b) => Math.max(a, b), 0);
      const own = node.bundles.reduce((total, bundle) => total + bundle.length, 0);
      return parts.reduce((a, b) => a + b, own * times(node));
    },
  )(valuation);
}

/** By cohort, the rough costs of one type's value for a bundle, and of a clause for it. */
export const costsOf = memoise((space: TypeSpace): { value: number; clause: number }[] =>
  space.cohorts.map(({ buyer: { valuation } }) => ({
    value: 100 + 10 * entriesOf(valuation, ({ form, bundles }) => (KINDS[form].valueSteps ? bundles.length : 1)),
    clause:
      500 +
      40 *
        entriesOf(valuation, ({ form, operands }) => (form === 'symmetric' ? Math.log2(2 * operands.length + 1) : 1)),
  })),
);
