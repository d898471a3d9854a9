import type { Lottery } from '../lottery';
import type { JointPrior, Prior } from '../priors';
import type { DirectMechanism } from './generate';
import { type Bidders, servedIntervals, type TypeMass } from './ironing';

/** For each claim: minus the logarithm of the chance that no buyer holds it, given that none holds an earlier one. */
export function hazardsOf(claims: readonly TypeMass[]): number[] {
  const unclaimed = new Map<number, number>();
  return claims.map(({ prior, copies, probability }) => {
    const left = unclaimed.get(prior) ?? 1;
    unclaimed.set(prior, left - probability);
    // In logarithms, so that a probability of 1e-12 keeps its digits.
    return probability < left ? -copies * Math.log1p(-probability / left) : Infinity;
  });
}

/** When one item goes to the first claim that any buyer holds: the chance that each claim takes it. */
export function winningChances(claims: readonly TypeMass[]): number[] {
  let stillFree = 1;
  return hazardsOf(claims).map(hazard => {
    const chance = -stillFree * Math.expm1(-hazard);
    stillFree *= Math.exp(-hazard);
    return chance;
  });
}

/** By default they bid for all items as one lot. */
export function biddersOf({ members, probabilities, wholes }: Prior, values = wholes): Bidders {
  return { copies: members.length, values, probabilities };
}

/** The optimal auction of one item (Myerson): it goes to the highest positive ironed virtual value. */
export function myersonAuction({ priors, valued }: JointPrior): DirectMechanism {
  const served = servedIntervals(priors.map(prior => biddersOf(prior)));
  const chances = winningChances(served);
  const lotteries = priors.map(prior => prior.types.map((): Lottery => []));
  const payments = priors.map(prior => prior.types.map(() => 0));
  const below = priors.map(() => ({ weight: 0, payment: 0 }));
  let revenue = 0;
  for (let rank = served.length - 1; rank >= 0; rank--) {
    const { prior, types, copies, probability, lowestValue } = served[rank];
    const weight = chances[rank] / (copies * probability);
    const payment = below[prior].payment + (weight - below[prior].weight) * lowestValue;
    below[prior] = { weight, payment };
    for (const type of types) {
      lotteries[prior][type] = [{ bundle: valued, weight }];
      payments[prior][type] = payment;
    }
    revenue += copies * probability * payment;
  }
  return { revenue, lotteries, payments };
}
