// Why a guarantee is no higher. These texts hold the user's names, and are not escaped.

import type { FloorWitness, Pricing, WelfareResult } from '../api/records';
import { format } from './figures';
import { listNames, nameRanges } from './names';
import { LISTED_NAMES } from './tables/table';

/** `anna 1.50, fan[1..20] 0.250 each`, for the first `most` that are above 0. */
export function utilitiesText({ utilities }: FloorWitness, buyers: string[], digits: number, most = LISTED_NAMES): string {
  const gainers = buyers.filter(buyer => utilities[buyer] > 0);
  const ranges = nameRanges(gainers, at => utilities[gainers[at]] === utilities[gainers[at - 1]]);
  const listed = ranges
    .slice(0, most)
    .map(({ label, first, count }) => `${label} ${format.number(utilities[gainers[first]], digits)}${count > 1 ? ' each' : ''}`);
  const rest = ranges.length > most ? ` and ${gainers.length - ranges[most].first} more` : '';
  return listed.join(', ') + rest || 'none';
}

export function totalUtility({ utilities }: FloorWitness): number {
  return Object.values(utilities).reduce((a, b) => a + b, 0);
}

export function floorReason({ buyers, items }: WelfareResult, { floorWitness: witness }: Pricing, digits: number): string | undefined {
  if (!witness) return undefined;
  const { sold, revenue } = witness;
  const [paid, utility] = [revenue, totalUtility(witness)].map(amount => format.number(amount, digits));
  const left = `utility ${utility}${totalUtility(witness) > 0 ? ` (${utilitiesText(witness, buyers, digits)})` : ''}`;
  if (sold.length === 0) return `The floor is reached when nothing sells: the buyers could then have had ${left}.`;
  if (sold.length === items.length) return `The floor is reached when every item sells, for revenue ${paid} and no utility left.`;
  return `The floor is reached when {${listNames(sold, LISTED_NAMES)}} sells, for revenue ${paid}: the rest offers the buyers ${left}.`;
}

export function worstCaseReason({ buyers }: WelfareResult, { firstInWorstCase: first }: Pricing): string | undefined {
  return first === null || buyers.length === 1 ? undefined : `In the worst case ${first} comes first.`;
}
