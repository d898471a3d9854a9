import { Failure } from '../compute/failure';
import type { Run } from '../compute/run';
import { provedSubadditive } from '../model/market';
import type { Economy } from './economy';
import { MOST_FLOOR_ITEMS } from './floor';
import type { MeanPrices } from './item-means';
import { logLogPrices } from './log-log';
import { balancedPrices, knownBundles, optimumOf } from './optimum';
import { floorGauges } from './search/floors';
import { safestPrices } from './search/safest';
import { bestOf } from './search/space';
import { tunedPrices } from './search/tuned';

/** Without `prices` when the pricing cannot be built; `notes` then says why. */
export interface Proposal extends Partial<MeanPrices> {
  /** False when samples had a hand in the prices. */
  exact?: boolean;
  notes?: string[];
}

const fromMeans = (means: MeanPrices): Proposal => ({
  prices: means.prices,
  errors: means.errors,
  exact: !means.errors,
});

function completeInformation(economy: Economy, run: Run): Promise<Proposal> {
  return economy.remember('complete-information', run, async () => {
    const profile = economy.knownProfile();
    if (!profile) return { notes: ['There are no complete-information prices, because some valuations are random.'] };
    const { completeInformationPrices } = await import('../game/complete');
    const bundles = await knownBundles(economy, run, profile);
    const classes = economy.market.buyers.map(buyer => buyer.class);
    try {
      return {
        prices: await completeInformationPrices(profile, bundles, economy.itemCount, run, classes),
        exact: true,
      };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return { notes: [`There are no complete-information prices. ${error.message}`] };
    }
  });
}

/** What the searches start from and must not fall below. */
async function rivalsOf(economy: Economy, run: Run): Promise<Float64Array[]> {
  const proposals = [
    await logLogPrices(economy, run),
    await balancedPrices(economy, run),
    await completeInformation(economy, run),
  ];
  return proposals.flatMap(({ prices }) => (prices ? [prices] : []));
}

/** Each search must match the other's result, so they run together. */
async function search(economy: Economy, run: Run): Promise<Record<'safest' | 'tuned', Proposal>> {
  const rivals = await rivalsOf(economy, run);
  const { theorem, rungPrices } = await logLogPrices(economy, run);
  const scale = (await optimumOf(economy, run)).figure.value;
  const { exact } = economy.plan(run.options);
  // Part of the time left is kept for judging what was found.
  const within = (share: number): number => Date.now() + share * (run.deadline - Date.now());
  const proposal = (
    name: string,
    { prices, cutShort }: { prices: Float64Array; cutShort: boolean },
    ...notes: string[]
  ): Proposal => ({
    prices,
    exact,
    notes: cutShort
      ? [`The time limit ended the search for the ${name} prices; they are the best found by then.`, ...notes]
      : notes,
  });
  if (economy.itemCount > MOST_FLOOR_ITEMS) {
    const tuned = tunedPrices(economy, run, { rivals, scale, deadline: within(0.7) });
    return {
      safest: { notes: ['There are no safest prices, because there is no floor to raise.'] },
      tuned: proposal('tuned', tuned, 'The tuned prices are searched for welfare alone and carry no guarantee.'),
    };
  }
  const gauges = floorGauges(economy, run);
  const safest = safestPrices(economy, run, gauges, { rivals, starts: rungPrices, scale, deadline: within(0.35) });
  const condition = provedSubadditive(economy.market)
    ? { ...gauges, certificate: theorem.certificate.value }
    : undefined;
  const tuned = tunedPrices(economy, run, {
    rivals: [...rivals, safest.prices],
    condition,
    scale,
    deadline: within(0.7),
  });
  safest.prices = bestOf([safest.prices, tuned.prices], prices => gauges.careful.floor(prices));
  return { safest: proposal('safest', safest), tuned: proposal('tuned', tuned) };
}

function searched(economy: Economy, run: Run): ReturnType<typeof search> {
  return economy.remember('searches', run, () => search(economy, run));
}

/** In the order in which they are shown. */
export const PROPOSERS = new Map<string, (economy: Economy, run: Run) => Promise<Proposal>>([
  ['log-log', async (economy, run) => fromMeans(await logLogPrices(economy, run))],
  ['balanced', async (economy, run) => fromMeans(await balancedPrices(economy, run))],
  ['safest', async (economy, run) => (await searched(economy, run)).safest],
  ['tuned', async (economy, run) => (await searched(economy, run)).tuned],
  ['complete-information', completeInformation],
]);
