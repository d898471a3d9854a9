import { biddersOf } from '../optimum/myerson';
import { valuesFor } from '../search/starts';
import { type BenchmarkKind, totalOverItems } from './kind';
import { rankingOf, sampleRanked } from './ranked-auction';

/** The optimal auction for each item alone. Only additive buyers can bid for each item without regard to the others. */
export const ITEM_MYERSON: BenchmarkKind = {
  applies: ({ catalog, marginals }) =>
    marginals.items !== undefined || catalog.cohorts.every(cohort => cohort.additive),
  exact(context) {
    const budget = context.integralBudget();
    return totalOverItems(context, marginals => context.myersonEarnings(marginals, budget));
  },
  sampled(context) {
    const { priors, classes } = context.searchPrior;
    const auctions = classes.map(items => ({
      items,
      ranking: rankingOf(priors.map(prior => biddersOf(prior, valuesFor(prior, items[0])))),
    }));
    return sampleRanked(context, 'item-myerson', auctions);
  },
};
