import type { Type } from '../market/outcomes';
import { menuOf, MOST_TABULATED } from '../market/valuations/menu';
import { oracleWork } from '../market/valuations/oracle-work';
import type { WorkBudget } from '../numerics/budget';
import { choose } from '../solve/choice';
import { MOST_MASKED_ITEMS, RemainingItems } from './remaining-items';
import type { DpState, ExactTurns, Happens } from './remaining-set-dp';
import { Shortlist } from './shortlist';
import type { TypeSpace } from './type-space';

/** Shortlists are made for a cohort whose types have this many bundles or fewer in all. */
const MOST_SHORTLISTED = 1e6;

/** Turns at item prices with no fee. They depend on the cohort and the set alone, so any order can reuse them. */
export class ItemPriceTurns implements ExactTurns {
  readonly sets: RemainingItems;
  readonly cohortOf: number[];
  /** When nothing is random, sampling could only repeat the same work, so no limit applies. */
  private readonly isCertain: boolean;
  private readonly shortlists: (Shortlist[] | null)[] = [];

  constructor(
    space: TypeSpace,
    private readonly types: Type[][],
    private readonly prices: Float64Array,
    readonly budget: WorkBudget,
  ) {
    this.sets = new RemainingItems(prices.length);
    this.cohortOf = space.cohortOf;
    this.isCertain = types.every(list => list.length === 1);
  }

  /** Apart from what the demand oracle counts itself. */
  stepsOfTurn(cohort: number): number {
    return (
      this.shortlistsOf(cohort)?.reduce((steps, list) => steps + 40 + 2 * list.masks.length, 100) ??
      this.types[cohort].length * (200 + 20 * this.prices.length)
    );
  }

  foresee(buyer: number, unplayed: number, { positions, served }: DpState): void {
    const stepsEach = this.stepsOfTurn(this.cohortOf[buyer]);
    // Unless most sets have been met, each later buyer costs as much again. Charging that now fails early.
    const toCome = positions.length * 8 > 2 ** this.prices.length ? 0 : Math.min(8, this.cohortOf.length - served - 1);
    this.spend(unplayed * stepsEach, toCome * unplayed * stepsEach);
  }

  play(buyer: number, set: number, happens: Happens): void {
    const types = this.types[this.cohortOf[buyer]];
    const shortlists = this.shortlistsOf(this.cohortOf[buyer]);
    if (shortlists) {
      return shortlists.forEach((list, type) => {
        const at = list.pick(set);
        const value = list.values[at];
        happens(types[type].probability, set ^ list.masks[at], value, value - list.utilities[at], list.utilities[at]);
      });
    }
    const offered = this.sets.offer(set, this.prices);
    for (const { valuation, probability } of types) {
      const before = oracleWork.spent;
      const { bundle, value, utility } = choose(valuation, offered);
      this.spend(oracleWork.spent - before, 0);
      happens(probability, this.sets.after(set, bundle), value, value - utility, utility);
    }
  }

  private spend(steps: number, foreseen: number): void {
    if (this.isCertain) this.budget.charge(steps);
    else this.budget.spend(steps, foreseen);
  }

  private shortlistsOf(cohort: number): Shortlist[] | null {
    if (this.shortlists[cohort] !== undefined) return this.shortlists[cohort];
    const types = this.types[cohort];
    const entries = types.reduce(
      (total, { valuation: { items } }) => total + (items.length > MOST_TABULATED ? Infinity : 50 + 2 ** items.length),
      0,
    );
    if (this.prices.length > MOST_MASKED_ITEMS || entries > MOST_SHORTLISTED) return (this.shortlists[cohort] = null);
    for (const { valuation } of types) this.budget.charge(400 + 8 * menuOf(valuation).masks.length);
    return (this.shortlists[cohort] = types.map(({ valuation }) => new Shortlist(valuation, this.prices)));
  }
}
