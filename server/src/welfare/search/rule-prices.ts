import { range } from '../../market/bundle';
import { byClass } from '../../market/symmetry/classes';
import { oracleWork } from '../../market/valuations/oracle-work';
import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { randomStream } from '../../numerics/random';
import type { TypeSpace } from '../../sale/type-space';
import { drawCohorts, drawSteps, splitCohorts } from '../floor/cohorts';
import { clauseColumn, columnSteps } from '../floor/column';

const PASSES = { fewest: 8, planned: 60, most: 400 };

/**
 * Prices with a high bound from a rule. If the rule hands out an item q times on average, for a total value V, then
 * min(p, V − q·p) is greatest at p = V/(1 + q). This raises the sum of those by the Frank–Wolfe method, whose step gives
 * each type its best column under the weights 1/(1 + q).
 */
export function rulePrices(space: TypeSpace, seed: number, start: Float64Array, deadline: number): Float64Array {
  const budget = new WorkBudget(ALLOWANCES.welfare.rulePrices, deadline);
  const { listed, sampled } = splitCohorts(space, budget.limit / PASSES.fewest, type => columnSteps(space, type));
  const random = randomStream(seed, 'rule prices');
  const drawing = drawSteps(space, sampled);
  const stepsEach = drawCohorts(space, sampled, random).reduce((sum, type) => sum + columnSteps(space, type), drawing);
  const draws = sampled.length > 0 ? Math.ceil(budget.limit / PASSES.planned / stepsEach) : 0;
  const classes = space.itemClasses();
  const classOf = byClass(classes, space.itemCount, (_, position) => position);

  // By class, for one of its items. The start stands for a rule that hands out each item once.
  const counts = classes.map(() => 1);
  const values = classes.map(([item]) => 2 * start[item]);
  const perItem = (amountOf: (position: number) => number): Float64Array => classOf.map(amountOf);
  const pricesNow = (): Float64Array => perItem(at => values[at] / (1 + counts[at]));
  for (let pass = 1; pass <= PASSES.fewest || (pass <= PASSES.most && !budget.isExhausted); pass++) {
    const before = oracleWork.spent;
    const [prices, weights] = [pricesNow(), perItem(at => 1 / (1 + counts[at]))];
    const share = 2 / (pass + 3);
    for (const means of [counts, values]) means.forEach((mean, at) => (means[at] = (1 - share) * mean));
    for (const type of [...listed, ...range(draws).flatMap(() => drawCohorts(space, sampled, random, 1 / draws))]) {
      const { items, gains } = clauseColumn(type.valuation, prices, weights);
      items.forEach((item, at) => {
        const amount = (share * type.probability) / classes[classOf[item]].length;
        counts[classOf[item]] += amount;
        values[classOf[item]] += amount * (prices[item] + gains[at]);
      });
      budget.charge(columnSteps(space, type));
    }
    budget.charge(oracleWork.spent - before + draws * drawing + 30 * space.itemCount);
  }
  return pricesNow();
}
