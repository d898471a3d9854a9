import { range } from '../../market/bundle';
import { topValue } from '../../market/valuations/tables';
import { TIE } from '../../market/valuations/ties';
import { WorkBudget } from '../../numerics/budget';
import { memoise } from '../../numerics/memo';
import { type Mechanism, NO_DEAL } from '../../sale/mechanism';
import { RemainingItems } from '../../sale/remaining-items';
import { type Expected, expectedTotals } from '../../sale/remaining-set-dp';
import { typeSpaceOf } from '../../sale/type-space';
import type { RevenueContext } from '../context';
import { type JointPrior, type Prior, typicalValue } from '../priors';
import { bestPersonalPrice } from '../search/best-offer';
import { bestPrice, descendingOrder, type PriceAndGain } from '../thresholds';

/** Backward induction: the best price for each buyer in turn, given what the thing earns later if it is not sold. */
function inductPrices<Buyer>(buyers: Buyer[], offerTo: (buyer: Buyer, later: number) => PriceAndGain): number[] {
  let later = 0;
  return buyers
    .toReversed()
    .map(buyer => {
      const { price, gain } = offerTo(buyer, later);
      later += gain;
      return price;
    })
    .reverse();
}

/** The best price for each buyer in turn, for one indivisible thing; infinite where the buyer should be passed over. */
export function sequentialPrices(joint: JointPrior, valuesOf: (prior: Prior) => Float64Array): number[] {
  const takers = new Map(
    joint.priors.map(prior => {
      const limits = valuesOf(prior);
      const order = descendingOrder(limits).filter(type => limits[type] > 0);
      return [prior, { limits, order, weights: prior.probabilities, wholes: prior.wholes, bonuses: limits.slice() }];
    }),
  );
  const tolerance = 1e-13 * typicalValue(joint);
  return inductPrices(joint.priorOf, (prior, later) => {
    const own = takers.get(prior)!;
    own.bonuses.fill(-later);
    return bestPrice(own, tolerance, own.order);
  });
}

/** The same for all items as one lot, from the distributions themselves where those are known. */
export const lotPricesOf = memoise(({ market, unlisted: { lot: values }, searchPrior }: RevenueContext): number[] =>
  values
    ? inductPrices(typeSpaceOf(market).cohortOf, (cohort, later) => bestPersonalPrice(values[cohort], later))
    : sequentialPrices(searchPrior, prior => prior.wholes),
);

const takesLot = (whole: number, price: number): boolean => whole > 0 && whole * (1 + TIE) >= price;

/** All items as one lot, at a price for each buyer. */
export function lot(lotPrices: number[], m: number): Mechanism {
  const bundle = range(m);
  return {
    prices: new Float64Array(m),
    highestPrices: new Float64Array(m).fill(lotPrices.reduce((a, b) => Math.max(a, b))),
    turn(buyer, valuation, offered) {
      const [value, payment] = [topValue(valuation), lotPrices[buyer]];
      return offered[0] < Infinity && takesLot(value, payment)
        ? { bundle, value, payment, utility: value - payment }
        : NO_DEAL;
    },
  };
}

export function runLot({ priorOf, m }: JointPrior, prices: number[]): Expected {
  const sets = new RemainingItems(m);
  const nothing = sets.numberOf([]);
  return expectedTotals(priorOf.length, {
    sets,
    budget: new WorkBudget(),
    play(buyer, set, happens) {
      if (set === nothing) return happens(1, set, 0, 0, 0);
      const { wholes, probabilities } = priorOf[buyer];
      wholes.forEach((whole, type) => {
        if (takesLot(whole, prices[buyer]))
          happens(probabilities[type], nothing, whole, prices[buyer], whole - prices[buyer]);
        else happens(probabilities[type], set, 0, 0, 0);
      });
    },
  });
}
