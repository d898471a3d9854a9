import { freshResult, gameOf, gameKey, marketGameOf, revenueOf, shown, welfareOf } from '../ide/results/store';
import { isSweepKey, keyFor, type ResultKey, type ResultsView, sweepOf } from '../ide/results/store';
import type { Market } from '../market/market';
import { cheapGameBuyers, hasCheapMarketGame, reportData } from '../present/data';
import { stillToCome } from '../present/sentences';
import type { OpenDocument } from './document';
import type { Draft, Pages } from './pages';
import type { Runs } from './runs';
import { currentValues } from './sweeps';
import type { Workspace } from './workspace';

/** Sections that come in move the rest of the page, so a part that is ready waits this long for the others. */
const GATHER_MS = 1500;

function missingNote(view: ResultsView, resultKey: ResultKey, part: string): string[] {
  const run = shown(view, resultKey);
  if (!run?.fresh) return [`${part}: not computed for this version of the market. Open report computes it.`];
  const partial = resultKey === 'prices' && welfareOf(view)?.result;
  const what = partial ? stillToCome(partial) : part;
  if (run.status === 'done') return [];
  return [run.status === 'failed' ? `${what}: failed. ${run.message}` : `${what}: ${run.status}.`];
}

/** Only fresh results go on a page, so that it never mixes two versions of a market. */
function draftOf(view: ResultsView, market: Market): Draft | string {
  const swept = [...view.store.keys()].filter(isSweepKey).filter(resultKey => {
    const run = sweepOf(view, resultKey);
    return run?.fresh && run.status === 'done';
  });
  const data = reportData(market, {
    welfare: freshResult(welfareOf(view)),
    revenue: freshResult(revenueOf(view)),
    games: view.overview.buyers.flatMap(({ buyers }) => freshResult(gameOf(view, buyers[0])) ?? []),
    marketGame: freshResult(marketGameOf(view)),
    sweeps: swept.flatMap(resultKey => sweepOf(view, resultKey)?.result ?? []),
    parameters: currentValues(view.overview),
    notes: [
      ...missingNote(view, 'prices', 'Prices'),
      ...missingNote(view, 'revenue', 'Revenue'),
      ...(shown(view, 'marketGame')?.fresh ? missingNote(view, 'marketGame', "The market's game") : []),
    ],
  });
  if (!data.welfare && !data.revenue) return data.notes.join(' ');
  return {
    content: { kind: 'report', data },
    isStale: now => ['prices' as const, ...swept].some(part => keyFor(part, now) !== keyFor(part, view.overview)),
  };
}

/** Computes what the report lacks, and shows it. */
export async function openReport(
  workspace: Workspace,
  runs: Runs,
  pages: Pages,
  document: OpenDocument,
): Promise<void> {
  const parts = (market: Market): ResultKey[] => [
    'prices',
    'revenue',
    ...cheapGameBuyers(market).map(gameKey),
    ...(hasCheapMarketGame(market) ? ['marketGame' as const] : []),
  ];
  if (!(await runs.start(document, market => runs.lacking(document, parts(market))))) return;
  pages.open(document, {
    kind: 'report',
    pauseMs: GATHER_MS,
    follows: resultKey =>
      isSweepKey(resultKey) ? document.store.get(resultKey)?.status === 'done' : resultKey !== 'hardest',
    draft: async () => {
      const { answer: market } = await document.askCurrent('market', undefined);
      return market
        ? draftOf(workspace.view(document), market)
        : 'The file has errors. Fix them, then open the report again.';
    },
  });
}
