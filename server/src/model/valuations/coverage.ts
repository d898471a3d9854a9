import type { Terms } from '../../solve/program';
import { bundleToMask, intersection } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import type { Valuation } from './valuation';

export class Coverage implements Valuation {
  constructor(readonly items: Bundle, private readonly rows: readonly Bundle[], private readonly weights: readonly number[]) {}

  value(bundle: Bundle): number {
    return this.rows.reduce((total, row, at) => (intersection(bundle, row).length > 0 ? total + this.weights[at] : total), 0);
  }

  tabulate(): Float64Array {
    const table = new Float64Array(1 << this.items.length);
    this.rows.forEach((row, at) => {
      const flags = bundleToMask(row, this.items);
      const weight = this.weights[at];
      for (let mask = 1; mask < table.length; mask++) if (mask & flags) table[mask] += weight;
    });
    return table;
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return this.rows.map((row, at) => {
      const met = encoder.program.variable({ upper: 1 });
      encoder.within(met, row.map(item => encoder.whole(holds(item))));
      return [met, this.weights[at] / encoder.unit];
    });
  }
}
