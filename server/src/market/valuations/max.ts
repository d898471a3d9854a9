import type { Terms } from '../../numerics/program';
import { totalOver, unionOf } from '../bundle';
import type { Bundle } from '../expression';
import { clauseSourceOf } from './clause';
import type { Encoder } from './encoder';
import { tailOfEntries, type ValuationKind } from './kind';
import { combineTables } from './tables';
import { preferredAmong, purchase } from './ties';
import type { ChoiceOracle, ClausePicker, ClauseSource, DemandOracle, Slot, Valuation } from './valuation';

export class Max<Part extends Valuation = Valuation> implements Valuation {
  constructor(
    readonly items: Bundle,
    protected readonly parts: Part[],
  ) {}

  value(bundle: Bundle): number {
    return this.parts.reduce((best, part) => Math.max(best, part.value(bundle)), 0);
  }

  bestBundle(prices: Float64Array, ask: DemandOracle): Bundle {
    let best: Bundle = [];
    let bestUtility = 0;
    for (const part of this.parts) {
      const bundle = ask(part, prices);
      const utility = part.value(bundle) - totalOver(bundle, prices);
      if (utility > bestUtility) [best, bestUtility] = [bundle, utility];
    }
    return best;
  }

  chooseBundle(prices: Float64Array, tolerance: number, ask: ChoiceOracle): Bundle {
    const options = this.parts.map(part => purchase(part, ask(part, prices, tolerance), prices));
    return preferredAmong(options, tolerance);
  }

  tabulate(): Float64Array {
    return combineTables(this.parts, this.items, (best, table) => {
      for (let mask = 0; mask < best.length; mask++) if (table[mask] > best[mask]) best[mask] = table[mask];
    });
  }

  clauses(pick: ClausePicker): ClauseSource {
    return pick(this.parts.map(part => clauseSourceOf(part, pick)));
  }

  /** Only the chosen part sees the items held, which needs no large constants. */
  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    const shared = encoder.share(holds);
    const terms = encoder.oneOf(this.parts.length).flatMap((chosen, at) => {
      const seen = new Map(
        this.parts[at].items.map(item => [item, shared.use(item, encoder.program.variable({ upper: 1 }))]),
      );
      for (const variable of seen.values()) encoder.within(variable, [chosen]);
      return this.parts[at].encode(encoder, item => seen.get(item) as number);
    });
    shared.close();
    return terms;
  }

  alternatives(): Slot[][] | undefined {
    const options = this.parts.map(part => part.alternatives?.());
    return options.every(option => option !== undefined) ? options.flat() : undefined;
  }
}

export const MAX: ValuationKind = {
  meaning: 'A bundle is worth the most that any of the parts gives it.',
  parameters: [],
  layout: 'parts',
  isMaxOfSums: true,
  build: (_, __, parts) => new Max(unionOf(parts.map(part => part.items)), parts),
  classOf: ({ entryCount }) => (entryCount > 1 ? 'xos' : 'additive'),
  tail: tailOfEntries,
  formula: ({ entries: [parts] }, { best }) => best(parts),
};
