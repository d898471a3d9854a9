import { bitCount } from '../../market/bundle';
import type { WorkBudget } from '../../numerics/budget';
import type { Inequality } from '../../solve/polyhedron';
import { preference, sureTieOf } from './candidates';
import type { OptimisticRecursion, Tie } from './optimistic';
import type { PricedRecursion } from './priced';
import type { Turn } from './recursion';
import type { Region } from './region';
import type { TypeTable } from './tables';

/** Two halves of a polyhedron: where `row` holds, and where its reverse does. The second half may have a `tie`. */
export interface Split {
  row: Inequality;
  tie?: Tie;
}

/** A turn at which the bound counts on `hoped`, while the type prefers `actual` at the centre. */
interface Conflict {
  type: TypeTable;
  left: number;
  hoped: number;
  actual: number;
  /** The welfare at stake, times the probability of the turn. */
  loss: number;
}

/**
 * Conflicts over the same exchange of items count together, and exchanges of few items count more, because a split
 * on one of those settles the choices of other types too. The weights were fitted on random markets.
 */
function splitAtConflict(conflicts: Conflict[]): Split | undefined {
  const exchanges = conflicts.map(({ hoped, actual }) => ((hoped & ~actual) << 15) + (actual & ~hoped));
  const scores = new Map<number, number>();
  exchanges.forEach((exchange, at) =>
    scores.set(exchange, (scores.get(exchange) ?? 0) + Math.sqrt(conflicts[at].loss) / bitCount(exchange) ** 2),
  );
  let [most, split]: [number, Split | undefined] = [0, undefined];
  conflicts.forEach(({ type, hoped, actual }, at) => {
    const score = scores.get(exchanges[at])!;
    if (score > most) [most, split] = [score, { row: preference(type, hoped, actual) }];
  });
  return split;
}

/** Compares the bound on a region with the sale at its centre, to lower the bound or to split the region. */
export class Branching {
  constructor(
    private readonly region: Region,
    private readonly optimistic: OptimisticRecursion,
    private readonly priced: PricedRecursion,
    private readonly budget: WorkBudget,
  ) {}

  /**
   * Lowers the bound by striking out the bundles that it counts on in vain, and picks a split if it stays above
   * `enough`. Both recursions must have been run on the region.
   */
  tighten(first: number, enough: number): { bound: number; split?: Split } {
    const played = this.priced.turns();
    const possible = new Set<number>();
    let bound = first;
    for (; bound > enough && !this.budget.isExhausted; bound = this.optimistic.run()) {
      // The bound's own adversary gives the better splits, but only the centre's is sure to show where the gap is.
      const [own, central] = [this.conflicts(this.optimistic.turns()), this.conflicts(played)];
      if (!this.refuteAny([...own, ...central], possible))
        return { bound, split: splitAtConflict(own) ?? splitAtConflict(central) ?? this.splitAtTie(played) };
    }
    return { bound };
  }

  private conflicts(turns: Turn[]): Conflict[] {
    const { optimistic, region } = this;
    const conflicts: Conflict[] = [];
    for (const { type, later, left, probability } of turns) {
      const most = optimistic.turn(type, later, left);
      const hoped = optimistic.chosen;
      const actual = region.favourite(type, left);
      const loss = probability * (most - optimistic.after(type, later, left, actual));
      if (loss > 0) conflicts.push({ type, left, hoped, actual, loss });
    }
    this.budget.charge(30 * turns.length);
    return conflicts;
  }

  /** `possible` remembers the hopes that could not be refuted. */
  private refuteAny(conflicts: Conflict[], possible: Set<number>): boolean {
    const { region } = this;
    let isAny = false;
    for (const { type, left, hoped } of conflicts) {
      const key = 32 * region.candidates.startOf(type, left) + hoped;
      if (possible.has(key)) continue;
      if (!region.candidates.has(type, left, hoped) || region.refute(type, left, hoped)) isAny = true;
      else possible.add(key);
    }
    return isAny;
  }

  /**
   * The centre's buyers prefer what the bound hopes, but some by so little that the adversary chooses for them. This
   * splits just short of the tie tolerance. A polyhedron that lies between the two may stay undecided.
   */
  private splitAtTie(turns: Turn[]): Split | undefined {
    const { optimistic, region } = this;
    let [most, split]: [number, Split | undefined] = [0, undefined];
    for (const { type, later, left, probability, bundle: other } of turns) {
      const bundle = region.favourite(type, left);
      const welfare = type.values[other] + optimistic.from(later, left ^ other);
      const loss = probability * (optimistic.after(type, later, left, bundle) - welfare);
      if (loss <= most) continue;
      const row = preference(type, bundle, other, sureTieOf(type));
      const isKnown = region.polyhedron.rows.some(
        ({ plus, minus, limit }) => plus === row.plus && minus === row.minus && limit <= row.limit,
      );
      if (!isKnown) [most, split] = [loss, { row, tie: { type, bundle, other } }];
    }
    return split;
  }
}
