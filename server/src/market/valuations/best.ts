import type { Terms } from '../../numerics/program';
import { unionOf } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { tailOfEntries, type ValuationKind } from './kind';
import type { Valuation } from './valuation';

class Best implements Valuation {
  readonly items: Bundle;

  constructor(
    private readonly parts: Valuation[],
    private readonly count: number,
  ) {
    this.items = unionOf(parts.map(part => part.items));
  }

  value(bundle: Bundle): number {
    const values = this.parts.map(part => part.value(bundle)).sort((a, b) => b - a);
    return values.slice(0, this.count).reduce((a, b) => a + b, 0);
  }

  /** Only the chosen parts see the items held. */
  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    const chosen = this.parts.map(() => encoder.program.variable({ binary: true }));
    encoder.atMostOf(chosen, this.count);
    return this.parts.flatMap((part, at) => {
      const seen = new Map(part.items.map(item => [item, encoder.program.variable({ upper: 1 })]));
      for (const [item, variable] of seen) {
        encoder.within(variable, [chosen[at]]);
        encoder.within(variable, [encoder.whole(holds(item))]);
      }
      return part.encode(encoder, item => seen.get(item) as number);
    });
  }
}

export const BEST: ValuationKind = {
  meaning: 'A bundle is worth the sum of the k highest values that the parts give it.',
  parameters: [
    { name: 'k', domain: 'count', meaning: 'How many parts count: a whole number, at least 1.', example: 2 },
  ],
  layout: 'parts',
  isMaxOfSums: true,
  build: (_, [k], parts) => new Best(parts, Math.round(k)),
  classOf: () => 'xos',
  tail: tailOfEntries,
};
