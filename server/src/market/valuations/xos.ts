import { unionOf } from '../bundle';
import type { Bundle } from '../expression';
import { clausesOf, type KDemand } from './k-demand';
import { areSingletons, itemsNamed, tailOfEntries, type ValuationKind } from './kind';
import { Max } from './max';

export class Xos extends Max<KDemand> {
  surplus(prices: Float64Array): Xos {
    const clauses = this.parts.map(clause => clause.surplus(prices));
    return new Xos(unionOf(clauses.map(clause => clause.items)), clauses);
  }

  preferredBundle(prices: Float64Array, tolerance: number): Bundle {
    return this.chooseBundle(prices, tolerance, clause => (clause as KDemand).preferredBundle(prices, tolerance));
  }
}

export const XOS: ValuationKind = {
  meaning: 'A bundle is worth its sum of weights under the clause that is best for it.',
  parameters: [],
  layout: 'weights',
  isMaxOfSums: true,
  build: (bundles, weights) => new Xos(itemsNamed(bundles), clausesOf(bundles, weights)),
  classOf: ({ bundles }) => (bundles.length <= 1 ? 'additive' : areSingletons(bundles) ? 'submodular' : 'xos'),
  tail: tailOfEntries,
  formula: ({ entries }, { best, total }) => best(entries.map(total)),
};
