import { DISTRIBUTIONS } from '../market/distributions';
import { childrenOf, type Expression } from '../market/expression';
import type { Buyer, Market } from '../market/market';
import { type Note, obstacleText, type RevenueObstacle } from '../market/notes';
import { countTypes } from '../market/outcomes';
import { Failure } from '../numerics/failure';
import { getOrCompute } from '../numerics/memo';
import { countProfiles } from './optimum/profiles';
import { type PriorCatalog, totalTypes } from './priors';

function isContinuous(expression: Expression, seen = new Set<Expression>()): boolean {
  if (typeof expression === 'number' || seen.has(expression)) return false;
  seen.add(expression);
  const isOwn = expression.kind === 'continuous' && !DISTRIBUTIONS[expression.family].atoms?.areWhole;
  return isOwn || childrenOf(expression).some(child => isContinuous(child, seen));
}

/** The market's size, or else the first buyer whose types cannot be listed. */
export function obstacleOf({ real, cohorts, listed, market, m }: PriorCatalog): RevenueObstacle {
  if (real)
    return { buyers: market.buyers.length, items: m, types: totalTypes(real), profiles: countProfiles(real.priors) };
  const { name, valuation } = cohorts[listed.indexOf(undefined)].buyer;
  return { buyer: name, types: isContinuous(valuation) ? 'continuous' : countTypes(valuation) };
}

export function tooLargeToBeExact(catalog: PriorCatalog): Failure {
  const obstacle = obstacleText(obstacleOf(catalog));
  const reason = catalog.real ? `the market is too large (${obstacle})` : obstacle;
  const message = `Revenue cannot be computed exactly: ${reason}. Use method auto for a bound and estimates.`;
  return new Failure('too-large', message);
}

const MOST_NAMED = 3;

/** Why the theorem's factor is not claimed; nothing when it is. Buyers with the same fault share a note. */
export function theoremObstacles({ buyers }: Market): Note[] {
  const byFault = new Map<string, Buyer[]>();
  for (const buyer of buyers) {
    const isProved = buyer.subadditive === 'proved';
    if (isProved && buyer.independentItems) continue;
    getOrCompute(byFault, isProved ? JSON.stringify(buyer.dependence ?? null) : buyer.subadditive, () => []).push(
      buyer,
    );
  }
  const groups = [...byFault.values()];
  const notes = groups
    .slice(0, MOST_NAMED)
    .map((alike): Note => ({ code: 'no-revenue-theorem', buyer: alike[0], others: alike.length - 1 }));
  const rest = groups.slice(MOST_NAMED).flat().length;
  return rest > 0 ? [...notes, { code: 'more-obstacles', buyers: rest }] : notes;
}
