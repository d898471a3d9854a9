import type { Run } from '../../market/run';
import { byClass, classMeans } from '../../market/symmetry/classes';
import { greatestWhere } from '../../numerics/bisection';
import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { Moments } from '../../numerics/estimate';
import { bestOf } from '../../numerics/search';
import { asProfile, sampledProfile } from '../../sale/profiles';
import type { TypeSpace } from '../../sale/type-space';
import { solveRungs } from '../../solve/configuration';
import { MOST_LISTED_ITEMS } from '../floor/evaluator';
import type { FloorEstimators } from '../search/floors';
import { levelled } from '../search/level';
import { rulePrices } from '../search/rule-prices';
import { type FoundPrices, type SearchContext, searchPrices } from '../search/space';

/** Values of q off the ladder. The theorem's prices are valid for them too. */
const OTHER_CAPACITIES = [0.85, 0.67, 0.37];

/** At a rule's own prices the gains only just match the revenue, so the low end of a sample gains from lower ones. */
const DISCOUNT = 0.97;

/** Rough prices q·E y(q²) from a few profiles: they only start a search. */
function offLadderPrices(space: TypeSpace, run: Run): Float64Array[] {
  const { steps, profiles } = space.plan(run.options);
  const count = Math.min(40, 4 * profiles, Math.floor(ALLOWANCES.welfare.offLadderStarts / steps));
  const classes = space.itemClasses();
  if (count === 0) return [];
  const means = OTHER_CAPACITIES.map(() => new Moments(classes.length));
  for (let index = 0; index < count; index++) {
    const { groups } = asProfile(space, sampledProfile(space, run.options.seed, 'choosing', index));
    const squares = OTHER_CAPACITIES.map(q => q * q);
    solveRungs(groups, space.itemCount, squares).forEach(({ itemDuals }, at) =>
      means[at].add(classMeans(classes, itemDuals, OTHER_CAPACITIES[at])),
    );
  }
  return means.map(moments => byClass(classes, space.itemCount, (_, at) => moments.mean(at)));
}

/** The prices with the highest floor found: never below that of one of the `rivals`. */
export function safestPrices(
  space: TypeSpace,
  run: Run,
  { quick, careful }: FloorEstimators,
  { rivals, starts, scale, deadline }: SearchContext & { starts: Float64Array[] },
): FoundPrices {
  if (space.itemCount === 1) {
    // The floor is the lesser of the price and the buyers' surplus, which falls with the price: it peaks where they meet.
    const peak = greatestWhere(price => careful.floor(Float64Array.of(price)) >= price, 0);
    return { prices: bestOf([...rivals, Float64Array.of(peak)], prices => careful.floor(prices)), cutShort: false };
  }
  const { safest, largeSafest } = ALLOWANCES.welfare;
  const isLarge = space.itemCount > MOST_LISTED_ITEMS;
  // A search has too few turns for many prices, so a large market starts from those that suit a rule.
  const suited = isLarge ? [rulePrices(space, run.options.seed, rivals[0], deadline)] : [];
  const finalists = [...rivals, ...suited, ...suited.map(prices => prices.map(price => DISCOUNT * price))];
  const more = !isLarge && quick.steps < safest / 50 ? [...starts, ...offLadderPrices(space, run)] : [];
  const found = searchPrices(space, run, {
    name: 'safest',
    starts: [...finalists, ...more],
    score: quick.floor,
    stepsEach: quick.steps,
    steps: isLarge ? largeSafest : Math.max(safest, 8 * quick.steps),
    scale,
    deadline,
  });
  const best = bestOf([...finalists, found.prices], prices => careful.floor(prices));
  const exact = space.cohorts.every((_, cohort) => space.fewTypesOf(cohort));
  const scoring = { score: careful.floor, stepsEach: careful.steps, tolerance: 1e-10 * scale, exact };
  return { ...found, prices: levelled(space, best, scoring, new WorkBudget(safest / 10, deadline)) };
}
