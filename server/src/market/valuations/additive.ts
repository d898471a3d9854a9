import { KDemand } from './k-demand';
import { tailOfEntries, type ValuationKind } from './kind';

export const ADDITIVE: ValuationKind = {
  meaning: "A bundle is worth the sum of its items' weights.",
  parameters: [],
  layout: 'weights',
  isMaxOfSums: true,
  isSeparable: true,
  build: ([items = []], weights) => new KDemand(items, weights),
  classOf: () => 'additive',
  tail: tailOfEntries,
  formula: ({ entries: [weights] }, { total }) => total(weights),
};
