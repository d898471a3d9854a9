import { LRUCache } from 'lru-cache';
import { contains, totalOver } from '../market/bundle';
import type { Cohort } from '../market/cohorts';
import type { Bundle } from '../market/expression';
import { marginalOfTypes } from '../market/marginal';
import type { Type } from '../market/outcomes';
import { topValue } from '../market/valuations/tables';
import { type Purchase, TIE } from '../market/valuations/ties';
import { OVER_BUDGET, type WorkBudget } from '../numerics/budget';
import { unlessTooLarge } from '../numerics/failure';
import { getOrCompute, memoise } from '../numerics/memo';
import { Arrivals, type Play } from './arrivals';
import { CandidateFinder } from './candidates';
import { type CountedItems, countedItems } from './counted-items';
import { worstForOneItem } from './one-item';
import type { TypeSpace } from './type-space';

export interface WorstCase {
  value: number;
  /** The buyer whom the adversary sends first. */
  first: number;
}

/** Types that `recur` are those of every member of the cohort, in every call. Others are draws for one buyer. */
export interface BuyerTypes {
  types: Type[];
  recur: boolean;
}

/** A type's candidates, best first. */
interface Ranking {
  probability: number;
  tolerance: number;
  candidates: Purchase[];
  /** By candidate: its first 32 items as a mask, which settles most questions of what is still there. */
  masks: Int32Array;
}

function lowMask(bundle: Bundle): number {
  let mask = 0;
  for (let at = 0; at < bundle.length && bundle[at] < 32; at++) mask |= 1 << bundle[at];
  return mask;
}

/** The sale at fixed prices against an adversary who picks who comes next, and breaks every tie. */
export class AdversarialSale {
  private readonly items: CountedItems;
  private readonly finders: CandidateFinder[] = [];
  private readonly listed: Play[] = [];
  private readonly itemsLeft = new Map<number, Bundle>();

  constructor(
    private readonly space: TypeSpace,
    private readonly prices: Float64Array,
    private readonly budget: WorkBudget,
  ) {
    this.items = countedItems(space, prices);
    if (!Number.isSafeInteger(this.items.stateCount)) throw OVER_BUDGET;
  }

  private finderOf(cohort: number): CandidateFinder {
    return (this.finders[cohort] ??= new CandidateFinder(this.space, cohort, this.items, this.prices, this.budget));
  }

  /** How a member of the cohort plays if it has these types. */
  private playOf(cohort: number, { types, recur }: BuyerTypes): Play {
    const { space, items, budget } = this;
    const finder = this.finderOf(cohort);
    const before = budget.spent;
    const rankings = types.map(({ valuation, probability }, at): Ranking => {
      // The types so far tell what the rest will cost, so a hopeless market fails early.
      if (at >= 8) budget.spend(0, ((budget.spent - before) / at) * (types.length - at));
      const candidates = finder.candidatesOf(valuation, recur).sort((a, b) => b.utility - a.utility);
      budget.spend(candidates.length * 150);
      const masks = new Int32Array(candidates.length);
      for (let k = 0; k < masks.length; k++) masks[k] = lowMask(candidates[k].bundle);
      return { probability, tolerance: TIE * topValue(valuation), candidates, masks };
    });
    const isWide = space.itemCount > 32;
    const [values, nexts]: number[][] = [[], []];
    return (state, report) => {
      const left = getOrCompute(this.itemsLeft, state, () => {
        budget.spend(5 * space.itemCount);
        return items.itemsOf(state);
      });
      const gone = ~lowMask(left);
      let steps = 100;
      for (const { probability, tolerance, candidates, masks } of rankings) {
        let [count, least, at] = [0, -Infinity, 0];
        for (; at < masks.length; at++) {
          // The empty bundle is a candidate, so this ends.
          if (count === 0) while (masks[at] & gone) at++;
          const { bundle, value, utility } = candidates[at];
          if (utility < least) break;
          if (masks[at] & gone || (isWide && !contains(left, bundle))) continue;
          if (count === 0) least = utility - tolerance;
          values[count] = value;
          nexts[count++] = state - totalOver(bundle, items.strideOfItem);
        }
        steps += 20 + at / 2 + 20 * count;
        report(probability, count, values, nexts);
      }
      budget.spend(steps);
    };
  }

  /** `buyers` are in the order of the file. */
  worstCase(buyers: BuyerTypes[]): WorstCase {
    const { space, items, prices, budget } = this;
    const simple =
      space.itemCount === 1 &&
      worstForOneItem(
        buyers.map(({ types }) => ({ marginal: marginalOfTypes(types), count: 1 })),
        prices[0],
        budget,
      );
    if (simple) return simple;
    const leastSteps = ({ members }: Cohort, cohort: number): number =>
      buyers[members[0]].types.reduce((steps, { valuation }) => steps + this.finderOf(cohort).leastSteps(valuation), 0);
    budget.spend(
      0,
      space.cohorts.map(leastSteps).reduce((a, b) => a + b),
    );
    const players = space.cohorts.map(({ members }, cohort) =>
      members.map(member => {
        const buyer = buyers[member];
        return buyer.recur ? (this.listed[cohort] ??= this.playOf(cohort, buyer)) : this.playOf(cohort, buyer);
      }),
    );
    const { value, first } = new Arrivals(players, items.everything, budget).worst();
    return { value, first: space.cohorts[first].members[0] };
  }
}

/** Undefined when the recursion is beyond the budget. `types` are by cohort. */
export function worstCaseOver(
  space: TypeSpace,
  types: Type[][],
  prices: Float64Array,
  budget: WorkBudget,
): WorstCase | undefined {
  const buyers = space.cohortOf.map(cohort => ({ types: types[cohort], recur: true }));
  return unlessTooLarge(() => new AdversarialSale(space, prices, budget).worstCase(buyers));
}

/** Costly answers are kept, since searches compare the same few prices. */
const WORTH_KEEPING = 1e7;
type Kept = LRUCache<string, { found?: WorstCase; steps: number }>;
const keptFor = memoise<TypeSpace, Kept>(() => new LRUCache({ max: 64 }));

/** The same for the market's own types; undefined too if they cannot be listed. */
export function exactWorstCase(space: TypeSpace, prices: Float64Array, budget: WorkBudget): WorstCase | undefined {
  const types = space.typesWithin(budget);
  if (!types) return undefined;
  // The budget is in the key, and is charged again, so that no result depends on what was kept.
  const [kept, key, before] = [keptFor(space), `${budget.left} ${prices.join()}`, budget.spent];
  const known = kept.get(key);
  budget.charge(known?.steps ?? 0);
  const found = known ? known.found : worstCaseOver(space, types, prices, budget);
  if (budget.spent - before >= WORTH_KEEPING) kept.set(key, { found, steps: budget.spent - before });
  return found;
}
