import type { Type } from '../../market/outcomes';
import type { TypeSpace } from '../../sale/type-space';
import { wordsFor } from './candidates';

const MOST_ITEMS = 10;
/** The recursion goes one call deeper for each buyer. */
const MOST_BUYERS = 1000;
const MOST_STATES = 1e6;
/** In the candidates of one polyhedron. */
const MOST_WORDS = 2.5e5;

interface Size {
  types: Type[][];
  /** Enough to bound all prices together and to try a few of them. */
  stepsToStart: number;
  stepsToProve: number;
}

/** Undefined where the search cannot start, whatever its budget. */
export function sizeOf(space: TypeSpace): Size | undefined {
  const { itemCount, cohorts, cohortOf } = space;
  const multisets = cohorts.reduce((count, { members }) => count * (members.length + 1), 1);
  if (itemCount > MOST_ITEMS || cohortOf.length > MOST_BUYERS || multisets * 2 ** itemCount > MOST_STATES)
    return undefined;
  const types: Type[][] = [];
  let typeCount = 0;
  for (let cohort = 0; cohort < cohorts.length; cohort++) {
    const list = space.fewTypesOf(cohort);
    if (!list || wordsFor(itemCount, (typeCount += list.length)) > MOST_WORDS) return undefined;
    types.push(list);
  }
  const stepsOfRecursion = multisets * typeCount * 3 ** itemCount;
  const runs = 15 * typeCount * Math.max(1, cohorts.length / 2) ** (Math.max(0, itemCount - 5) / 2);
  return { types, stepsToStart: 10 * stepsOfRecursion, stepsToProve: runs * stepsOfRecursion };
}

/**
 * The order of magnitude of a proof, fitted to the median on random markets. Some take ten times as much.
 * Infinite where the search cannot start.
 */
export function stepsToProve(space: TypeSpace): number {
  return sizeOf(space)?.stepsToProve ?? Infinity;
}
