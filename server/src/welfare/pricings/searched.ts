import { provedSubadditive } from '../../market/market';
import type { Note } from '../../market/notes';
import type { Run } from '../../market/run';
import { shareOfTime } from '../../numerics/clock';
import { bestOf } from '../../numerics/search';
import type { TypeSpace } from '../../sale/type-space';
import { MOST_LISTED_ITEMS } from '../floor/evaluator';
import type { Proposal } from '../item-means';
import { optimumOf } from '../optimum';
import { floorEstimators } from '../search/floors';
import type { FoundPrices, SearchContext } from '../search/space';
import { balancedPrices } from './balanced';
import { completeInformationProposal } from './complete-information';
import { logLogPrices } from './log-log';
import { safestPrices } from './safest';
import { tunedPrices } from './tuned';

type Searched = Record<'safest' | 'tuned', Proposal>;

/** Each search must do at least as well as every other pricing, the other search included, so they run together. */
async function search(space: TypeSpace, run: Run): Promise<Searched> {
  const { prices: logLog, theorem, rungPrices } = await logLogPrices(space, run);
  const others = [await balancedPrices(space, run), await completeInformationProposal(space, run)];
  const rivals = [logLog, ...others.flatMap(({ prices }) => (prices ? [prices] : []))];
  const scale = (await optimumOf(space, run)).figure.value;
  // Part of the time left is kept for evaluating what was found.
  const within = (share: number): SearchContext => ({ rivals, scale, deadline: shareOfTime(run.deadline, share) });
  const proposal = (pricing: string, { prices, cutShort }: FoundPrices, ...notes: Note[]): Proposal => ({
    prices,
    exact: space.plan(run.options).exact,
    notes: cutShort ? [{ code: 'pricing-search-timed-out', pricing }, ...notes] : notes,
  });
  const floors = floorEstimators(space, run);
  const safest = safestPrices(space, run, floors, { ...within(0.35), starts: rungPrices });
  if (space.itemCount > MOST_LISTED_ITEMS) {
    const tuned = tunedPrices(space, run, within(0.7));
    safest.prices = bestOf([safest.prices, tuned.prices], prices => floors.careful.floor(prices));
    return { safest: proposal('safest', safest), tuned: proposal('tuned', tuned, { code: 'tuned-unguaranteed' }) };
  }
  const condition = provedSubadditive(space.market) ? { ...floors, certificate: theorem.certificate.value } : undefined;
  const tuned = tunedPrices(space, run, { ...within(0.7), rivals: [...rivals, safest.prices], condition });
  safest.prices = bestOf([safest.prices, tuned.prices], prices => floors.careful.floor(prices));
  return { safest: proposal('safest', safest), tuned: proposal('tuned', tuned) };
}

export function searchedProposals(space: TypeSpace, run: Run): Promise<Searched> {
  return space.remember('searches', run, () => search(space, run));
}
