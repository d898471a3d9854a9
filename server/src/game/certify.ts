import { dot, subsetSums } from '../market/bundle';
import { Failure } from '../numerics/failure';
import { marginalOf, type Mix } from './mix';
import { payoffsAgainstAdversary, payoffsAgainstBuyer } from './payoffs';

/** The two bounds on g must agree to this share: of v(U) times the greatest q, or in the market's game of g. */
export const GAP = 1e-7;

/** Both strategies, within their limits, and the multipliers of those limits. By item, and with v(U) = 1. */
export interface Strategies {
  q: number[];
  lambda: Mix;
  mu: Mix;
  prices: number[];
  buyerDuals: number[];
}

export interface Solution extends Strategies {
  /** What λ and the prices secure. */
  g: number;
  /** What μ holds the buyer to, when that is too far above `g` for it to count as the game's value. */
  upper?: number;
  /** The most that any bundle earns against μ beyond its items' duals. `surplus` + Σ q_j·buyerDuals_j bounds g from above. */
  surplus: number;
  /** The least left side of Lemma 3.1, and the T that gives it. */
  worstCase: { gone: number; value: number };
}

export function failedCheck(): Failure {
  return new Failure('solver', 'The strategies found for the game failed their check. Try a q close to this one.');
}

/** The least of p(T) + `kept`(T), and the first T that gives it. */
export function leastSecured(kept: Float64Array, prices: number[]): { gone: number; least: number } {
  const secured = subsetSums(prices).map((paid, gone) => kept[gone] + paid);
  const least = secured.reduce((a, b) => Math.min(a, b));
  return { gone: secured.findIndex(value => value <= least * (1 + 1e-12)), least };
}

/** Bounds g from both sides against every bundle, trusting neither the solver nor any symmetry. */
export function bracket(table: Float64Array, claim: Strategies): Solution {
  const { q, lambda, mu, prices, buyerDuals } = claim;
  const { gone, least } = leastSecured(payoffsAgainstBuyer(table, lambda), prices);
  const low = least - dot(q, prices);

  const charged = subsetSums(buyerDuals);
  const earned = payoffsAgainstAdversary(table, mu);
  const surplus = earned.reduce((most, payoff, mask) => Math.max(most, payoff - charged[mask]), 0);
  // The buyer has a bundle at all with probability at most Σ q_j.
  const chanceOfAny = q.reduce((a, b) => a + b, 0);
  const high = surplus * Math.min(1, chanceOfAny) + dot(q, buyerDuals);

  const tolerance = GAP * Math.max(0, ...q);
  if (!(high >= low - tolerance)) throw failedCheck();
  const marginals = prices.map((_, item) => marginalOf(lambda, item));
  const value = least - dot(marginals, prices);
  const upper = high > low + tolerance ? high : undefined;
  return { ...claim, g: Math.max(0, low), upper, surplus, worstCase: { gone, value } };
}

/** For a claim to be an equilibrium: its two bounds must meet. */
export function certify(table: Float64Array, claim: Strategies): Solution {
  const solution = bracket(table, claim);
  if (solution.upper !== undefined) throw failedCheck();
  return solution;
}
