import { provedSubadditive } from '../../market/market';
import type { Note } from '../../market/notes';
import type { Run } from '../../market/run';
import { isPast, shareOfTime } from '../../numerics/clock';
import { bestOf } from '../../numerics/search';
import type { TypeSpace } from '../../sale/type-space';
import { MOST_LISTED_ITEMS } from '../floor/evaluator';
import type { Proposal } from '../item-means';
import { onlineOptimum } from '../online';
import { optimumOf } from '../optimum';
import { floorEstimators } from '../search/floors';
import type { FoundPrices } from '../search/space';
import { worstCaseScore } from '../search/worst-cases';
import { balancedPrices } from './balanced';
import { searchByItem } from './by-item';
import { completeInformationProposal } from './complete-information';
import { logLogPrices } from './log-log';
import { mayBeProved, ROBUST, type Robust, type RobustContext, robustPrices, type Sought, STAGE } from './robust';
import { safestPrices } from './safest';
import { type Tuned, tunedPrices } from './tuned';

type Searched = Record<'safest' | 'tuned' | 'robust', Proposal>;

/** A search that may take `share` of the time left. The rest is for later searches, and for evaluating their prices. */
async function contextOf(space: TypeSpace, run: Run): Promise<(share: number) => RobustContext> {
  const formulas = [logLogPrices, balancedPrices, completeInformationProposal];
  const rivals: Float64Array[] = [];
  for (const formula of formulas) {
    const { prices } = await formula(space, run);
    if (prices) rivals.push(prices);
  }
  const { figure: optimum } = await optimumOf(space, run);
  const most = (await onlineOptimum(space, run, optimum)).figure;
  const limits = { scale: optimum.value, most: most?.exact && most.bound !== 'lower' ? most.value : Infinity };
  return share => ({ rivals, ...limits, deadline: shareOfTime(run.deadline, share) });
}

function proposalOf(pricing: string, { prices, cutShort }: FoundPrices, exact: boolean, ...notes: Note[]): Proposal {
  return { prices, exact, notes: cutShort ? [{ code: 'pricing-search-timed-out', pricing }, ...notes] : notes };
}

function robustProposalOf(robust: Robust): Proposal {
  return { ...proposalOf('robust', robust, robust.exact), ceiling: robust.bound };
}

/** Where a proof is likely, the robust prices need not wait for the other searches. */
function earlyRobust(space: TypeSpace, run: Run): Promise<Sought> | undefined {
  if (!mayBeProved(space, run)) return undefined;
  return space.remember('robust', run, async () => ({
    robust: robustPrices(space, run, (await contextOf(space, run))(0.4)),
  }));
}

/** On another thread if there is one, while this one does its `own` work. */
async function robustAlongside(space: TypeSpace, run: Run, context: RobustContext, own: () => void): Promise<Sought> {
  let sought!: Sought;
  await run.parallelMap({
    task: ROBUST,
    market: space.market,
    question: { ...context, options: run.options },
    count: 1,
    inputAt: () => undefined,
    meanwhile() {
      own();
      run.progress(STAGE, 0);
    },
    collect: output => Boolean((sought = output)),
  });
  return sought;
}

/** Each search must do at least as well as every other pricing, the other searches included, so they run together. */
async function search(space: TypeSpace, run: Run, early?: Sought): Promise<Searched> {
  const { theorem, rungPrices } = await logLogPrices(space, run);
  const within = await contextOf(space, run);
  if (space.isIntegrated(run.options)) {
    const { safest, tuned, robust } = searchByItem(space, run, within(0.7), theorem.certificate.value);
    return {
      safest: proposalOf('safest', safest, true),
      tuned: proposalOf('tuned', tuned, true),
      robust: robustProposalOf(robust),
    };
  }
  const floors = floorEstimators(space, run);
  const isLarge = space.itemCount > MOST_LISTED_ITEMS;
  const keepsFloor = !isLarge && provedSubadditive(space.market);
  const condition = keepsFloor ? { ...floors, certificate: theorem.certificate.value } : undefined;

  let found!: { safest: FoundPrices; tuned: Tuned };
  const searchHere = (): void => {
    const safest = safestPrices(space, run, floors, { ...within(0.35), starts: rungPrices });
    const context = within(0.7);
    const rivals = isLarge ? context.rivals : [...context.rivals, safest.prices];
    found = { safest, tuned: tunedPrices(space, run, { ...context, rivals, condition }) };
  };
  if (early) searchHere();
  const { robust } = early ?? (await robustAlongside(space, run, within(0.7), searchHere));
  const { safest, tuned } = found;

  const later = robust ? [robust.prices] : [];
  safest.prices = bestOf([safest.prices, tuned.prices, ...later], prices => floors.careful.floor(prices));
  if (!isPast(run.deadline)) {
    tuned.prices = bestOf([tuned.prices, ...later, ...(isLarge ? [safest.prices] : [])], tuned.score);
    if (robust && !robust.proved)
      robust.prices = bestOf([robust.prices, safest.prices, tuned.prices], worstCaseScore(space, run, robust.prices));
  }
  const { exact } = space.plan(run.options);
  return {
    safest: proposalOf('safest', safest, exact),
    tuned: proposalOf('tuned', tuned, exact, ...(isLarge ? [{ code: 'tuned-unguaranteed' } as const] : [])),
    robust: robust
      ? robustProposalOf(robust)
      : { prices: safest.prices, exact, ceiling: Infinity, notes: [{ code: 'robust-by-floor' }] },
  };
}

export function searchedProposals(space: TypeSpace, run: Run): Promise<Searched> {
  return space.remember('searches', run, async () => search(space, run, await earlyRobust(space, run)));
}

export async function robustProposal(space: TypeSpace, run: Run): Promise<Proposal> {
  const early = await earlyRobust(space, run);
  return early?.robust?.proved ? robustProposalOf(early.robust) : (await searchedProposals(space, run)).robust;
}
