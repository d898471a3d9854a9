import { KDemand } from './k-demand';
import { tailOfEntries, type ValuationKind } from './kind';

export const UNIT_DEMAND: ValuationKind = {
  meaning: 'A bundle is worth its largest weight.',
  parameters: [],
  layout: 'weights',
  isMaxOfSums: true,
  build: ([items = []], weights) => new KDemand(items, weights, 1),
  classOf: () => 'submodular',
  tail: tailOfEntries,
  formula: ({ entries: [weights] }, { best }) => best(weights),
};
