import { biddersOf, myersonEarnings } from '../optimum/myerson';
import { valuesFor } from '../search/starts';
import type { BenchmarkKind } from './kind';
import { rankingOf, sampleRanked } from './ranked-auction';

/** The optimal auction for each item alone. Only additive buyers can bid for each item without regard to the others. */
export const ITEM_MYERSON: BenchmarkKind = {
  applies: ({ catalog }) => catalog.cohorts.every(cohort => cohort.additive),
  exact({ catalog: { real, classes } }) {
    if (!real) return undefined;
    const total = { revenue: 0, welfare: 0 };
    for (const items of classes) {
      const each = myersonEarnings(real.priors.map(prior => biddersOf(prior, valuesFor(prior, items[0]))));
      total.revenue += items.length * each.revenue;
      total.welfare += items.length * each.welfare;
    }
    return total;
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
