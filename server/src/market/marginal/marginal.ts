import { countLeading, greatestWhere } from '../../numerics/bisection';
import type { Outcome } from '../outcomes';
import type { Atomless } from './atomless';

/** The distribution of a buyer's value V for one item. V is not negative, and has a finite mean. */
export interface Marginal {
  /** Pr[V > x], with its relative accuracy far into the tail. */
  above(x: number): number;
  /** Pr[V ≥ x]. */
  atLeast(x: number): number;
  /** E (V − x)⁺. */
  excess(x: number): number;
  /** The greatest x with atLeast(x) ≥ q, for 0 < q ≤ 1. */
  upperQuantile(q: number): number;
  /** Ascending and finite: the atoms and the ends of supports, where `above` jumps or has a kink. */
  breakpoints: number[];
  /** How many families' distribution functions one call of `above` evaluates. */
  size: number;
  /** In ascending order. Given when V is finite. */
  outcomes?: Outcome<number>[];
}

/** The mixture of distinct `atoms`, in any order, and of atomless `parts`. */
export function mixtureOf(atoms: Outcome<number>[], parts: Outcome<Atomless>[] = []): Marginal {
  const outcomes = atoms.toSorted((a, b) => a.value - b.value);
  const values = outcomes.map(({ value }) => value);
  // For each atom, the chance of it or a higher one, and the excess of the higher ones. Summing from the top keeps rare values.
  const [chances, excesses] = [new Float64Array(values.length + 1), new Float64Array(values.length + 1)];
  for (let at = values.length - 1; at >= 0; at--) {
    chances[at] = chances[at + 1] + outcomes[at].probability;
    excesses[at] = excesses[at + 1] + chances[at + 1] * ((values[at + 1] ?? 0) - values[at]);
  }
  const ends = parts.flatMap(({ value: { low, kinks, high } }) => [low, ...kinks, high]).filter(Number.isFinite);
  const breakpoints = parts.length === 0 ? values : [...new Set([...values, ...ends])].sort((a, b) => a - b);

  const firstAbove = (x: number): number => countLeading(values, value => value <= x);
  const chanceFrom = (atom: number, x: number): number =>
    Math.min(
      1,
      parts.reduce((sum, { value, probability }) => sum + probability * value.above(x), chances[atom]),
    );
  const above = (x: number): number => (x < breakpoints[0] ? 1 : chanceFrom(firstAbove(x), x));
  const atLeast = (x: number): number => {
    const atom = countLeading(values, value => value < x);
    return x <= breakpoints[0] ? 1 : chanceFrom(atom, x);
  };
  return {
    above,
    atLeast,
    excess(x) {
      const at = firstAbove(x);
      const ofAtoms = at < values.length ? excesses[at] + chances[at] * (values[at] - x) : 0;
      return parts.reduce((sum, { value, probability }) => sum + probability * value.excess(x), ofAtoms);
    },
    upperQuantile(q) {
      if (q >= 1) return breakpoints[0];
      const next = countLeading(breakpoints, x => atLeast(x) >= q);
      const low = breakpoints[next - 1];
      return above(low) <= q ? low : greatestWhere(x => above(x) >= q, low, breakpoints[next]);
    },
    breakpoints,
    size: parts.reduce((sum, { value }) => sum + value.size, 0),
    ...(parts.length === 0 && { outcomes }),
  };
}
