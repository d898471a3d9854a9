import { tidy } from '../../numerics/figure';
import { withLinearFees } from '../formats/linear-fees';
import { lotPricesOf, runLot } from '../formats/lot';
import { prohibitivePrice } from '../priors';
import { buildAspe } from './build-aspe';
import type { MechanismKind } from './built';

/** All items as one lot, at the best price for each buyer in turn. */
export const BUNDLE: MechanismKind = {
  complexity: 2,
  build({ context }) {
    const { market, catalog, searchPrior } = context;
    const prohibitive = prohibitivePrice(searchPrior);
    const prices = lotPricesOf(context).map(price => tidy(price < Infinity ? price : prohibitive));
    const feeLines = prices.map(opening => ({ opening, base: prohibitive, rate: 0 }));
    return {
      printed: { bundlePrices: Object.fromEntries(market.buyers.map(({ name }, buyer) => [name, prices[buyer]])) },
      terms: { format: 'lot', prices },
      exact: catalog.real && runLot(catalog.real, prices),
      cost: 50 * market.buyers.length,
      asAspe: () => buildAspe(context, withLinearFees(market, new Float64Array(catalog.m), feeLines)),
    };
  },
};
