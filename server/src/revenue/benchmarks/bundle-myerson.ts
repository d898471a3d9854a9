import { biddersOf, myersonEarnings } from '../optimum/myerson';
import type { BenchmarkKind } from './kind';
import { rankingOf, sampleRanked } from './ranked-auction';

/** The optimal auction for all items as one lot. */
export const BUNDLE_MYERSON: BenchmarkKind = {
  exact: ({ catalog }) => catalog.real && myersonEarnings(catalog.real.priors.map(prior => biddersOf(prior))),
  sampled(context) {
    const ranking = rankingOf(context.searchPrior.priors.map(prior => biddersOf(prior)));
    return sampleRanked(context, 'bundle-myerson', [{ ranking }]);
  },
};
