import { TIE } from '../../market/valuations/ties';
import type { WorkBudget } from '../../numerics/budget';
import type { Inequality } from '../../solve/polyhedron';
import { MARGIN_SHARE, preference } from './candidates';
import type { OptimisticRecursion, PricedRecursion, Tie } from './recursion';
import type { Region } from './region';
import type { MarketTables, TypeTable } from './tables';
import { type Turn, turnsOf } from './turns';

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
  loss: number;
}

/** Conflicts over the same exchange of items count together, as one split tends to settle several of them. */
function costliest(conflicts: Conflict[]): Split | undefined {
  const totals = new Map<number, number>();
  const exchangeOf = ({ hoped, actual }: Conflict): number => ((hoped & ~actual) << 15) + (actual & ~hoped);
  for (const conflict of conflicts)
    totals.set(exchangeOf(conflict), (totals.get(exchangeOf(conflict)) ?? 0) + conflict.loss);
  let [most, split]: [number, Split | undefined] = [0, undefined];
  for (const conflict of conflicts) {
    const total = totals.get(exchangeOf(conflict))!;
    if (total > most) [most, split] = [total, { row: preference(conflict.type, conflict.hoped, conflict.actual) }];
  }
  return split;
}

export class Branching {
  bound = Infinity;
  split: Split | undefined;

  constructor(
    private readonly market: MarketTables,
    private readonly region: Region,
    private readonly optimistic: OptimisticRecursion,
    private readonly priced: PricedRecursion,
    private readonly budget: WorkBudget,
  ) {}

  /**
   * Lowers `bound` by striking out the bundles that it counts on in vain, and picks a `split` if it stays above
   * `enough`. Both recursions must have been run on the region.
   */
  tighten(bound: number, enough: number): void {
    const played = this.turns(this.priced);
    const possible = new Set<number>();
    this.split = undefined;
    for (this.bound = bound; this.bound > enough; this.bound = this.optimistic.run()) {
      // The bound falls only if it falls against its own adversary, or against another such as the centre's.
      const own = this.conflicts(this.turns(this.optimistic));
      if (this.refuteAny(own, possible)) continue;
      const central = this.conflicts(played);
      if (this.refuteAny(central, possible)) continue;
      this.split = costliest(own) ?? costliest(central) ?? this.splitAtTie(played);
      return;
    }
  }

  /** `possible` remembers the hopes that could not be refuted. */
  private refuteAny(conflicts: Conflict[], possible: Set<number>): boolean {
    const { region } = this;
    let isAny = false;
    for (const { type, left, hoped } of conflicts) {
      const key = (region.candidates.startOf(type, left) << 5) + hoped;
      if (possible.has(key)) continue;
      if (!region.candidates.has(type, left, hoped) || region.refute(type, left, hoped)) isAny = true;
      else possible.add(key);
    }
    return isAny;
  }

  private turns(recursion: OptimisticRecursion | PricedRecursion): Turn[] {
    const turns = turnsOf(this.market, recursion);
    this.budget.charge(40 * turns.length);
    return turns;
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
    return conflicts;
  }

  /** The centre's buyers prefer what the bound hopes, but some by so little that the adversary chooses for them. */
  private splitAtTie(turns: Turn[]): Split | undefined {
    const { optimistic, region } = this;
    let [most, split]: [number, Split | undefined] = [0, undefined];
    for (const { type, later, left, probability, bundle: other } of turns) {
      const bundle = region.favourite(type, left);
      const welfare = type.values[other] + optimistic.from(later, left ^ other);
      const loss = probability * (optimistic.after(type, later, left, bundle) - welfare);
      if (loss <= most) continue;
      const row = preference(type, bundle, other, (1 - 2 * MARGIN_SHARE) * TIE * type.top);
      const isKnown = region.polyhedron.rows.some(
        ({ plus, minus, limit }) => plus === row.plus && minus === row.minus && limit <= row.limit,
      );
      if (!isKnown) [most, split] = [loss, { row, tie: { type, bundle, other } }];
    }
    return split;
  }
}
