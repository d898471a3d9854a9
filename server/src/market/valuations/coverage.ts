import { memoise } from '../../numerics/memo';
import type { Terms } from '../../numerics/program';
import { bundleToMask, totalOver } from '../bundle';
import type { Bundle } from '../expression';
import { holdersOf } from './clause';
import { CoverageSearch } from './coverage-search';
import type { Encoder } from './encoder';
import { areSingletons, tailOfEntries, type ValuationKind } from './kind';
import { byComponent } from './sum';
import type { Clause, ClauseSource, Valuation } from './valuation';

/** Up to here a table of bundles is quicker than a search. */
const TABULATED = 12;
/** Past this much work the MILP is quicker. */
const MOST_STEPS = 250_000;

/** For each item, the rows that it meets. Every draw of one expression shares its rows. */
const rowsByItem = memoise(holdersOf);

const searchOf = memoise((rows: readonly Bundle[]) => new CoverageSearch(rows, rowsByItem(rows)));

export class Coverage implements Valuation {
  constructor(
    readonly items: Bundle,
    private readonly rows: readonly Bundle[],
    private readonly weights: readonly number[],
  ) {}

  value(bundle: Bundle): number {
    const meets = rowsByItem(this.rows);
    const met = new Uint8Array(this.rows.length);
    for (const item of bundle) for (const row of meets[item] ?? []) met[row] = 1;
    let total = 0;
    for (let row = 0; row < met.length; row++) if (met[row]) total += this.weights[row];
    return total;
  }

  bestBundle(prices: Float64Array): Bundle | undefined {
    if (this.items.length <= TABULATED) return undefined;
    return searchOf(this.rows).bestBundle(this.items, this.weights, prices, MOST_STEPS);
  }

  tabulate(): Float64Array {
    const table = new Float64Array(1 << this.items.length);
    const masks = this.rows.map(row => bundleToMask(row, this.items));
    const meets = rowsByItem(this.rows);
    this.items.forEach((item, bit) => {
      const half = 1 << bit;
      table.copyWithin(half, 0, half);
      for (const row of meets[item]) {
        const [flags, weight] = [masks[row], this.weights[row]];
        for (let mask = 0; mask < half; mask++) if (!(mask & flags)) table[half + mask] += weight;
      }
    });
    return table;
  }

  /** Marginal values. */
  clauses(): ClauseSource {
    const meets = rowsByItem(this.rows);
    const start = (): Clause => {
      const unmet = this.weights.slice();
      return {
        offer: item => totalOver(meets[item], unmet),
        add: item => meets[item].forEach(row => (unmet[row] = 0)),
      };
    };
    return { items: this.items, start };
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return this.rows.map((row, at) => {
      const met = encoder.program.variable({ upper: 1 });
      const members = row.map(item => encoder.whole(holds(item)));
      encoder.within(met, members);
      return [met, encoder.worth(this.weights[at])];
    });
  }
}

export const COVERAGE: ValuationKind = {
  meaning: 'A bundle earns the value of every listed bundle with which it shares an item.',
  parameters: [],
  layout: 'rows',
  isMaxOfSums: true,
  isSeparable: true,
  build: byComponent(Coverage),
  classOf: ({ bundles }) => (areSingletons(bundles) ? 'additive' : 'submodular'),
  tail: tailOfEntries,
  formula: ({ entries: [rowsMet] }, { total }) => total(rowsMet),
};
