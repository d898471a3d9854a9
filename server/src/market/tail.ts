import type { Expression, Span } from './expression';
import type { Interval } from './interval';

/** Moments below `order` are finite. If `sure`, those from it on are not; otherwise they may be. */
export interface Tail {
  order: number;
  sure: boolean;
  /** The draw that is to blame. */
  at?: Span;
}

/** What the checks know of random numbers, for a kind to work out its own tail from. */
export interface TailFacts {
  rangeOf(number: Expression): Interval;
  tailOf(expression: Expression): Tail;
  /** The tail of 1/x, which is set by how much probability x has near 0. */
  tailOfReciprocal(number: Expression): Tail;
  /** The tail of e^x. Its order is the rate at which the upper tail of x falls. */
  tailOfExp(number: Expression): Tail;
  /** Whether its support reaches the ends of its range, as that of a formula in shared variables may not. */
  fillsRange(number: Expression): boolean;
  /** Whether it depends on a variable of a `where`, and whether some two of them depend on the same one. */
  readsVariables(expression: Expression): boolean;
  shareVariables(expressions: readonly Expression[]): boolean;
}

export const LIGHT: Tail = { order: Infinity, sure: true };
/** No moment is known to be finite. */
export const UNKNOWN: Tail = { order: 0, sure: false };

export function heaviest(tails: readonly Tail[]): Tail {
  return tails.reduce((a, b) => (b.order < a.order || (b.order === a.order && b.sure && !a.sure) ? b : a), LIGHT);
}

export function unsure(tail: Tail): Tail {
  return { ...tail, sure: false };
}

/** `shared` says that the factors may be dependent. Hölder's inequality then applies. */
export function tailOfProduct(tails: Tail[], shared: boolean): Tail {
  if (!shared) return heaviest(tails);
  const order = 1 / tails.reduce((sum, tail) => sum + 1 / tail.order, 0);
  return { ...heaviest(tails), order, sure: false };
}

export function tailOfLeast(tails: Tail[], shared: boolean): Tail {
  const order = tails.reduce((total, tail) => (shared ? Math.max(total, tail.order) : total + tail.order), 0);
  return { ...heaviest(tails), order, sure: !shared && tails.every(tail => tail.sure) };
}
