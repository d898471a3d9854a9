import type { Terms } from '../../numerics/program';
import type { Bundle } from '../expression';
import { tailOfLeast } from '../tail';
import { BudgetAdditive } from './budget-additive';
import { clauseSourceOf, limited } from './clause';
import type { Encoder } from './encoder';
import { isAdditive } from './k-demand';
import type { ValuationKind } from './kind';
import { capTable, tableOver } from './tables';
import type { ClausePicker, ClauseSource, DemandOracle, Valuation } from './valuation';

class Capped implements Valuation {
  readonly items: Bundle;

  constructor(
    private readonly inner: Valuation,
    private readonly cap: number,
  ) {
    this.items = inner.items;
  }

  value(bundle: Bundle): number {
    return Math.min(this.cap, this.inner.value(bundle));
  }

  /** A best bundle that stays under the cap is still best with it. */
  bestBundle(prices: Float64Array, ask: DemandOracle): Bundle | undefined {
    const bundle = ask(this.inner, prices);
    return this.inner.value(bundle) <= this.cap ? bundle : undefined;
  }

  tabulate(): Float64Array {
    return capTable(tableOver(this.inner, this.items), this.cap);
  }

  clauses(pick: ClausePicker): ClauseSource {
    return limited(clauseSourceOf(this.inner, pick), 1, this.cap);
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return encoder.capped(this.cap, inner => this.inner.encode(inner, holds));
  }
}

export function capOf(inner: Valuation, cap: number): Valuation {
  return isAdditive(inner) ? new BudgetAdditive(inner, cap) : new Capped(inner, cap);
}

export const CAP: ValuationKind = {
  meaning: 'A valuation, up to a cap.',
  parameters: [{ name: 'cap', role: 'the cap of a valuation', domain: 'value', meaning: 'At least 0.', example: 10 }],
  layout: 'parts',
  build: (_, [cap], [inner]) => capOf(inner, cap),
  classOf: () => 'submodular',
  tail: ({ entries, parameters }, { operands }, facts) =>
    tailOfLeast([...entries, ...parameters], facts.shareVariables(operands)),
  formula: ({ parameters: [cap], entries: [[inner]] }, { least }) => least(inner, cap),
};
