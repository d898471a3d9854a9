// Exact figures for mechanisms that sell each item, or the one lot, to the first buyer who accepts a price.

import { range } from '../market/bundle';
import type { Marginal } from '../market/marginal';
import { NO_DRAWS } from '../sale/mechanism';
import { takeAt } from '../sale/one-item';
import type { Expected } from '../sale/remaining-set-dp';
import { typeSpaceOf } from '../sale/type-space';
import type { RevenueContext } from './context';
import type { MechanismTerms } from './formats';
import { entryFeeOf } from './formats/aspe';

/** Undefined where the distributions are not known, or a buyer's choice ties several items together. */
export function integratedEarnings(context: RevenueContext, terms: MechanismTerms): Expected | undefined {
  const { market, marginals } = context;
  const { items, lot, soleItem } = marginals;
  const { cohortOf } = typeSpaceOf(market);
  const total = { revenue: 0, welfare: 0 };
  const sell = (values: Marginal[], priceFor: (buyer: number) => number): Expected => {
    let unsold = 1;
    cohortOf.forEach((cohort, buyer) => {
      const price = priceFor(buyer);
      if (price === Infinity) return;
      const { chance, value } = takeAt(values[cohort], price);
      total.revenue += unsold * chance * price;
      total.welfare += unsold * value;
      unsold *= 1 - chance;
    });
    return total;
  };
  if (terms.format === 'lot') return lot && sell(lot, buyer => terms.prices[buyer]);
  if (terms.format === 'aspe' && !terms.fees) {
    items?.forEach((values, item) => sell(values, () => terms.prices[item]));
    return items && total;
  }
  if (!lot || soleItem === undefined) return undefined;
  if (terms.format === 'rspm') return sell(lot, buyer => terms.prices[buyer][soleItem]);
  if (!terms.fees || (terms.fees.kind === 'median' && terms.fees.draws !== null)) return undefined;
  // A buyer pays a fee only in order to buy the item, so the two act as one price.
  const [feeOf, everything] = [entryFeeOf(market, terms.prices, terms.fees), range(market.items.length)];
  return sell(lot, buyer => terms.prices[soleItem] + feeOf(buyer, everything, NO_DRAWS));
}
