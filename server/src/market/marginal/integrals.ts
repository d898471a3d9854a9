// Expectations over independent buyers of one item, as integrals of their chances of passing each value.

import { integrate } from '../../numerics/quadrature';
import type { Outcome } from '../outcomes';
import { type Marginal, mixtureOf } from './marginal';

/** Where every chance is below this, two buyers all but never pass together. */
const RARE = 1e-24;

/**
 * The integral over x ≥ `from` of f(chances), where chances[k] is Pr[V > x] under `marginals[k]`. `f` must be smooth,
 * monotone, and 0 where all chances are. Throws `NOT_CONVERGED` if the accuracy cannot be confirmed.
 */
export function integrateTails(
  marginals: readonly Marginal[],
  f: (chances: readonly number[]) => number,
  from = 0,
): number {
  const far = marginals.reduce((most, own) => Math.max(most, own.breakpoints.at(-1)!), from);
  const end = marginals.reduce((most, own) => (own.above(most) > RARE ? own.upperQuantile(RARE) : most), far);
  const inner = marginals.flatMap(own => own.breakpoints).filter(x => x > from);
  const points = [...new Set([from, ...inner, end])].sort((a, b) => a - b);
  const body = integrate(
    (x, fromBelow) => f(marginals.map(own => (fromBelow ? own.atLeast(x) : own.above(x)))),
    points,
  );
  // Beyond the end f is linear in the chances. A heavy tail can have much of its mean there.
  const slope = (k: number): number => f(marginals.map((_, at) => (at === k ? RARE : 0))) / RARE;
  const excesses = marginals.map(own => own.excess(end));
  return excesses.reduce(
    (total, excess, k) => (excess > Number.EPSILON * RARE * body ? total + slope(k) * excess : total),
    body,
  );
}

/** The highest of finite values, in one pass from the top down, and in logarithms to keep rare values. */
function highestOfFinite(lists: Outcome<number>[][], counts: readonly number[]): Marginal {
  const outcomes = lists
    .flatMap((list, k) => list.map(({ value, probability }, at) => ({ value, probability, k, isLowest: at === 0 })))
    .sort((a, b) => b.value - a.value);
  const above = counts.map(() => 0);
  const atoms: Outcome<number>[] = [];
  let logNobody = 0;
  for (const { value, probability, k, isLowest } of outcomes) {
    const isLast = isLowest || above[k] + probability >= 1;
    const logPasses = isLast ? -Infinity : counts[k] * Math.log1p(-probability / (1 - above[k]));
    if (atoms.at(-1)?.value !== value) atoms.push({ value, probability: 0 });
    atoms[atoms.length - 1].probability -= Math.exp(logNobody) * Math.expm1(logPasses);
    if (isLast) break;
    logNobody += logPasses;
    above[k] += probability;
  }
  return mixtureOf(atoms);
}

/** E max, over `counts[k]` buyers with each of the `marginals`. Throws like `integrateTails`. */
export function expectedHighest(marginals: readonly Marginal[], counts: readonly number[]): number {
  const groups = marginals.map((marginal, k) => ({ marginal, count: counts[k] }));
  const finite = groups.filter(({ marginal }) => marginal.outcomes);
  const rest = groups.filter(({ marginal }) => !marginal.outcomes);
  // The finite buyers act as one, so that each of their values is not visited once for every buyer.
  const highest = highestOfFinite(
    finite.map(({ marginal }) => marginal.outcomes!),
    finite.map(({ count }) => count),
  );
  if (rest.length === 0) return highest.excess(0);
  if (finite.length > 0) rest.push({ marginal: highest, count: 1 });
  return integrateTails(
    rest.map(({ marginal }) => marginal),
    chances => -Math.expm1(chances.reduce((sum, chance, k) => sum + rest[k].count * Math.log1p(-chance), 0)),
  );
}
