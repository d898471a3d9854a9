import type { ItemMarket } from '../market/marginal/by-item';
import { MOST_TABULATED } from '../market/valuations/menu';
import { WorkBudget } from '../numerics/budget';
import { unlessTooLarge } from '../numerics/failure';
import { Arrivals, type Play } from './arrivals';
import { isSplit, pricedBlocks, sumOverBlocks } from './blocks';
import { mapItems } from './by-item';
import { ItemPriceTurns } from './item-price-turns';
import { randomOrderForOneItem } from './one-item';
import type { TypeSpace } from './type-space';

function asOneMarket(space: TypeSpace, prices: Float64Array, budget: WorkBudget): number | undefined {
  const types = space.typesWithin(budget);
  if (!types) return undefined;
  const turns = new ItemPriceTurns(space, types, prices, budget);
  const players = space.cohorts.map(({ members }, cohort) => {
    const steps = turns.stepsOfTurn(cohort);
    const play: Play = (set, report) => {
      budget.spend(steps);
      turns.play(members[0], set, (probability, next, value) => report(probability, 1, [value], [next]));
    };
    return members.map(() => play);
  });
  return unlessTooLarge(() => new Arrivals(players, turns.sets.everything, budget).random());
}

/** What one cohort adds to the integral for one item. */
const INTEGRAL_STEPS = 2000;

function byItem(space: TypeSpace, prices: Float64Array, budget: WorkBudget): number | undefined {
  const markets = space.itemMarkets();
  const welfares = (own: ItemMarket[]): number[] =>
    mapItems(own, prices, ({ groups }, price) => {
      budget.spend(INTEGRAL_STEPS * groups.length);
      return randomOrderForOneItem(groups, price);
    });
  return markets && unlessTooLarge(() => welfares(markets).reduce((a, b) => a + b));
}

/**
 * Welfare when every order of arrival is equally likely; undefined if that is beyond `steps`. `declaredSteps` is what
 * the declared order took.
 */
export function exactRandomOrder(
  space: TypeSpace,
  prices: Float64Array,
  steps: number,
  declaredSteps = 0,
): number | undefined {
  // Ties are measured against v(M), which only whole types know, so they come first while they are cheap.
  const wholeSteps = isSplit(space) ? steps / 100 : steps;
  // With many items, each other order meets sets of its own.
  const isHopeless = space.itemCount > MOST_TABULATED && declaredSteps * space.cohorts.length > wholeSteps;
  const whole = isHopeless ? undefined : asOneMarket(space, prices, new WorkBudget(wholeSteps));
  const found = whole ?? byItem(space, prices, new WorkBudget(steps));
  if (found !== undefined || !isSplit(space)) return found;
  const budget = new WorkBudget(steps);
  return sumOverBlocks(pricedBlocks(space, prices), block => asOneMarket(block.space, block.prices, budget));
}
