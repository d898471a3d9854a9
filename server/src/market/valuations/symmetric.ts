import type { Terms } from '../../numerics/program';
import { ascending, intersection, subsetSizes } from '../bundle';
import type { Bundle } from '../expression';
import type { Encoder } from './encoder';
import { type KindBase, tailOfEntries } from './kind';
import { TieRule } from './ties';
import type { Clause, ClausePicker, ClauseSource, Valuation } from './valuation';

const countRule = new TieRule<number>((a, b) => a < b);

export class Symmetric implements Valuation {
  private readonly steps: readonly number[];

  constructor(
    readonly items: Bundle,
    steps: readonly number[],
  ) {
    this.steps = steps.slice(0, items.length);
  }

  private ofCount(count: number): number {
    return this.steps[Math.min(count, this.steps.length) - 1] ?? 0;
  }

  value(bundle: Bundle): number {
    return this.ofCount(intersection(bundle, this.items).length);
  }

  private byPrice(prices: Float64Array): number[] {
    return this.items.filter(item => prices[item] < Infinity).sort((a, b) => prices[a] - prices[b]);
  }

  bestBundle(prices: Float64Array): Bundle {
    const cheapest = this.byPrice(prices);
    let best = { count: 0, utility: 0 };
    for (let count = 1, cost = 0; count <= Math.min(cheapest.length, this.steps.length); count++) {
      const utility = this.steps[count - 1] - (cost += prices[cheapest[count - 1]]);
      if (utility > best.utility) best = { count, utility };
    }
    return ascending(cheapest.slice(0, best.count));
  }

  chooseBundle(prices: Float64Array, tolerance: number): Bundle {
    const cheapest = this.byPrice(prices);
    const utilities = [0];
    countRule.start(0, tolerance);
    for (let count = 1, cost = 0; count <= Math.min(cheapest.length, this.steps.length); count++) {
      utilities[count] = this.steps[count - 1] - (cost += prices[cheapest[count - 1]]);
      countRule.offer(count, this.steps[count - 1], utilities[count]);
    }
    const count = countRule.winner();
    // An earlier item takes the place of the dearest later one, for as long as the utility stays tied.
    const later = cheapest.slice(0, count);
    const bundle: number[] = [];
    let spare = utilities[count] - countRule.least;
    for (let at = 0; later.length > 0; at++) {
      const item = this.items[at];
      const place = later.indexOf(item);
      const extra = place < 0 ? prices[item] - prices[later[later.length - 1]] : 0;
      if (extra > spare) continue;
      spare -= extra;
      later.splice(place, 1);
      bundle.push(item);
    }
    return bundle;
  }

  tabulate(): Float64Array {
    const sizes = subsetSizes(this.items.length);
    const table = new Float64Array(sizes.length);
    for (let mask = 1; mask < table.length; mask++) table[mask] = this.ofCount(sizes[mask]);
    return table;
  }

  /**
   * Values that never rise, so the first k are the highest k. Where the steps are not concave, a first value below
   * v(1) leaves more for later items.
   */
  clauses(pick: ClausePicker): ClauseSource {
    const firstValues = new Set<number>();
    for (let count = 1, rate = Infinity; count <= this.steps.length; count++) {
      rate = Math.min(rate, this.ofCount(count) / count);
      if ((count & (count - 1)) === 0 || count === this.steps.length) firstValues.add(rate);
    }
    const startAt = (first: number): Clause => {
      let [count, total, next] = [0, 0, first];
      return { offer: () => next, add: () => (next = Math.min(next, this.ofCount(++count + 1) - (total += next))) };
    };
    return pick([...firstValues].map(first => ({ items: this.items, start: () => startAt(first) })));
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    const counts = encoder.oneOf(this.steps.length);
    const held = this.items.map((item): Terms[number] => [encoder.whole(holds(item)), 1]);
    encoder.program.atLeast([...held, ...counts.map((chosen, at): Terms[number] => [chosen, -(at + 1)])], 0);
    return counts.map((chosen, at) => [chosen, encoder.worth(this.steps[at])]);
  }
}

export const SYMMETRIC: KindBase = {
  meaning: "A bundle's value depends only on how many items it holds.",
  parameters: [],
  layout: 'counts',
  build: ([items = []], steps) => new Symmetric(items, steps),
  tail: tailOfEntries,
};
