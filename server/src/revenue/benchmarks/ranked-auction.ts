// Myerson's auction for a discretised market, as a rule for any bids. A higher bid never has a lower rank, and the winner
// pays its threshold, so truthful bidding is a dominant strategy in the real market too.

import { topValue, writeSingletons } from '../../market/valuations/tables';
import { TIE } from '../../market/valuations/ties';
import { countLeading } from '../../numerics/bisection';
import { sampleMean } from '../../sale/expectation';
import { drawProfile } from '../../sale/profiles';
import type { RevenueContext } from '../context';
import { type Bidders, servedIntervals } from '../optimum/ironing';
import type { BenchmarkName, Earnings } from '../results';
import { REVENUE, WELFARE } from './kind';
import { sampleAuction } from './sample';

/** By cohort: the least bid of each step, falling, and that step's place among all cohorts' steps. Place 0 wins. */
export type Ranking = { thresholds: number[]; places: number[] }[];

export function rankingOf(bidders: Bidders[]): Ranking {
  const ranking: Ranking = bidders.map(() => ({ thresholds: [], places: [] }));
  servedIntervals(bidders).forEach(({ prior, lowestValue }, place) => {
    ranking[prior].thresholds.push(lowestValue);
    ranking[prior].places.push(place);
  });
  return ranking;
}

/** Adds the revenue and welfare of one auction to `totals`, averaged over the lottery that settles a tie. */
function runAuction(
  ranking: Ranking,
  cohortOf: number[],
  bidOf: (buyer: number) => number,
  totals: Float64Array,
): void {
  let first = { place: Infinity, count: 0, bids: 0, cohort: 0 };
  let second = first;
  cohortOf.forEach((cohort, buyer) => {
    const { thresholds, places } = ranking[cohort];
    const bid = bidOf(buyer);
    const step = countLeading(thresholds, threshold => threshold > bid * (1 + TIE));
    if (step === places.length || places[step] > second.place) return;
    const place = places[step];
    if (place < first.place) [first, second] = [{ place, count: 0, bids: 0, cohort }, first];
    else if (place > first.place && place < second.place) second = { place, count: 0, bids: 0, cohort };
    const tied = place === first.place ? first : second;
    tied.count++;
    tied.bids += bid;
  });
  if (first.count === 0) return;
  const { thresholds, places } = ranking[first.cohort];
  const rivals = first.count > 1 ? { place: first.place, count: first.count - 1 } : second;
  const ahead = countLeading(places, place => place < rivals.place);
  // A bid on the rivals' own step wins a share of the time, and that share is paid for at that step's threshold.
  const share = places[ahead] !== rivals.place ? 0 : first.count > 1 ? 1 : 1 / (rivals.count + 1);
  if (share > 0) totals[REVENUE] += share * thresholds[ahead];
  if (share < 1) totals[REVENUE] += (1 - share) * thresholds[ahead - 1];
  totals[WELFARE] += first.bids / first.count;
}

/** One auction for each of `items`, or without them one for all items as a lot. */
export interface Auctions {
  ranking: Ranking;
  items?: number[];
}

export const RANKED_AUCTIONS = sampleMean('ranked auctions', (space, auctions: Auctions[]) => {
  const { itemCount: m, cohortOf } = space;
  const totals = new Float64Array(2);
  const singles = auctions.some(({ items }) => items) ? new Float64Array(cohortOf.length * m) : undefined;
  return (random, set) => {
    const profile = drawProfile(space, set, random);
    totals.fill(0);
    singles?.fill(0);
    if (singles) profile.forEach((valuation, buyer) => writeSingletons(valuation, singles, buyer * m));
    for (const { ranking, items } of auctions) {
      if (!items) runAuction(ranking, cohortOf, buyer => topValue(profile[buyer]), totals);
      for (const item of items ?? []) runAuction(ranking, cohortOf, buyer => singles![buyer * m + item], totals);
    }
    return totals;
  };
});

const STEPS_PER_BID = 40;

export function sampleRanked(context: RevenueContext, name: BenchmarkName, auctions: Auctions[]): Promise<Earnings> {
  const { catalog, market, notes } = context;
  if (!catalog.real) notes.push({ code: 'benchmark-discretised', name });
  let [cost, highestRevenue] = [0, 0];
  for (const { ranking, items } of auctions) {
    const count = items?.length ?? 1;
    cost += count * market.buyers.length * STEPS_PER_BID;
    highestRevenue += count * ranking.reduce((most, { thresholds }) => Math.max(most, thresholds[0] ?? 0), 0);
  }
  return sampleAuction(context, { name, task: RANKED_AUCTIONS, question: auctions, cost, highestRevenue });
}
