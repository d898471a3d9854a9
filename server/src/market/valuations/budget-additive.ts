import type { Terms } from '../../numerics/program';
import type { Bundle } from '../expression';
import { heaviest, tailOfLeast } from '../tail';
import { limited } from './clause';
import type { Encoder } from './encoder';
import { KDemand } from './k-demand';
import type { ValuationKind } from './kind';
import { bestWithinBudget } from './knapsack';
import { capTable, topValue } from './tables';
import type { ClauseSource, Valuation } from './valuation';

export class BudgetAdditive implements Valuation {
  readonly items: Bundle;

  constructor(
    private readonly sum: KDemand,
    private readonly budget: number,
  ) {
    this.items = sum.items;
  }

  value(bundle: Bundle): number {
    return Math.min(this.budget, this.sum.value(bundle));
  }

  bestBundle(prices: Float64Array): Bundle | undefined {
    return bestWithinBudget(this.sum, this.budget, prices, 1e-14 * topValue(this));
  }

  tabulate(): Float64Array {
    return capTable(this.sum.tabulate(), this.budget);
  }

  clauses(): ClauseSource {
    return limited(this.sum.clauses(), 1, this.budget);
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return encoder.capped(this.budget, inner => this.sum.encode(inner, holds));
  }
}

export const BUDGET: ValuationKind = {
  meaning: 'A bundle is worth the sum of its weights, up to a cap.',
  parameters: [
    {
      name: 'budget',
      role: 'a budget',
      label: 'cap',
      domain: 'non-negative',
      meaning: 'The most that any bundle is worth.',
      example: 10,
    },
  ],
  layout: 'weights',
  build: ([items = []], [cap, ...weights]) => new BudgetAdditive(new KDemand(items, weights), cap),
  classOf: ({ parameters: [cap], entries }) =>
    cap.low >= entries().reduce((sum, weight) => sum + weight.high, 0) ? 'additive' : 'submodular',
  tail: ({ parameters: [cap], entries }, { operands }, facts) =>
    tailOfLeast([cap, heaviest(entries)], facts.readsVariables(operands[0])),
  formula: ({ parameters: [cap], entries: [weights] }, { least, total }) => least(total(weights), cap),
};
