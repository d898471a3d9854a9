import {
  blockKey,
  blocksOf,
  freshResult,
  gameKey,
  gameOf,
  isSweepKey,
  keyFor,
  marketGameOf,
} from '../ide/results/store';
import { type ResultKey, type ResultsView, revenueOf, shown, sweepOf } from '../ide/results/store';
import { changedBlocks, welfareOf } from '../ide/results/welfare';
import type { Market } from '../market/market';
import { resolveOptions } from '../market/options';
import { cheapGameBuyers, hasCheapMarketGame, type ReportParts, reportData } from '../present/data';
import { stillToCome } from '../present/sentences';
import type { OpenDocument } from './document';
import type { Live } from './live';
import type { Draft, Pages } from './pages';
import type { Runs } from './runs';
import { overridesForMarket } from './settings';
import { currentValues } from './sweeps';
import { titleOf } from './work';
import type { Workspace } from './workspace';

/** Sections that come in move the rest of the page, so a part that is ready waits this long for the others. */
const GATHER_MS = 1000;

/** Why a part is missing, unless it is on its way. */
function missingNote(view: ResultsView, resultKey: ResultKey, part: string, isSearching = false): string[] {
  const run = shown(view, resultKey);
  if (view.updating.has(resultKey)) return [];
  if (!run?.fresh) return [`${part}: not computed for this version of the market. Open report computes it.`];
  const partial = resultKey === 'prices' && welfareOf(view)?.result;
  const what = partial ? stillToCome(partial) : part;
  if (run.unsearched && !isSearching) return [`${what}: not computed. Open report computes them.`];
  if (run.status === 'done' || run.status === 'running') return [];
  return [run.status === 'failed' ? `${what}: failed. ${run.message}` : `${what}: cancelled.`];
}

/** Only fresh results go on a page, so that it never mixes two versions of a market. */
function draftOf(
  view: ResultsView,
  market: Market,
  rest: ReportParts,
  isSearching: boolean,
): Omit<Draft, 'isOutdated'> {
  const swept = [...view.store.keys()].filter(isSweepKey).filter(resultKey => {
    const run = sweepOf(view, resultKey);
    return run?.fresh && run.status === 'done';
  });
  const data = reportData(market, {
    ...rest,
    welfare: freshResult(welfareOf(view)),
    revenue: freshResult(revenueOf(view)),
    games: view.overview.buyers.flatMap(({ buyers }) => freshResult(gameOf(view, buyers[0])) ?? []),
    marketGame: freshResult(marketGameOf(view)),
    sweeps: swept.flatMap(resultKey => sweepOf(view, resultKey)?.result ?? []),
    parameters: currentValues(view.overview),
    notes: [
      ...missingNote(view, 'prices', 'Prices', isSearching || view.updating.size > 0),
      ...changedBlocks(view).flatMap(name => missingNote(view, blockKey(name), `The block ${name}`)),
      ...missingNote(view, 'revenue', 'Revenue'),
      ...(shown(view, 'marketGame')?.fresh ? missingNote(view, 'marketGame', "The market's game") : []),
    ],
  });
  const parts = ['prices' as const, ...swept, ...[...blocksOf(view.overview).keys()].map(blockKey)];
  return {
    content: { kind: 'report', data },
    isStale: now => parts.some(part => keyFor(part, now) !== keyFor(part, view.overview)),
  };
}

/** Computes what the report lacks, and shows it. With `save`, the user is then asked where to keep it. */
export async function openReport(
  workspace: Workspace,
  runs: Runs,
  live: Live,
  pages: Pages,
  opened: OpenDocument,
  save = false,
): Promise<void> {
  const parts = (market: Market): ResultKey[] => [
    'prices',
    ...runs.changedBlocks(opened),
    'revenue',
    ...cheapGameBuyers(market).map(gameKey),
    ...(hasCheapMarketGame(market) ? ['marketGame' as const] : []),
  ];
  if (!(await runs.start(opened, market => runs.lacking(opened, parts(market))))) return;

  const follows = (resultKey: ResultKey, { store }: OpenDocument): boolean =>
    isSweepKey(resultKey) ? store.get(resultKey)?.status === 'done' : resultKey !== 'hardest';
  const running = (document: OpenDocument): string[] => {
    const view = workspace.view(document);
    const asked = [...view.store.keys()].filter(key => follows(key, document) && shown(view, key)?.fresh);
    const lines = [
      ...asked.flatMap(resultKey => runs.progressOf(document, resultKey) ?? []),
      ...[...view.updating].map(titleOf),
      ...(live.isSearching(document) ? ['Searching for the other pricings'] : []),
    ];
    return [...new Set(lines)];
  };
  const draft = async (document: OpenDocument, isFirst: boolean): Promise<Draft | string> => {
    const { source, answer: market } = await document.askCurrent('market', undefined);
    if (!market) return 'The file has errors. Fix them, then open the report again.';
    const view = workspace.view(document);
    const isAsked = (['prices', 'revenue'] as const).some(key => shown(view, key)?.fresh);
    // Stale figures say more than an empty page.
    if (!isAsked && !isFirst) return 'Nothing has been computed for this version of the market.';
    const options = resolveOptions(market, overridesForMarket(market, workspace.settings));
    const rest = { running: running(document), source: { text: source.text, options } };
    return {
      ...draftOf(view, market, rest, live.isSearching(document)),
      // The page ends with the text, so even a comment is a reason to draw it again.
      isOutdated: (now, text) =>
        text !== source.text && now.errors === 0 && keyFor('prices', now) === keyFor('prices', view.overview),
    };
  };
  pages.open(opened, { kind: 'report', pauseMs: GATHER_MS, follows, running, draft }, save);
}
