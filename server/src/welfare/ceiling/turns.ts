import type { Recursion } from './recursion';
import type { MarketTables, TypeTable } from './tables';

/** A buyer of this type finds the items `left`, with the buyers `later` still to come. */
export interface Turn {
  type: TypeTable;
  later: number;
  left: number;
  probability: number;
  /** What it takes. */
  bundle: number;
}

/** The turns that occur when the sale goes as in the last run of `recursion`. */
export function turnsOf({ itemCount, everyone }: MarketTables, recursion: Recursion): Turn[] {
  const turns: Turn[] = [];
  const all = (1 << itemCount) - 1;
  for (let states = new Map([[(everyone << itemCount) + all, 1]]); states.size > 0;) {
    const next = new Map<number, number>();
    for (const [state, chance] of states) {
      const [waiting, left] = [state >> itemCount, state & all];
      const { types, stride } = recursion.nextArrival(waiting, left);
      const later = waiting - stride;
      for (const type of types) {
        recursion.turn(type, later, left);
        const [bundle, probability] = [recursion.chosen, chance * type.probability];
        turns.push({ type, later, left, probability, bundle });
        const after = (later << itemCount) + (left ^ bundle);
        if (later > 0 && bundle !== left) next.set(after, (next.get(after) ?? 0) + probability);
      }
    }
    states = next;
  }
  return turns;
}
