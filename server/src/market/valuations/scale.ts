import type { Terms } from '../../numerics/program';
import type { Bundle } from '../expression';
import { LIGHT, tailOfProduct } from '../tail';
import { clauseSourceOf, limited } from './clause';
import type { Encoder } from './encoder';
import { KDemand } from './k-demand';
import type { ValuationKind } from './kind';
import { isSlot, reweighted } from './laminar';
import { tableOver } from './tables';
import type { ChoiceOracle, ClausePicker, ClauseSource, DemandOracle, Slot, Valuation } from './valuation';

class Scaled implements Valuation {
  readonly items: Bundle;

  constructor(
    private readonly inner: Valuation,
    private readonly factor: number,
  ) {
    this.items = inner.items;
  }

  value(bundle: Bundle): number {
    return this.factor * this.inner.value(bundle);
  }

  bestBundle(prices: Float64Array, ask: DemandOracle): Bundle {
    const ownPrices = prices.map(price => price / this.factor);
    return ask(this.inner, ownPrices);
  }

  chooseBundle(prices: Float64Array, tolerance: number, ask: ChoiceOracle): Bundle {
    return this.bestBundle(prices, (inner, ownPrices) => ask(inner, ownPrices, tolerance / this.factor));
  }

  tabulate(): Float64Array {
    const table = tableOver(this.inner, this.items);
    for (let mask = 0; mask < table.length; mask++) table[mask] *= this.factor;
    return table;
  }

  clauses(pick: ClausePicker): ClauseSource {
    const scaled = (source: ClauseSource): ClauseSource => limited(source, this.factor, Infinity);
    // The choice is made against the prices, so it must see the scaled values.
    const pickScaled: ClausePicker = sources => {
      const options = sources.map(scaled);
      return sources[options.indexOf(pick(options))] ?? pick([]);
    };
    return scaled(clauseSourceOf(this.inner, pickScaled));
  }

  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    return this.inner.encode(encoder.scaledBy(this.factor), holds);
  }

  alternatives(): Slot[][] | undefined {
    return this.inner.alternatives?.()?.map(slots => slots.map(slot => scaledSlot(slot, this.factor)));
  }
}

function scaledSlot(slot: Slot, factor: number): Slot & Valuation {
  const scaledWeights = slot.weights.map(weight => weight * factor);
  return reweighted(slot, scaledWeights);
}

export function scaleOf(inner: Valuation, factor: number): Valuation {
  if (factor === 0) return new KDemand([], []);
  return isSlot(inner) ? scaledSlot(inner, factor) : new Scaled(inner, factor);
}

export const SCALE: ValuationKind = {
  meaning: 'A valuation times a number.',
  parameters: [
    { name: 'factor', role: 'the factor of a valuation', domain: 'value', meaning: 'At least 0.', example: 2 },
  ],
  layout: 'parts',
  isSeparable: true,
  build: (_, [factor], [inner]) => scaleOf(inner, factor),
  classOf: () => 'additive',
  tail: ({ entries, parameters }, { operands }, facts) =>
    operands[1] === 0 ? LIGHT : tailOfProduct([...entries, ...parameters], facts.shareVariables(operands)),
  formula: ({ parameters: [factor], entries: [[inner]] }, { product }) => product(inner, factor),
};
