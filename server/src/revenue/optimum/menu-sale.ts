import { range, totalOver } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { TIE } from '../../market/valuations/ties';
import type { WorkBudget } from '../../numerics/budget';
import { getOrCompute } from '../../numerics/memo';
import type { Lottery } from '../lottery';
import type { Prior } from '../priors';

export interface PricedLottery {
  price: number;
  lottery: Lottery;
}

/** Narrower than the sale's own margin, so that a menu does not depend on just where a reader draws that line. */
const MENU_TIE = TIE / 10;
/** A loss of this share of what an option earns is a rounding error. */
const NOISE = 1e-9;
const NOTHING = -1;

/** One buyer meets a menu, which is in order of rising price. Each type takes its best option, and on a tie the dearest. */
export class MenuSale {
  private readonly bundles: Bundle[] = [];
  /** By option: the position in `bundles` of each outcome. */
  private readonly outcomes: number[][];
  private readonly stepsPerChoice: number;
  private readonly withdrawn = new Set<number>();
  /** By option, the types that take it. */
  private readonly takers: number[][];

  constructor(
    private readonly menu: PricedLottery[],
    private readonly prior: Prior,
    private readonly budget: WorkBudget,
  ) {
    const positions = new Map<string, number>();
    this.outcomes = menu.map(({ lottery }) =>
      lottery.map(({ bundle }) => getOrCompute(positions, bundle.join(), () => this.bundles.push(bundle) - 1)),
    );
    this.stepsPerChoice = this.bundles.reduce(
      (total, bundle) => total + 10 + (prior.additive ? bundle.length : prior.queryCost / 4),
      3 * this.outcomes.flat().length,
    );
    // Every type chooses once now, and again when its option is put to the test.
    budget.spend(0, 2 * prior.types.length * this.stepsPerChoice);
    this.takers = menu.map(() => []);
    prior.types.forEach((_, type) => this.takers[this.choiceOf(type)]?.push(type));
  }

  get revenue(): number {
    return this.takers.reduce((total, _, option) => total + this.earnedBy(option), 0);
  }

  /** Withdraws each option without which the seller earns as much, and gives the rest. Lotteries are tried first. */
  withdrawNeedless(): PricedLottery[] {
    const { menu, withdrawn } = this;
    const order = range(menu.length).sort((a, b) => Number(isRandom(menu[b])) - Number(isRandom(menu[a])));
    for (let before = -1; before < withdrawn.size;) {
      before = withdrawn.size;
      for (const option of order) if (!withdrawn.has(option)) this.tryWithout(option);
    }
    return menu.filter((_, option) => !withdrawn.has(option));
  }

  private tryWithout(option: number): void {
    const { menu, prior, takers, withdrawn } = this;
    withdrawn.add(option);
    const moves = takers[option].map(type => ({ type, next: this.choiceOf(type) }));
    const earned = moves.reduce(
      (total, { type, next }) => total + prior.probabilities[type] * (menu[next]?.price ?? 0),
      0,
    );
    if (earned < this.earnedBy(option) * (1 - NOISE)) return void withdrawn.delete(option);
    takers[option] = [];
    for (const { type, next } of moves) takers[next]?.push(type);
  }

  private earnedBy(option: number): number {
    return (
      this.menu[option].price * this.takers[option].reduce((mass, type) => mass + this.prior.probabilities[type], 0)
    );
  }

  private choiceOf(type: number): number {
    const { menu, outcomes, prior } = this;
    this.budget.spend(this.stepsPerChoice);
    const m = prior.singles.length / prior.types.length;
    const singles = prior.singles.subarray(type * m);
    const values = this.bundles.map(bundle =>
      prior.additive ? totalOver(bundle, singles) : prior.types[type].value(bundle),
    );
    const tolerance = MENU_TIE * prior.wholes[type];
    let [choice, best] = [NOTHING, 0];
    for (let option = 0; option < menu.length; option++) {
      const { price, lottery } = menu[option];
      let utility = -price;
      for (let k = 0; k < lottery.length; k++) utility += lottery[k].weight * values[outcomes[option][k]];
      if (utility >= best - tolerance && !this.withdrawn.has(option))
        [choice, best] = [option, Math.max(best, utility)];
    }
    return choice;
  }
}

export function isRandom({ lottery }: PricedLottery): boolean {
  return lottery.length > 1 || lottery[0].weight < 1;
}
