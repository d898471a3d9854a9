import { biddersOf } from '../optimum/myerson';
import type { BenchmarkKind } from './kind';
import { rankingOf, sampleRanked } from './ranked-auction';

/** The optimal auction for all items as one lot. */
export const BUNDLE_MYERSON: BenchmarkKind = {
  exact: context => context.marginals.lot && context.myersonEarnings(context.marginals.lot),
  sampled(context) {
    const ranking = rankingOf(context.searchPrior.priors.map(prior => biddersOf(prior)));
    return sampleRanked(context, 'bundle-myerson', [{ ranking }]);
  },
};
